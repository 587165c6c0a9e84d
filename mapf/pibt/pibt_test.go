package pibt_test

import (
	"fmt"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/pibt"
)

func TestStepsAreLegalOnCrowdedMaps(t *testing.T) {
	for trial := range uint64(300) {
		rng := seed.New(trial).Rand
		g := testmap.Random(rng, 6, 6, trial%2 == 0)
		var robots []pibt.Robot
		var order []int32
		for i, route := range testmap.Problem(rng, g, 2+rng.IntN(25), 1, 1).Routes {
			robots, order = append(robots, pibt.Robot{At: route.Start, Goal: route.Field(0)}), append(order, int32(i))
		}
		stepper, checker := pibt.New(g), mapf.NewChecker(g)
		for time := range 20 {
			for i := range robots {
				robots[i].Prefer = g.Step(robots[i].At, mapf.Direction(rng.IntN(4))) // legal or not
			}
			seed.Shuffle(rng, order)
			stepper.Step(robots, order, rng)
			var from, to []mapf.Cell
			for i, r := range robots {
				from, to, robots[i].At = append(from, r.At), append(to, r.Next), r.Next
			}
			if err := checker.Step(from, to, time); err != nil {
				t.Fatalf("trial %d: %v", trial, err)
			}
		}
	}
}

func TestOnlySwapGetsPastARobotInADeadEnd(t *testing.T) {
	g := mapf.MustGrid(`
		.@@@
		....
		.@@@`)
	for _, swap := range []bool{false, true} {
		robots := []pibt.Robot{
			{At: 6, Goal: g.DistanceTo(7), Prefer: mapf.NoCell},
			{At: 7, Goal: g.DistanceTo(0), Prefer: mapf.NoCell},
		}
		stepper, rng := pibt.New(g), seed.New(1).Rand
		stepper.Swap = swap
		for range 20 {
			stepper.Step(robots, []int32{0, 1}, rng)
			robots[0].At, robots[1].At = robots[0].Next, robots[1].Next
		}
		if arrived := robots[0].At == 7 && robots[1].At == 0; arrived != swap {
			t.Errorf("swap %t: the robots end on %d and %d", swap, robots[0].At, robots[1].At)
		}
	}
}

func Example() {
	g := mapf.MustGrid("....")
	robots := []pibt.Robot{
		{At: 0, Goal: g.DistanceTo(2), Prefer: mapf.NoCell},
		{At: 1, Goal: g.DistanceTo(1), Prefer: mapf.NoCell},
	}
	pibt.New(g).Step(robots, []int32{0, 1}, seed.New(0).Rand)
	fmt.Println(robots[0].Next, robots[1].Next) // the first robot pushes the second off its goal
	// Output: 1 2
}
