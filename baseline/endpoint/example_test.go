package endpoint_test

import (
	"context"
	"fmt"

	"github.com/rlrhpp/rlrhpp/baseline/endpoint"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// The path goes on beyond the goal, back to the robot's home.
func ExampleDummyPaths() {
	g := mapf.MustGrid("r..e")
	p := &mapf.Problem{Grid: g, Window: 1, Period: 1, Routes: []mapf.Route{mapf.NewRoute(g, 0, 3)}}

	plan, _ := endpoint.DummyPaths(mapf.Limit{}).Solve(context.Background(), p)
	fmt.Println(plan.Paths)
	// Output: [[0 1 2 3 2 1 0]]
}
