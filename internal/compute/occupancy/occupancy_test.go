package occupancy_test

import (
	"math/rand/v2"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/occupancy"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
)

const longest = 8

func wander(rng *rand.Rand, g *mapf.Grid) mapf.Path {
	path := mapf.Path{rng.Int32N(int32(g.Size()))}
	for range rng.IntN(longest) {
		at := path[len(path)-1]
		ways := append(g.Next(at), at)
		path = append(path, ways[rng.IntN(len(ways))])
	}
	return path
}

// firstConflict compares two paths time by time. It returns mapf.Unbounded if they never collide.
func firstConflict(a, b mapf.Path, parks bool, window int) int32 {
	last := min(window, longest)
	if !parks {
		last = min(last, len(a)-1, len(b)-1)
	}
	for t := 0; t <= last; t++ {
		swapped := t > 0 && mapf.At(a, t) == mapf.At(b, t-1) && mapf.At(a, t-1) == mapf.At(b, t)
		if swapped || mapf.At(a, t) == mapf.At(b, t) {
			return int32(t)
		}
	}
	return mapf.Unbounded
}

func TestConflictsAreThoseFoundTimeByTime(t *testing.T) {
	g := mapf.MustGrid("... ...")
	var x occupancy.Index
	for trial := range 2000 {
		rng, parks, window := seed.New(uint64(trial)).Rand, trial%2 == 0, []int{2, 5, mapf.Unbounded}[trial%3]
		kept, removed, probe := wander(rng, g), wander(rng, g), wander(rng, g)
		x.Reset(g.Size(), window)
		x.Add(0, removed, parks)
		x.Add(1, kept, parks)
		x.Remove(0, removed)
		first := int32(mapf.Unbounded)
		for robot, time := range x.Conflicts(probe, parks) {
			if first = min(first, time); robot != 1 {
				t.Fatalf("trial %d: robot %d is still there", trial, robot)
			}
		}
		if want := firstConflict(kept, probe, parks, window); first != want {
			t.Fatalf("trial %d: %v and %v first collide at %d, not %d", trial, kept, probe, want, first)
		}
	}
}
