package oneshot

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Solution is the outcome of Solve.
type Solution struct {
	// Paths ends each robot's path with its last arrival. It is nil if the instance was not solved.
	Paths []mapf.Path
	// Reason says why the instance was not solved.
	Reason string
	// Optimal says that the solver has proved that no plan has a lower sum of costs.
	Optimal bool

	SumOfCosts, Makespan int
	// LowerBound is the sum of the robots' distances to their goals.
	LowerBound int
	// Searches counts single-robot searches, as mapf.Limit does.
	Searches int
	// Time is the wall time of the solver, without the distance tables that all solvers share.
	Time time.Duration
}

// A Solver is an algorithm with its settings. It holds no state, so any number of goroutines may use it.
type Solver struct {
	// solve returns a plan, or else the reason for giving up.
	solve func(p *mapf.Problem, meter *mapf.Meter) (answer, error)
}

// answer is a solver's plan.
type answer struct {
	paths   []mapf.Path // which may end in waits
	optimal bool
}

// errSpent is the reason of a solver whose meter has run out.
var errSpent = errors.New("the limit ran out")

var errMemory = errors.New("the search reached its memory limit")

// Solve runs a solver. The seed fixes its random choices. An instance that is
// not solved is no error; a malformed one is, and so is the end of the context.
func Solve(ctx context.Context, solver Solver, in Instance, limit mapf.Limit, seed uint64) (Solution, error) {
	if err := in.validate(); err != nil {
		return Solution{}, err
	}
	var s Solution
	var found answer
	meter := mapf.StartMeter(ctx, limit)
	p, err := in.problem(seed, &meter)
	if err == nil {
		for i := range p.Routes {
			s.LowerBound += p.Routes[i].Length()
		}
		began := time.Now()
		found, err = solver.solve(p, &meter)
		s.Time = time.Since(began)
		s.Searches = meter.Work()
	}
	switch {
	case ctx.Err() != nil:
		return Solution{}, ctx.Err()
	case bad.IsInput(err):
		return Solution{}, err
	case err == nil:
		s.Optimal = found.optimal
		return s.accept(p, found.paths)
	case !errors.Is(err, errSpent):
		s.Reason = err.Error()
	case meter.Late():
		s.Reason = fmt.Sprintf("the time limit of %v ran out", limit.Time)
	default:
		s.Reason = fmt.Sprintf("the work limit of %d searches ran out", limit.Work)
	}
	return s, nil
}

// accept completes a solution with paths, if they keep the rules.
func (s Solution) accept(p *mapf.Problem, paths []mapf.Path) (Solution, error) {
	for robot, path := range paths {
		route := &p.Routes[robot]
		if path[0] != route.Start || path[len(path)-1] != route.Goals[0] {
			return Solution{}, fmt.Errorf("the plan does not take robot %d from its start to its goal", robot)
		}
		cost := route.Cost(path)
		paths[robot] = path[:cost+1]
		s.SumOfCosts += cost
		s.Makespan = max(s.Makespan, cost)
	}
	checker := mapf.NewChecker(p.Grid)
	from, to := make([]mapf.Cell, len(paths)), make([]mapf.Cell, len(paths))
	for t := 1; t <= s.Makespan; t++ {
		for robot, path := range paths {
			from[robot], to[robot] = mapf.At(path, t-1), mapf.At(path, t)
		}
		if err := checker.Step(from, to, t); err != nil {
			return Solution{}, fmt.Errorf("the plan is illegal: %w", err)
		}
	}
	s.Paths = paths
	return s, nil
}
