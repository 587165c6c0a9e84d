package bridge

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/rlrhpp/rlrhpp/bridge/bridgepb"
)

var errUnknownRequest = status.Error(codes.Unimplemented, "this server does not know that request for this batch")

// answer carries out a request. The reply may share the batch's memory until the next one.
func (b *batch) answer(ctx context.Context, request *bridgepb.Request) (reply *bridgepb.Reply, err error) {
	b.reclaimPool()
	creates := request.GetCreate() != nil || request.GetCreateMoves() != nil || request.GetCreateRun() != nil
	switch {
	case creates == b.alive():
		return nil, status.Error(codes.FailedPrecondition,
			"the first request of a stream, and no other, must be a Create")
	case creates:
		return b.open(ctx, request)
	case request.GetShare() != nil:
		return b.share()
	case b.run != nil:
		return b.run.answer(request)
	case b.moves != nil:
		reply, err = b.moves.answer(ctx, request)
	default:
		reply, err = b.answerOrders(ctx, request)
	}
	if err == nil && request.Shared {
		b.shared.hold(reply.GetFrame(), reply.GetTransition().GetFrame(), reply.GetTransition().GetFinal())
	}
	return reply, err
}

// reclaimPool ends what the pool has been doing since the last request.
func (b *batch) reclaimPool() {
	if stop := b.stopAnticipating; stop != nil {
		b.stopAnticipating = nil
		stop()
	}
}

// open carries out the first request.
func (b *batch) open(ctx context.Context, request *bridgepb.Request) (*bridgepb.Reply, error) {
	var reply bridgepb.Reply
	var err error
	switch r := request.Kind.(type) {
	case *bridgepb.Request_Create:
		reply.Kind, err = b.create(ctx, r.Create)
	case *bridgepb.Request_CreateMoves:
		reply.Kind, err = b.createMoves(ctx, r.CreateMoves)
	case *bridgepb.Request_CreateRun:
		reply.Kind, err = b.createRun(ctx, r.CreateRun)
	}
	return &reply, err
}

// alive reports whether the batch has been created, and can take requests.
func (b *batch) alive() bool { return b.pool != nil || b.moves != nil || b.run != nil && !b.run.failed }

// close frees what the garbage collector would not.
func (b *batch) close() {
	b.claim.release()
	b.shared.close()
	b.run.close()
}
