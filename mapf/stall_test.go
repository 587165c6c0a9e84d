package mapf

import (
	"math/rand/v2"
	"testing"
)

// plainStall returns the longest and the last stall on a path through some goals, from the definition.
func plainStall(g *Grid, path Path, goals []Cell) (longest, last int) {
	nearest := max(g.Distance(path[0], goals[0]), 1)
	for _, at := range path[1:] {
		distance := g.Distance(at, goals[0])
		last++
		if distance < nearest {
			nearest, last = distance, 0
		}
		if distance == 0 {
			goals = goals[1:]
			nearest = max(g.Distance(at, goals[0]), 1)
		}
		longest = max(longest, last)
	}
	return longest, last
}

func TestAStallDoesNotDependOnThePeriod(t *testing.T) {
	g := MustGrid(`
		.........
		.@@@.@@@.
		.........`)
	rng := rand.New(rand.NewPCG(1, 2))
	const steps = 60
	for range 200 {
		var goals []Cell
		for range steps + 1 {
			goals = append(goals, g.Cells()[rng.IntN(len(g.Cells()))])
		}
		// The robot mostly heads for its goal, and otherwise waits or strays.
		path, whole := Path{0}, NewRoute(g, 0, goals...)
		for len(path) <= steps {
			path = whole.Extend(path, min(len(path)+rng.IntN(8), steps))
			at := path[len(path)-1]
			choices := append([]Cell{at}, g.Next(at)...)
			path = append(path, choices[rng.IntN(len(choices))])
		}
		path = path[:steps+1]
		wantLongest, wantLast := plainStall(g, path, goals)

		for period := 1; period <= 6; period++ {
			var stall Stall
			longest := 0
			for time := 0; time < steps; time += period {
				route := NewRoute(g, path[time], goals[whole.Done(path[:time+1]):]...)
				longest = max(longest, stall.Follow(&route, len(route.Goals), path[time:], period))
			}
			if longest != wantLongest || int(stall.Steps) != wantLast {
				t.Fatalf("period %d: stalls of %d and %d steps, want %d and %d, on %v to %v",
					period, longest, stall.Steps, wantLongest, wantLast, path, goals)
			}
		}
	}
}
