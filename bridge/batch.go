package bridge

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/rlrhpp/rlrhpp/bridge/bridgepb"
	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// batch is the environments of one stream.
type batch struct {
	limits Limits
	claim  claim
	made   *madeGuides   // the server's
	local  bool          // the server listens on a Unix socket
	shared *sharedMemory // nil unless the client has asked for it

	// Once the stream's first request has been carried out, it has one of these two, or else a pool.
	moves *movesBatch
	run   *run

	options   options
	envs      int
	warehouse *layout.Warehouse
	pool      *env.Pool // nil until it is created
	begun     []bool    // which environments have been reset or restored
	robots    []int32   // the memory of the last orders
	orderers  orderers  // of the last ask
	guides    guideSet  // those in use, and those that a method has made

	stopAnticipating func() // nil unless the pool is at work between two requests
}

// answerOrders carries out a request to environments that take orders.
func (b *batch) answerOrders(ctx context.Context, request *bridgepb.Request) (*bridgepb.Reply, error) {
	var reply bridgepb.Reply
	var err error
	switch r := request.Kind.(type) {
	case *bridgepb.Request_Reset_:
		err = b.reset(ctx, r.Reset_)
		reply.Kind = &bridgepb.Reply_Frame{Frame: b.frame()}
	case *bridgepb.Request_Step:
		reply.Kind, err = b.step(ctx, r.Step)
	case *bridgepb.Request_Ask:
		reply.Kind, err = b.ask(ctx, r.Ask)
	case *bridgepb.Request_Snapshot:
		reply.Kind, err = b.snapshot()
	case *bridgepb.Request_Restore:
		err = b.restore(r.Restore)
		reply.Kind = &bridgepb.Reply_Frame{Frame: b.frame()}
	case *bridgepb.Request_Trace:
		reply.Kind, err = b.trace(r.Trace.GetEnv())
	case *bridgepb.Request_Locate:
		reply.Kind = b.simulators().locate(b.options.Agents)
	case *bridgepb.Request_Measure:
		reply.Kind, err = b.limits.measure(b.warehouse.Grid, r.Measure.GetCells())
	case *bridgepb.Request_GetPools:
		reply.Kind = b.simulators().pools()
	case *bridgepb.Request_Assign:
		err = b.simulators().assign(r.Assign, func(i uint32, tasks []int) error { return b.pool.Envs[i].Assign(tasks) })
		reply.Kind = &bridgepb.Reply_Frame{Frame: b.frame()}
	case *bridgepb.Request_GetGuide:
		reply.Kind, err = b.getGuide(r.GetGuide.GetEnv())
	default:
		err = errUnknownRequest
	}
	if bringsGuides(request) {
		b.dropUnusedGuides()
	}
	if err == nil && request.GetStep() != nil {
		b.stopAnticipating = b.pool.Anticipate()
	}
	return &reply, err
}

func (b *batch) checkIndices(indices ...uint32) error {
	return checkIndices(len(b.pool.Envs), indices...)
}

func checkIndices(envs int, indices ...uint32) error {
	if len(indices) > 0 && int(slices.Max(indices)) >= envs {
		return bad.Input("there is no environment %d in a batch of %d", slices.Max(indices), envs)
	}
	return nil
}

// begin sets some environments to a new state, in parallel.
func (b *batch) begin(indices []uint32, set func(i uint32, e *env.Env) error) error {
	return parallel.Try(len(indices), b.options.Threads, func(_, n int) error {
		i := indices[n]
		b.begun[i] = true
		b.pool.Results[i] = env.Result{}
		return abort(set(i, b.pool.Envs[i]))
	})
}

// abort gives an error that came midway through a change the code that ends the stream.
func abort(err error) error {
	if bad.IsInput(err) {
		return status.Error(codes.Aborted, err.Error())
	}
	return err
}

// episodes is a Reset that has been checked.
type episodes struct {
	indices []uint32
	seeds   map[uint32]uint64
	guides  map[uint32]*mapf.Guide // for those that get a new one
}

func (b *batch) readReset(ctx context.Context, r *bridgepb.Reset) (episodes, error) {
	indices := slices.Collect(maps.Keys(r.GetSeeds()))
	if err := b.checkIndices(indices...); err != nil {
		return episodes{}, err
	}
	guides, err := b.newGuides(ctx, r)
	return episodes{indices: indices, seeds: r.GetSeeds(), guides: guides}, err
}

func (b *batch) beginEpisodes(next episodes) error {
	return b.begin(next.indices, func(i uint32, e *env.Env) error {
		if guide, changes := next.guides[i]; changes {
			if err := e.SetGuide(guide); err != nil {
				return err
			}
		}
		return e.Reset(next.seeds[i])
	})
}

func (b *batch) reset(ctx context.Context, r *bridgepb.Reset) error {
	next, err := b.readReset(ctx, r)
	if err != nil {
		return err
	}
	return b.beginEpisodes(next)
}

func (b *batch) step(ctx context.Context, step *bridgepb.Step) (*bridgepb.Reply_Transition, error) {
	if err := b.checkIndices(step.GetIdle()...); err != nil {
		return nil, err
	}
	next, err := b.readReset(ctx, step.GetThen())
	if err != nil {
		return nil, err
	}
	actions, err := b.actions(step)
	if err != nil {
		return nil, err
	}
	if err := b.pool.Step(ctx, actions); err != nil {
		return nil, abort(err)
	}
	transition := &bridgepb.Transition{
		Rewards:   column(b.pool.Results, func(r env.Result) float64 { return r.Reward }),
		Truncated: column(b.pool.Results, func(r env.Result) bool { return r.Truncated }),
	}
	if slices.ContainsFunc(next.indices, func(i uint32) bool { return actions[i] != nil }) {
		transition.Final = proto.CloneOf(b.frame())
	}
	err = b.beginEpisodes(next)
	transition.Frame = b.frame()
	return &bridgepb.Reply_Transition{Transition: transition}, err
}

// actions returns the orders of each environment, or nil for an idle one, if all can take theirs.
func (b *batch) actions(step *bridgepb.Step) ([][]rhpp.Order, error) {
	envs, agents := len(b.pool.Envs), b.options.Agents
	robots, k, err := readOrders(step.GetOrders(), b.robots, envs, agents)
	if err != nil {
		return nil, err
	}
	if err := within("orders", k, b.limits.MaxOrders, "max-orders"); err != nil {
		return nil, err
	}
	b.robots = robots
	orders := slices.Collect(slices.Chunk(robots, agents))
	actions := slices.Collect(slices.Chunk(orders, k))
	for _, i := range step.Idle {
		actions[i] = nil
	}
	for i, e := range b.pool.Envs {
		if actions[i] == nil {
			continue
		}
		err := e.Check(actions[i])
		switch {
		case err == nil:
		case b.running(i):
			return nil, fmt.Errorf("environment %d: %w", i, err)
		default:
			return nil, status.Errorf(codes.FailedPrecondition, "environment %d: %v", i, err)
		}
	}
	return actions, nil
}

// running reports whether an environment is in an episode.
func (b *batch) running(i int) bool { return b.begun[i] && !b.pool.Envs[i].Simulator().Over() }

func (b *batch) frame() *bridgepb.Frame {
	envs, results := b.pool.Envs, b.pool.Results
	frame := &bridgepb.Frame{Observations: b.observations(), Info: map[string]*bridgepb.Array{
		"time":        column(envs, func(e *env.Env) int64 { return int64(e.Simulator().Time()) }),
		"total_tasks": column(envs, func(e *env.Env) int64 { return int64(e.Simulator().Finished()) }),
		"lengths":     array(b.pool.Lengths, len(envs), b.options.Agents),
		"tasks":       column(results, func(r env.Result) int64 { return int64(r.Tasks) }),
		"cost":        column(results, func(r env.Result) float64 { return r.Cost }),
		"distance":    column(results, func(r env.Result) float64 { return r.Distance }),
		"stalled":     column(results, func(r env.Result) float64 { return r.Stalled }),
		"failed":      column(results, func(r env.Result) float64 { return r.Failed }),
		"untangled":   column(results, func(r env.Result) int64 { return int64(r.Untangled) }),

		"longest_stall": column(envs, func(e *env.Env) int64 { return int64(e.Simulator().LongestStall()) }),
	}}
	if b.options.InfoPaths {
		frame.Info["paths"] = array(b.pool.Paths, len(envs), b.options.Agents, b.options.PathLength)
	}
	if b.options.Turning {
		frame.Info["facings"] = b.simulators().locate(b.options.Agents).Scene.Facings
	}
	return frame
}

func (b *batch) observations() *bridgepb.Array {
	if view := b.options.View(); view.Features {
		return array(b.pool.Values, len(b.pool.Envs), b.options.Agents, view.FeatureWidth())
	}
	return array(b.pool.Paths, len(b.pool.Envs), b.options.Agents, b.options.PathLength)
}
