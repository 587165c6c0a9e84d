package pibt_test

import (
	"context"
	"fmt"

	"github.com/rlrhpp/rlrhpp/baseline/pibt"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Two robots meet in a corridor: one goes straight on, and the other lets it pass.
func ExampleWPPL() {
	g := mapf.MustGrid(`
		......
		@@@@.@`)
	routes := []mapf.Route{mapf.NewRoute(g, 0, 5), mapf.NewRoute(g, 5, 0)}
	p := &mapf.Problem{Grid: g, Window: 12, Period: 3, Routes: routes}

	solver, _ := pibt.WPPL(pibt.DefaultOptions(), mapf.Limit{Work: 100}, 1)
	plan, _ := solver.Solve(context.Background(), p)
	fmt.Println(p.Routes[0].Cost(plan.Paths[0]), p.Routes[1].Cost(plan.Paths[1]))
	// Output: 5 9
}
