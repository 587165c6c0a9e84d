package moves

import (
	"context"
	"fmt"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// An Expert tells which moves a solver would make. It serves one episode, from any step on.
//
// Robots that always follow it repeat the solver's own run with a period of 1. They need not:
// after any other step it goes on from where they are.
type Expert struct {
	solver mapf.Solver
	window int
	time   int    // of the latest answer
	moves  []Move // that answer, or nil
}

// NewExpert returns the expert of a solver that has not been used, and is to plan with a window.
func NewExpert(solver mapf.Solver, window int) *Expert {
	return &Expert{solver: solver, window: window}
}

// Moves returns a move for each robot. Asking again at the same time gives the same slice.
func (x *Expert) Moves(ctx context.Context, p *mapf.Problem) ([]Move, error) {
	if x.moves != nil && x.time == p.Time {
		return x.moves, nil
	}
	own := *p
	own.Window = x.window
	if p.Guide.Turns() {
		own.Window = max(x.window, p.Period+2) // as in a run, it has room for a half turn
	}
	plan, err := x.solver.Solve(ctx, &own)
	if err != nil {
		return nil, fmt.Errorf("the expert: %w", err)
	}
	x.time = p.Time
	x.moves = make([]Move, len(p.Routes))
	for i, path := range plan.Paths {
		route := &p.Routes[i]
		next := pose{mapf.At(path, 1), route.Facing}
		switch {
		case !p.Guide.Turns():
		case plan.Facings != nil:
			next.facing = mapf.FacingAt(plan.Facings[i], 1)
		default:
			next.facing = mapf.FacingAt(p.Guide.Facings(route, path, nil), 1)
		}
		x.moves[i] = poseOf(route).moveTo(p.Grid, next)
	}
	return x.moves, nil
}
