package bridge

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/rlrhpp/rlrhpp/bridge/bridgepb"
	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/moves"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

func (b *batch) snapshot() (*bridgepb.Reply_Snapshots, error) {
	states := map[uint32][]byte{}
	for i, e := range b.pool.Envs {
		if !b.begun[i] {
			continue
		}
		state, err := e.Snapshot()
		if err != nil {
			return nil, err
		}
		states[uint32(i)] = state
	}
	return &bridgepb.Reply_Snapshots{Snapshots: &bridgepb.Snapshots{States: states}}, nil
}

// restore tries every state on a spare environment first, so that a bad one changes nothing.
func (b *batch) restore(snapshots *bridgepb.Snapshots) error {
	indices := slices.Sorted(maps.Keys(snapshots.GetStates()))
	if err := b.checkIndices(indices...); err != nil {
		return err
	}
	spare, err := env.New(b.warehouse, b.options.unguided())
	if err != nil {
		return err
	}
	for _, i := range indices {
		if err := spare.RestoreSharing(snapshots.States[i], b.guides.all); err != nil {
			return fmt.Errorf("environment %d: %w", i, err)
		}
		if err := b.holdGuide(spare.Guide(), unnamed); err != nil {
			return err
		}
	}
	return b.begin(indices, func(i uint32, e *env.Env) error {
		return e.RestoreSharing(snapshots.States[i], b.guides.all)
	})
}

func (b *batch) trace(i uint32) (*bridgepb.Reply_Trace, error) {
	if err := b.checkIndices(i); err != nil {
		return nil, err
	}
	return traceReply(b.pool.Envs[i].Simulator().Trace(), i)
}

func traceReply(trace *mapf.Trace, i uint32) (*bridgepb.Reply_Trace, error) {
	if trace == nil {
		return nil, status.Errorf(codes.FailedPrecondition,
			"environment %d has no trace: that needs the option record, from the reset on", i)
	}
	text, err := json.Marshal(trace)
	return &bridgepb.Reply_Trace{Trace: text}, err
}

func (b *batch) simulators() simulators {
	all := make(simulators, len(b.pool.Envs))
	for i, e := range b.pool.Envs {
		if b.begun[i] {
			all[i] = e.Simulator()
		}
	}
	return all
}

// locate shows the environments, with room for so many robots in each.
func (all simulators) locate(agents int) *bridgepb.Reply_Scene {
	problems := make([]*mapf.Problem, len(all))
	for i, sim := range all {
		if sim != nil {
			problems[i] = sim.Problem()
		}
	}
	return &bridgepb.Reply_Scene{Scene: scene(problems, agents)}
}

// measure returns the distances to some cells.
func (l Limits) measure(g *mapf.Grid, cells []mapf.Cell) (*bridgepb.Reply_Distances, error) {
	if err := l.fits("the distances", 4*len(cells)*g.Size()); err != nil {
		return nil, err
	}
	distances := make([]int32, 0, len(cells)*g.Size())
	for _, goal := range cells {
		if !g.Free(goal) {
			return nil, bad.Input("there are no distances to %s, which is not free", g.Name(goal))
		}
		field := g.DistanceTo(goal)
		for c := range mapf.Cell(g.Size()) {
			distances = append(distances, int32(field.From(c)))
		}
	}
	return &bridgepb.Reply_Distances{Distances: array(distances, len(cells), g.Rows(), g.Cols())}, nil
}

// scene shows the problem of each environment, or nil for one that has not begun, with room for so many robots.
func scene(problems []*mapf.Problem, agents int) *bridgepb.Scene {
	envs := len(problems)
	positions := slices.Repeat([]mapf.Cell{mapf.NoCell}, envs*agents)
	goals := slices.Clone(positions)
	facings := make([]moves.Move, envs*agents)
	for i, p := range problems {
		if p == nil {
			continue
		}
		for robot, route := range p.Routes {
			positions[i*agents+robot] = route.Start
			if !route.Idle {
				goals[i*agents+robot] = route.Goals[0]
			}
			if p.Guide.Turns() {
				facings[i*agents+robot] = moves.Toward(route.Facing)
			}
		}
	}
	return &bridgepb.Scene{
		Positions: array(positions, envs, agents),
		Goals:     array(goals, envs, agents),
		Facings:   array(facings, envs, agents),
	}
}
