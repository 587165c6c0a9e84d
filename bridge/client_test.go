package bridge

import (
	"context"
	"encoding/binary"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vmihailenco/msgpack/v5"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/status"

	pb "github.com/rlrhpp/rlrhpp/bridge/bridgepb"

	"github.com/rlrhpp/rlrhpp/internal/testing/must"
)

type keys = map[string]any

func wantStatus(t *testing.T, err error, code codes.Code, cause string) {
	t.Helper()
	if s := status.Convert(err); s.Code() != code || !strings.Contains(s.Message(), cause) {
		t.Errorf("got %v, want %v with %q", err, code, cause)
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("never happened: %s", what)
		}
	}
}

func testConfig() Config {
	config := DefaultConfig()
	config.Listen = "127.0.0.1:0"
	return config
}

// serve runs a server until stop is called or the test ends, which waits for it.
func serve(t *testing.T, s *Server) (stop func()) {
	ctx, stop := context.WithCancel(t.Context())
	ended := make(chan error)
	go func() { ended <- s.Serve(ctx) }()
	t.Cleanup(func() { must.Pass(t, <-ended) })
	return stop
}

func dial(t *testing.T, s *Server, options ...grpc.DialOption) *grpc.ClientConn {
	plain := grpc.WithTransportCredentials(insecure.NewCredentials())
	options = append([]grpc.DialOption{grpc.WithNoProxy(), plain}, options...)
	conn := must.Get(grpc.NewClient(s.Address(), options...))
	t.Cleanup(func() { _ = conn.Close() })
	return conn
}

func connect(t *testing.T, config Config) *grpc.ClientConn {
	s := must.Get(Listen(config))
	serve(t, s)
	return dial(t, s)
}

func describe(t *testing.T, conn *grpc.ClientConn) *pb.StatusReply {
	return must.Get(pb.NewBridgeClient(conn).Status(t.Context(), &pb.StatusRequest{}))
}

// client is one Batch stream.
type client struct{ pb.Bridge_BatchClient }

func newClient(t *testing.T, conn *grpc.ClientConn) client {
	return client{must.Get(pb.NewBridgeClient(conn).Batch(t.Context()))}
}

// open returns a batch in which environment i has begun the episode of seed i.
func open(t *testing.T, conn *grpc.ClientConn, envs int, options keys) client {
	c, seeds := newClient(t, conn), map[uint32]uint64{}
	for i := range envs {
		seeds[uint32(i)] = uint64(i)
	}
	must.Get(c.create(&pb.Create{Envs: uint32(envs)}, options))
	must.Get(c.reset(seeds))
	return c
}

// call returns a Refusal as an error, as it does the end of the stream.
func (c client) call(request *pb.Request) (*pb.Reply, error) {
	_ = c.Send(request) // Recv gives the reason
	reply, err := c.Recv()
	if refusal := reply.GetRefusal(); refusal != nil {
		err = status.Error(codes.Code(refusal.Code), refusal.Message)
	}
	return reply, err
}

func (c client) create(create *pb.Create, options keys) (*pb.Reply, error) {
	if options != nil {
		create.Options = must.Get(msgpack.Marshal(options))
	}
	return c.call(&pb.Request{Kind: &pb.Request_Create{Create: create}})
}

func (c client) reset(seeds map[uint32]uint64) (*pb.Reply, error) {
	return c.call(&pb.Request{Kind: &pb.Request_Reset_{Reset_: &pb.Reset{Seeds: seeds}}})
}

func (c client) step(step *pb.Step) (*pb.Reply, error) {
	return c.call(&pb.Request{Kind: &pb.Request_Step{Step: step}})
}

func (c client) ask(k uint32, orderer *pb.Orderer) (*pb.Reply, error) {
	return c.call(&pb.Request{Kind: &pb.Request_Ask{Ask: &pb.Ask{Orders: k, Orderer: orderer}}})
}

func (c client) restore(states map[uint32][]byte) (*pb.Reply, error) {
	return c.call(&pb.Request{Kind: &pb.Request_Restore{Restore: &pb.Snapshots{States: states}}})
}

func (c client) trace(env uint32) (*pb.Reply, error) {
	return c.call(&pb.Request{Kind: &pb.Request_Trace{Trace: &pb.Trace{Env: env}}})
}

func (c client) snapshot() map[uint32][]byte {
	reply := must.Get(c.call(&pb.Request{Kind: &pb.Request_Snapshot{Snapshot: &pb.Snapshot{}}}))
	return reply.GetSnapshots().GetStates()
}

func identity(n int) []int32 {
	order := make([]int32, n)
	for i := range order {
		order[i] = int32(i)
	}
	return order
}

// inOrder is a step in which every environment plans its robots by their numbers.
func inOrder(envs, agents int) *pb.Step {
	return &pb.Step{Orders: array(slices.Repeat(identity(agents), envs), envs, 1, agents)}
}

func values[T element](a *pb.Array) []T {
	decoded := make([]T, len(a.Data)/binary.Size(*new(T)))
	must.Get(binary.Decode(a.Data, binary.LittleEndian, decoded))
	return decoded
}
