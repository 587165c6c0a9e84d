package env

import (
	"reflect"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
)

func TestADelayHoldsUpOnlyThoseWhoWereToComeAfterIt(t *testing.T) {
	// 0 1 2
	// 3 4 5
	// 6 7 8
	g := mapf.MustGrid("... ... ...")
	for name, c := range map[string]struct{ planned, want []mapf.Path }{
		"a follower waits, and a leader does not": {
			planned: []mapf.Path{{1, 2}, {0, 1}, {2, 5}},
			want:    []mapf.Path{{1, 1, 2}, {0, 0, 1}, {2, 5, 5}},
		},
		"a free cell is left to the robot that was to cross it first": {
			planned: []mapf.Path{{3, 4, 5}, {1, 1, 4}},
			want:    []mapf.Path{{3, 3, 4}, {1, 1, 1}},
		},
		"a cycle rotates all at once": {
			planned: []mapf.Path{{0, 1}, {1, 4}, {4, 3}, {3, 0}},
			want:    []mapf.Path{{0, 0, 1}, {1, 1, 4}, {4, 4, 3}, {3, 3, 0}},
		},
		"a delay in a planned wait costs nothing": {
			planned: []mapf.Path{{0, 0, 1}},
			want:    []mapf.Path{{0, 0, 1}},
		},
	} {
		e := newExecutor(g, len(c.planned))
		e.begin(c.planned, nil, 2)
		for _, late := range []bool{true, false} {
			e.delayed[0] = late
			e.step()
		}
		if !reflect.DeepEqual(e.paths, c.want) {
			t.Errorf("%s: got %v, want %v", name, e.paths, c.want)
		}
	}
}

// randomPlan returns legal paths for robots on the first cells of a map. Each step tries random moves, and keeps some.
func randomPlan(g *mapf.Grid, robots, steps int, rng *seed.Rand) []mapf.Path {
	checker, at := mapf.NewChecker(g), g.Cells()[:robots]
	paths := make([]mapf.Path, robots)
	for range steps + 1 {
		for i := range paths {
			paths[i] = append(paths[i], at[i])
		}
		to := slices.Clone(at)
		for range 4 * robots {
			// One robot moves, and each that is in the way moves on, so that there are trains and cycles.
			tried := slices.Clone(to)
			for i := rng.IntN(robots); i >= 0 && tried[i] == at[i]; i = slices.Index(at, tried[i]) {
				next := g.Next(at[i])
				tried[i] = next[rng.IntN(len(next))]
			}
			if checker.Step(at, tried, 0) == nil {
				to = tried
			}
		}
		at = to
	}
	return paths
}

func TestUnderAnyDelaysAPlanIsPlayedSafelyAndToItsEnd(t *testing.T) {
	const delayedSteps, planSteps = 10, 6
	g := mapf.MustGrid("... ... ...")
	for s := range uint64(300) {
		rng := seed.New(s)
		robots := 2 + rng.IntN(8)
		planned := randomPlan(g, robots, planSteps, rng)
		e := newExecutor(g, robots)
		e.begin(planned, nil, delayedSteps+planSteps)
		for step := range delayedSteps + planSteps {
			for i := range robots {
				e.delayed[i] = step < delayedSteps && rng.IntN(4) == 0
			}
			e.step()
		}
		if !mapf.NewChecker(g).Legal(e.paths, delayedSteps+planSteps) {
			t.Fatalf("seed %d: robots collide in %v", s, e.paths)
		}
		for i, path := range e.paths {
			if !slices.Equal(slices.Compact(path), slices.Compact(planned[i])) {
				t.Fatalf("seed %d: robot %d does not drive its whole way", s, i)
			}
		}
	}
}
