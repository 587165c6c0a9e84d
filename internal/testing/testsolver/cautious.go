package testsolver

import (
	"context"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Cautious is a solver for robots that turn, and a period of 1. A robot takes the cheapest way, but
// enters only a cell that nobody is on. One that is blocked turns at random, and tries that way next.
type Cautious struct{ dodging map[int]bool }

// Solve plans one step.
func (c *Cautious) Solve(_ context.Context, p *mapf.Problem) (*mapf.Plan, error) {
	if p.Time == 0 {
		c.dodging = map[int]bool{}
	}
	taken := map[mapf.Cell]bool{}
	for _, route := range p.Routes {
		taken[route.Start] = true
	}
	rng := seed.New(p.Seed)
	plan := new(mapf.Plan)
	for i := range p.Routes {
		route := &p.Routes[i]
		way := p.Guide.Extend(route, nil, 1)
		next, facing := mapf.At(way, 1), mapf.FacingAt(p.Guide.Facings(route, way, nil), 1)
		if c.dodging[i] {
			next, facing = p.Grid.Step(route.Start, route.Facing), route.Facing
		}
		c.dodging[i] = next != route.Start && (taken[next] || !p.Grid.CanMove(route.Start, next))
		if c.dodging[i] {
			next = route.Start
			facing = [2]mapf.Direction{facing.Clockwise(), facing.Counterclockwise()}[rng.IntN(2)]
		}
		taken[next] = true
		plan.Paths = append(plan.Paths, mapf.Path{route.Start, next})
		plan.Facings = append(plan.Facings, []mapf.Direction{route.Facing, facing})
	}
	return plan, nil
}
