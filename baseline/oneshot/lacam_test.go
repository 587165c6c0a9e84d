package oneshot

import (
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

func TestGuidePathsAvoidOncomingRobots(t *testing.T) {
	// Both would rather take the top row. The one that is routed second goes round by the bottom.
	in := drawn(`
		.......
		A@@@@@B
		b@@@@@a
		.@@@@@.
		.......`)
	in.Goals[0], in.Goals[1] = in.Starts[1], in.Starts[0]
	meter := mapf.StartMeter(t.Context(), mapf.Limit{})
	p, err := in.problem(0, &meter)
	if err != nil {
		t.Fatal(err)
	}
	guides := scatter(p, seed.New(0).Rand, &meter)
	steps := 0
	for robot, at := range in.Starts {
		for ; at != in.Goals[robot] && at != mapf.NoCell; steps++ {
			at = guides.next(robot, at)
		}
	}
	if steps != 8+12 {
		t.Errorf("the paths have %d steps: %v", steps, guides)
	}
}

// Here LaCAM* alone has far too many configurations to try, so the gain is that of guides and refinement.
func TestLaCAMComesNearTheOptimumOfALargerFleet(t *testing.T) {
	const robots = 25
	rng := seed.New(1).Rand
	g := testmap.Random(rng, 20, 20, false)
	cells := g.Cells()
	seed.Shuffle(rng, cells)
	in := Instance{Grid: g, Starts: cells[:robots], Goals: cells[robots : 2*robots]}
	cost := func(solver Solver, work int) int {
		s, err := Solve(t.Context(), solver, in, mapf.Limit{Work: work}, 0)
		if err != nil || s.Paths == nil {
			t.Fatal(err, s.Reason)
		}
		return s.SumOfCosts
	}
	optimum, early, late := cost(CBS(1), 0), cost(LaCAM(), 100), cost(LaCAM(), 10_000)
	if 100*early < 110*optimum || 100*late > 102*optimum {
		t.Errorf("the cost fell from %d to %d, and the optimum is %d", early, late, optimum)
	}
}
