package guide_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Robots shuttle between the two ends of a ring. The guide sends them one way round it.
func Example() {
	g := mapf.MustGrid(`
		.....
		.@@@.
		.....`)
	west, east := g.At(1, 0), g.At(1, 4)
	demand := guide.Demand{Grid: g, Robots: 4, Legs: []guide.Leg{{From: west, To: east}, {From: east, To: west}}}
	flows, err := guide.Assign(context.Background(), demand, 0)
	if err != nil {
		log.Fatal(err)
	}
	ring, err := mapf.NewGuide(g, flows.Costs())
	if err != nil {
		log.Fatal(err)
	}
	route := mapf.NewRoute(g, west, east, west)
	fmt.Println(ring.Extend(&route, nil, mapf.Unbounded))
	// Output: [5 0 1 2 3 4 9 14 13 12 11 10 5]
}
