package nn

import (
	"math"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/policy/internal/reference"
	"github.com/rlrhpp/rlrhpp/policy/internal/synthetic"
)

func TestFinderAgreesWithSorting(t *testing.T) {
	var f finder
	for trial := range uint64(300) {
		rng := seed.New(trial).Rand
		robots := 1 + rng.IntN(60)
		obs := synthetic.Observation(rng, robots, 2, 1+rng.IntN(40), 1+rng.IntN(40))
		if trial%2 == 0 { // a crowd in a few cells, and one robot elsewhere
			for i := 2; i < len(obs.Paths); i++ {
				obs.Paths[i] %= 3
			}
		}
		keys := 1 + rng.IntN(min(robots, 12))
		found := f.find(nil, obs, 1, keys)
		for robot := range robots {
			near := found[robot*keys:][:keys]
			got, want := reference.Map(near, neighbour.robot), reference.Nearest(obs, 1, robot, keys-1)
			farthest := int(near[keys-1].distance())
			if !slices.Equal(got, want) || farthest != reference.Distance(obs, 1, robot, want[keys-1]) {
				t.Fatalf("trial %d: robot %d has neighbours %v, want %v", trial, robot, got, want)
			}
		}
	}
}

func TestDrawNeverPicksAnImpossibleRobot(t *testing.T) {
	chances := []float32{0, 0.25, 0, 0.7499, 0}
	for u, want := range map[float64]int{0: 1, 0.2: 1, 0.25: 3, 0.99999: 3} {
		if got := draw(chances, u); got != want {
			t.Errorf("%g draws %d, want %d", u, got, want)
		}
	}
}

func TestFiniteLooksAtEveryNumber(t *testing.T) {
	var n Network
	x := slices.Repeat([]float32{math.MaxFloat32}, 37)
	for i := range x {
		if !n.Finite(x) {
			t.Fatal("large numbers count as infinite")
		}
		x[i] = float32(math.Inf(i%2 - 1))
		if n.Finite(x) {
			t.Errorf("infinity at index %d is missed", i)
		}
		x[i] = 0
	}
}

func TestOnlyRecentGraphsAreKept(t *testing.T) {
	var n Network
	rng := seed.New(0).Rand
	output := n.CellEmbedding(4, 1, 2)
	n.Bind(n.Initial(rng))
	run := func(robots int) *graph {
		if _, err := n.Forward(output, Input{Observation: synthetic.Observation(rng, robots, 1, 2, 2)}); err != nil {
			t.Fatal(err)
		}
		return n.graphs[0]
	}
	often, once := run(1), run(2)
	for robots := 3; robots < 3*keptGraphs; robots++ {
		if run(robots); run(1) != often {
			t.Fatal("a graph in constant use is built again")
		}
	}
	if len(n.graphs) != keptGraphs || slices.Contains(n.graphs, once) {
		t.Errorf("%d graphs are kept, or the oldest is", len(n.graphs))
	}
}
