package bridge

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strings"
	"sync"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/rlrhpp/rlrhpp/bridge/bridgepb"
	"github.com/rlrhpp/rlrhpp/checkpoints"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
)

// service implements the calls of bridge.proto.
type service struct {
	bridgepb.UnimplementedBridgeServer
	version string
	local   bool // it listens on a Unix socket
	ledger  *ledger
	made    madeGuides
	busy    sync.RWMutex // read-locked for each request under way
	drained chan struct{}
	// answer carries out one request. A test puts a fault in it.
	answer func(*batch, context.Context, *bridgepb.Request) (*bridgepb.Reply, error)
}

func newService(config Config) *service {
	return &service{
		version: config.Version,
		local:   strings.HasPrefix(config.Listen, unixScheme),
		ledger:  &ledger{limits: config.Limits},
		drained: make(chan struct{}),
		answer:  (*batch).answer,
	}
}

var errDraining = status.Error(codes.Unavailable, "the server is shutting down")

// drain waits for the requests under way, and then ends every stream.
func (s *service) drain() {
	s.busy.Lock()
	defer s.busy.Unlock()
	close(s.drained)
}

// Batch converses on another goroutine, since only returning can end a wait for the next request.
func (s *service) Batch(stream bridgepb.Bridge_BatchServer) error {
	ended := make(chan error, 1)
	go func() { ended <- s.converse(stream) }()
	select {
	case err := <-ended:
		return asStatus(err).Err()
	case <-s.drained:
		return errDraining
	}
}

// converse answers the requests of one stream. A panic ends that stream alone.
func (s *service) converse(stream bridgepb.Bridge_BatchServer) (err error) {
	b := &batch{limits: s.ledger.limits, claim: claim{ledger: s.ledger}, made: &s.made, local: s.local}
	defer b.close()
	defer func() {
		if cause := recover(); cause != nil {
			slog.Error("a batch was closed by a panic", "cause", cause, "stack", string(debug.Stack()))
			err = status.Errorf(codes.Internal, "a fault in the server closed this batch: %v", cause)
		}
	}()
	for {
		request, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if err := s.respond(stream, b, request); err != nil {
			return err
		}
	}
}

// respond answers one request. An error ends the stream.
func (s *service) respond(stream bridgepb.Bridge_BatchServer, b *batch, request *bridgepb.Request) error {
	s.busy.RLock()
	defer s.busy.RUnlock()
	select {
	case <-s.drained:
		return errDraining
	default:
	}
	reply, err := s.answer(b, stream.Context(), request)
	if err != nil {
		return refuse(stream, b, err)
	}
	if err := b.limits.fits("the reply", proto.Size(reply)); err != nil {
		return refuse(stream, b, err)
	}
	return stream.Send(reply)
}

// refuse sends an error as a reply if the batch can go on after it, and otherwise returns it.
func refuse(stream bridgepb.Bridge_BatchServer, b *batch, err error) error {
	cause := asStatus(err)
	if !b.alive() || !slices.Contains(refusalCodes, cause.Code()) {
		return err
	}
	refusal := &bridgepb.Refusal{Code: uint32(cause.Code()), Message: cause.Message()}
	return stream.Send(&bridgepb.Reply{Kind: &bridgepb.Reply_Refusal{Refusal: refusal}})
}

// refusalCodes are the codes of the errors that blame the request.
var refusalCodes = []codes.Code{
	codes.InvalidArgument, codes.FailedPrecondition, codes.ResourceExhausted, codes.Unimplemented,
}

func asStatus(err error) *status.Status {
	if known, ok := status.FromError(err); ok {
		return known
	}
	code := codes.Internal
	if bad.IsInput(err) {
		code = codes.InvalidArgument
	} else if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		code = status.FromContextError(err).Code()
	}
	return status.New(code, strings.ToValidUTF8(err.Error(), "?")) // it may quote a client's bytes
}

func (s *service) Status(context.Context, *bridgepb.StatusRequest) (*bridgepb.StatusReply, error) {
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(heap)
	used := s.ledger.total()
	return &bridgepb.StatusReply{
		Version:       s.version,
		Layouts:       layout.Names(),
		Policies:      checkpoints.Names(),
		Limits:        s.ledger.limits.byKey(),
		Batches:       uint64(used.batches),
		Envs:          uint64(used.envs),
		ReservedBytes: uint64(used.bytes),
		HeapBytes:     heap[0].Value.Uint64(),
		Goroutines:    uint64(runtime.NumGoroutine()),
	}, nil
}
