package bridge

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/rlrhpp/rlrhpp/bridge/bridgepb"
	"github.com/rlrhpp/rlrhpp/env/moves"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// clientSolver is the solver that puts each problem to the client of a run.
type clientSolver struct {
	run      *run
	view     moves.View
	resolve  string
	observer *moves.Observer
	resolver *moves.Resolver
	patches  []uint8
}

func newClientSolver(r *run, o runOptions) (*clientSolver, error) {
	observer, err := moves.NewObserver(r.grid, o.View)
	if err != nil {
		return nil, err
	}
	resolver, err := moves.NewResolver(r.grid, o.Agents, o.Resolve)
	if err != nil {
		return nil, err
	}
	return &clientSolver{
		run: r, view: o.View, resolve: o.Resolve, observer: observer, resolver: resolver,
		patches: make([]uint8, o.Agents*o.Size()),
	}, nil
}

func (s *clientSolver) Solve(_ context.Context, p *mapf.Problem) (*mapf.Plan, error) {
	s.run.guide = p.Guide
	answer, err := s.run.consult(s.question(p))
	if err != nil {
		return nil, err
	}
	if paths := answer.GetPaths(); paths != nil {
		if s.resolve != moves.ResolveNone {
			return nil, bad.Input("resolve %s takes moves, not paths", s.resolve)
		}
		return readPaths(paths, len(p.Routes))
	}
	if p.Period != 1 {
		return nil, bad.Input("moves last for one step, but period is %d: return paths, or set period to 1", p.Period)
	}
	wishes, err := readMoves(answer.GetMoves(), len(p.Routes))
	if err != nil {
		return nil, err
	}
	return s.resolver.Resolve(p, wishes)
}

func (s *clientSolver) question(p *mapf.Problem) *bridgepb.Question {
	robots := len(p.Routes)
	question := &bridgepb.Question{Time: uint64(p.Time), Scene: scene([]*mapf.Problem{p}, robots), Routes: routes(p)}
	if len(s.patches) > 0 {
		s.observer.Observe(p, s.patches)
		question.Observations = array(s.patches, robots, len(s.view.Units()), s.view.Side(), s.view.Side())
	}
	return question
}

// routes returns the goals that each robot knows.
func routes(p *mapf.Problem) *bridgepb.Array {
	goals := make([][]mapf.Cell, len(p.Routes))
	for i, route := range p.Routes {
		goals[i] = route.Goals[:len(route.Goals)-route.Padding]
	}
	return padded(goals)
}

// readPaths decodes INT32 [robots, length].
func readPaths(a *bridgepb.Array, robots int) (*mapf.Plan, error) {
	length := len(a.Data) / (4 * robots)
	shape := []uint32{uint32(robots), uint32(length)}
	if a.Type != bridgepb.Array_INT32 || length == 0 || !slices.Equal(a.Shape, shape) || len(a.Data)%(4*robots) != 0 {
		return nil, bad.Input("paths must be INT32 [%d length], not %v %v in %d bytes",
			robots, a.Type, a.Shape, len(a.Data))
	}
	cells := make([]mapf.Cell, robots*length)
	_, err := binary.Decode(a.Data, binary.LittleEndian, cells)
	return &mapf.Plan{Paths: slices.Collect(slices.Chunk(cells, length))}, err
}
