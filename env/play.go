package env

import (
	"context"
	"time"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// PlanningStep is what a solver did with one problem.
type PlanningStep struct {
	Plan      *mapf.Plan    // as planned; valid until the solver's next call
	SolveTime time.Duration // the wall time of Solve, and of setting the problem for it
}

// Play lets a solver play the rest of the episode. It calls after, if not nil,
// each time that a plan has been executed. It stops at the first error.
func (s *Simulator) Play(ctx context.Context, solver mapf.Solver, after func(PlanningStep)) error {
	if err := s.begun(); err != nil {
		return err
	}
	for !s.Over() {
		step, err := s.Step(ctx, solver)
		if err != nil {
			return err
		}
		if after != nil {
			after(step)
		}
	}
	return nil
}

// Step plays one planning step: it gives a solver the current problem, and
// executes its plan. If the context has ended by then, no robot moves.
func (s *Simulator) Step(ctx context.Context, solver mapf.Solver) (PlanningStep, error) {
	if err := s.ready(); err != nil {
		return PlanningStep{}, err
	}
	s.problem.Elapsed = s.elapsed
	began := time.Now()
	plan, err := solver.Solve(ctx, s.Problem())
	solveTime := s.elapsed + time.Since(began)
	if ctx.Err() != nil {
		return PlanningStep{}, ctx.Err()
	}
	if err != nil {
		return PlanningStep{}, err
	}
	if err := s.Execute(plan); err != nil {
		return PlanningStep{}, err
	}
	return PlanningStep{Plan: plan, SolveTime: solveTime}, nil
}
