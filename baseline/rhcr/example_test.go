package rhcr_test

import (
	"context"
	"fmt"

	"github.com/rlrhpp/rlrhpp/baseline/rhcr"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Two robots meet head on, and one steps aside.
func ExamplePBS() {
	g := mapf.MustGrid(`
		.....
		@@@.@`)
	p := &mapf.Problem{Grid: g, Window: 10, Period: 3, Routes: []mapf.Route{
		mapf.NewRoute(g, 0, 4),
		mapf.NewRoute(g, 4, 0),
	}}

	solver, _ := rhcr.PBS(rhcr.DefaultOptions())
	plan, _ := solver.Solve(context.Background(), p)
	fmt.Println(plan.Paths[0], plan.Paths[1][3:])
	// Output: [0 1 2 3 4] [8 3 2 1 0]
}
