package lacam_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/lacam"
)

// A robot has to visit the end of a dead end, where another rests.
func Example() {
	g := mapf.MustGrid(`
		...
		@.@`)
	search, err := lacam.New(lacam.Problem{Grid: g, Robots: []lacam.Robot{
		{Start: g.At(0, 0), Goal: g.At(1, 1), Visit: true},
		{Start: g.At(1, 1), Goal: mapf.NoCell},
	}})
	if err != nil {
		log.Fatal(err)
	}
	meter := mapf.StartMeter(context.Background(), mapf.Limit{Work: 1000})
	result := search.Improve(&meter, math.MaxInt)
	fmt.Println(result.Paths[0], result.Cost, result.Proved)
	// Output: [0 0 1 4] 3 true
}
