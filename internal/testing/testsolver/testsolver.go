// Package testsolver has solvers for tests of the code that calls solvers.
package testsolver

import (
	"context"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// Waiter is a solver under which every robot waits. It shows each problem to a function.
type Waiter func(*mapf.Problem)

// Solve shows the problem, and leaves each robot on its start.
func (see Waiter) Solve(_ context.Context, p *mapf.Problem) (*mapf.Plan, error) {
	see(p)
	plan := new(mapf.Plan)
	for _, route := range p.Routes {
		plan.Paths = append(plan.Paths, mapf.Path{route.Start})
	}
	return plan, nil
}
