package bridge

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/rlrhpp/rlrhpp/bridge/bridgepb"
	"github.com/rlrhpp/rlrhpp/env/moves"
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
)

// movesBatch is the environments of a CreateMoves.
type movesBatch struct {
	limits  Limits
	threads int
	crew    *parallel.Crew
	view    moves.View
	agents  int // of the largest fleet
	parts   []*part
	envs    []*member

	consulted *bridgepb.Consult // that of the members' experts

	// The arrays of a reply, with room for the largest fleet in each environment.
	patches []uint8
	moves   []moves.Move
	rewards []float32
}

// member is one environment of a movesBatch.
type member struct {
	*moves.Env
	part   *part
	begun  bool
	expert *moves.Expert // nil until it is consulted in an episode

	// Its shares of the batch's arrays.
	patches []uint8
	moves   []moves.Move
	rewards []float32
}

func (e *member) running() bool { return e.begun && !e.Simulator().Over() }

func (m *movesBatch) answer(ctx context.Context, request *bridgepb.Request) (*bridgepb.Reply, error) {
	var reply bridgepb.Reply
	var err error
	switch r := request.Kind.(type) {
	case *bridgepb.Request_Reset_:
		err = m.reset(r.Reset_)
		reply.Kind = &bridgepb.Reply_Frame{Frame: m.frame()}
	case *bridgepb.Request_Step:
		reply.Kind, err = m.step(ctx, r.Step)
	case *bridgepb.Request_Consult:
		reply.Kind, err = m.consult(ctx, r.Consult)
	case *bridgepb.Request_Snapshot:
		reply.Kind, err = m.snapshot()
	case *bridgepb.Request_Restore:
		err = m.restore(r.Restore.GetStates())
		reply.Kind = &bridgepb.Reply_Frame{Frame: m.frame()}
	case *bridgepb.Request_Trace:
		reply.Kind, err = m.trace(r.Trace.GetEnv())
	case *bridgepb.Request_Locate:
		reply.Kind = m.simulators().locate(m.agents)
	case *bridgepb.Request_Measure:
		reply.Kind, err = m.measure(r.Measure)
	case *bridgepb.Request_GetPools:
		reply.Kind = m.simulators().pools()
	case *bridgepb.Request_Assign:
		err = m.simulators().assign(r.Assign, m.assign)
		reply.Kind = &bridgepb.Reply_Frame{Frame: m.frame()}
	case *bridgepb.Request_GetGuide:
		reply.Kind, err = m.getGuide(r.GetGuide.GetEnv())
	default:
		err = errUnknownRequest
	}
	return &reply, err
}

// checkReset returns the environments that a Reset begins.
func (m *movesBatch) checkReset(r *bridgepb.Reset) ([]uint32, error) {
	if len(r.GetGuides()) > 0 {
		return nil, bad.Input("an environment of moves keeps the guide with which it was made")
	}
	indices := slices.Collect(maps.Keys(r.GetSeeds()))
	return indices, checkIndices(len(m.envs), indices...)
}

func (m *movesBatch) reset(r *bridgepb.Reset) error {
	indices, err := m.checkReset(r)
	if err != nil {
		return err
	}
	return m.begin(indices, func(i uint32, e *member) error { return e.Reset(r.Seeds[i]) })
}

// begin sets some environments to a new state, in parallel.
func (m *movesBatch) begin(indices []uint32, set func(i uint32, e *member) error) error {
	return m.crew.Try(len(indices), func(n int) error {
		e := m.envs[indices[n]]
		if err := set(indices[n], e); err != nil {
			return abort(err)
		}
		e.begun, e.expert = true, nil
		clear(e.moves)
		e.Observe(e.patches)
		return nil
	})
}

func (m *movesBatch) step(ctx context.Context, step *bridgepb.Step) (*bridgepb.Reply_Transition, error) {
	resets, err := m.checkReset(step.GetThen())
	if err != nil {
		return nil, err
	}
	wishes, err := m.wishes(step)
	if err != nil {
		return nil, err
	}
	truncated := make([]bool, len(m.envs))
	err = m.crew.Try(len(m.envs), func(i int) error {
		e := m.envs[i]
		if wishes[i] == nil {
			clear(e.moves)
			clear(e.rewards)
			return nil
		}
		outcome, err := e.Step(ctx, wishes[i])
		if err != nil {
			return fmt.Errorf("environment %d: %w", i, err)
		}
		copy(e.moves, outcome.Moves)
		copy(e.rewards, outcome.Rewards)
		truncated[i] = e.Simulator().Over()
		e.Observe(e.patches)
		return nil
	})
	if err != nil {
		return nil, abort(err)
	}
	transition := &bridgepb.Transition{
		Rewards:   array(m.rewards, len(m.envs), m.agents),
		Truncated: array(truncated, len(m.envs)),
	}
	if slices.ContainsFunc(resets, func(i uint32) bool { return wishes[i] != nil }) {
		transition.Final = proto.CloneOf(m.frame())
	}
	err = m.reset(step.GetThen())
	transition.Frame = m.frame()
	return &bridgepb.Reply_Transition{Transition: transition}, err
}

// wishes returns those of each environment, or nil for an idle one, if all can take theirs.
func (m *movesBatch) wishes(step *bridgepb.Step) ([][]moves.Move, error) {
	if err := checkIndices(len(m.envs), step.GetIdle()...); err != nil {
		return nil, err
	}
	all, err := readMoves(step.GetMoves(), len(m.envs), m.agents)
	if err != nil {
		return nil, err
	}
	wishes := slices.Collect(slices.Chunk(all, m.agents))
	for _, i := range step.Idle {
		wishes[i] = nil
	}
	for i, e := range m.envs {
		if wishes[i] == nil {
			continue
		}
		if !e.running() {
			return nil, errNoEpisode(i)
		}
		wishes[i] = wishes[i][:len(e.moves)]
		if err := moves.Check(wishes[i], len(e.moves)); err != nil {
			return nil, fmt.Errorf("environment %d: %w", i, err)
		}
	}
	return wishes, nil
}

func (m *movesBatch) frame() *bridgepb.Frame {
	return &bridgepb.Frame{Observations: m.observations(), Info: map[string]*bridgepb.Array{
		"time":          column(m.envs, func(e *member) int64 { return int64(e.Simulator().Time()) }),
		"total_tasks":   column(m.envs, func(e *member) int64 { return int64(e.Simulator().Finished()) }),
		"longest_stall": column(m.envs, func(e *member) int64 { return int64(e.Simulator().LongestStall()) }),
		"moves":         array(m.moves, len(m.envs), m.agents),
	}}
}

func (m *movesBatch) observations() *bridgepb.Array {
	side := m.view.Side()
	return array(m.patches, len(m.envs), m.agents, len(m.view.Units()), side, side)
}

func (m *movesBatch) snapshot() (*bridgepb.Reply_Snapshots, error) {
	states := map[uint32][]byte{}
	for i, e := range m.envs {
		if !e.begun {
			continue
		}
		state, err := e.Simulator().Snapshot()
		if err != nil {
			return nil, err
		}
		states[uint32(i)] = state
	}
	return &bridgepb.Reply_Snapshots{Snapshots: &bridgepb.Snapshots{States: states}}, nil
}

// restore tries every state on a spare environment first, so that a bad one changes nothing.
func (m *movesBatch) restore(states map[uint32][]byte) error {
	indices := slices.Sorted(maps.Keys(states))
	if err := checkIndices(len(m.envs), indices...); err != nil {
		return err
	}
	for _, i := range indices {
		spare, err := m.envs[i].part.newEnv()
		if err != nil {
			return err
		}
		if err := spare.Simulator().Restore(states[i]); err != nil {
			return fmt.Errorf("environment %d: %w", i, err)
		}
	}
	return m.begin(indices, func(i uint32, e *member) error { return e.Simulator().Restore(states[i]) })
}

func (m *movesBatch) trace(i uint32) (*bridgepb.Reply_Trace, error) {
	if err := checkIndices(len(m.envs), i); err != nil {
		return nil, err
	}
	return traceReply(m.envs[i].Simulator().Trace(), i)
}

func (m *movesBatch) simulators() simulators {
	all := make(simulators, len(m.envs))
	for i, e := range m.envs {
		if e.begun {
			all[i] = e.Simulator()
		}
	}
	return all
}

func (m *movesBatch) assign(i uint32, assigned []int) error {
	e := m.envs[i]
	if err := e.Simulator().Assign(assigned); err != nil {
		return err
	}
	e.Observe(e.patches)
	return nil
}

func (m *movesBatch) measure(request *bridgepb.Measure) (*bridgepb.Reply_Distances, error) {
	if err := checkIndices(len(m.envs), request.GetEnv()); err != nil {
		return nil, err
	}
	return m.limits.measure(m.envs[request.GetEnv()].part.warehouse.Grid, request.GetCells())
}

func (m *movesBatch) getGuide(i uint32) (*bridgepb.Reply_Guide, error) {
	if err := checkIndices(len(m.envs), i); err != nil {
		return nil, err
	}
	p := m.envs[i].part
	return describeGuide(p.options.Guide, p.guide), nil
}
