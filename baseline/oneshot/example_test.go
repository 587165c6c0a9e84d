package oneshot_test

import (
	"context"
	"fmt"
	"time"

	"github.com/rlrhpp/rlrhpp/baseline/oneshot"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Two robots change places, with one side cell to pass in.
func Example() {
	instance := oneshot.Instance{
		Grid: mapf.MustGrid(`
			.....
			@@.@@`),
		Starts: []mapf.Cell{0, 4},
		Goals:  []mapf.Cell{4, 0},
	}
	solution, err := oneshot.Solve(context.Background(), oneshot.CBS(1), instance, mapf.Limit{Time: time.Minute}, 0)
	if err != nil {
		panic(err)
	}
	fmt.Println(solution.SumOfCosts, solution.Makespan)
	// Output: 11 6
}
