package search_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/search"
)

// others are reserved paths, kept as plain lists so that the reference shares nothing with Table.
type others struct {
	paths  []mapf.Path
	stay   bool
	window int
}

func (o others) allow(from, to mapf.Cell, time int) bool {
	return time > o.window || !slices.ContainsFunc(o.paths, func(p mapf.Path) bool {
		there := mapf.At(p, time)
		return (o.stay || time < len(p)) && (there == to || there == from && mapf.At(p, time-1) == to)
	})
}

// plainCost is a breadth-first search over (cell, goals done) for each time.
func plainCost(g *mapf.Grid, o others, route *mapf.Route) int {
	type state struct {
		cell mapf.Cell
		done int
	}
	end := 0 // by then every other robot has stopped, and there was time to walk the map for each goal
	for _, p := range o.paths {
		end = max(end, len(p))
	}
	still := end
	end = min(o.window, end+20+(len(route.Goals)+1)*g.Size())
	states, best := map[state]bool{{route.Start, 0}: true}, mapf.Unreachable
	for time := 0; len(states) > 0 && time <= end; time++ {
		next := map[state]bool{}
		for s := range states {
			finished := route.Remaining(s.cell, s.done) == 0
			for later := time + 1; route.Stay && finished && later <= max(still, time+1); later++ {
				finished = o.allow(s.cell, s.cell, later)
			}
			if finished {
				return time
			}
			if time == o.window {
				best = min(best, time+route.Remaining(s.cell, s.done))
			}
			for _, to := range append(g.Next(s.cell), s.cell) {
				if o.allow(s.cell, to, time+1) {
					next[state{to, route.Advance(to, s.done)}] = true
				}
			}
		}
		states = next
	}
	return best
}

func randomGrid(rng *rand.Rand) *mapf.Grid {
	if rng.IntN(12) == 0 {
		return testmap.Random(rng, 5, 60+rng.IntN(12), false) // across the edge of a strip
	}
	return testmap.Random(rng, 2+rng.IntN(6), 2+rng.IntN(6), rng.IntN(2) == 0)
}

func TestFindersMatchPlainSpaceTimeSearch(t *testing.T) {
	finders := []search.Finder{new(search.Wave), new(search.SIPP)}
	trapped, delayed := 0, 0
	for trial := range uint64(3000) {
		rng := seed.New(trial).Rand
		g := randomGrid(rng)
		o := others{stay: rng.IntN(3) == 0, window: []int{1, 2, 5, 20, mapf.Unbounded}[rng.IntN(5)]}
		if o.stay && g.Cols() > 8 {
			o.window = min(o.window, 20)
		}
		table, traffic := search.NewTable(g, o.window), search.NewTraffic(g, 8)
		p := testmap.Problem(rng, g, 10, o.window, rng.IntN(6))
		for i := range p.Routes {
			traffic.Add(p.Routes[i].Extend(nil, 8))
		}
		for _, route := range p.Routes {
			if route.Stay = o.stay; o.stay {
				route.Set(g, route.Start, route.Goals[:1])
			}
			want, paths := plainCost(g, o, &route), []mapf.Path{}
			for _, finder := range finders {
				path, cost, ok := finder.Find(table, traffic, &route, nil)
				if ok != (want < mapf.Unreachable) || ok && cost != want {
					t.Fatalf("trial %d, %T: cost %d (found %t), want %d", trial, finder, cost, ok, want)
				}
				if ok {
					if err := checkPath(g, o, &route, path, cost); err != nil || !table.Admits(path) {
						t.Fatalf("trial %d, %T: path %v: %v", trial, finder, path, err)
					}
					paths = append(paths, path)
				}
			}
			if len(paths) == 0 {
				trapped++
				continue
			}
			if want > route.Length() {
				delayed++
			}
			path := paths[rng.IntN(len(paths))]
			if o.paths = append(o.paths, path); o.stay {
				table.Park(path)
			} else {
				table.Reserve(path)
			}
		}
	}
	if trapped < 100 || delayed < 500 {
		t.Errorf("the trials are too easy: %d robots trapped, %d delayed", trapped, delayed)
	}
}

func checkPath(g *mapf.Grid, o others, route *mapf.Route, path mapf.Path, cost int) error {
	if path[0] != route.Start || len(path)-1 != min(cost, o.window) {
		return fmt.Errorf("wrong start or length for cost %d", cost)
	}
	if !route.Stay && route.Cost(path) != cost {
		return fmt.Errorf("costs %d, not %d", route.Cost(path), cost)
	}
	for time := 1; time < len(path); time++ {
		if !g.CanMove(path[time-1], path[time]) || !o.allow(path[time-1], path[time], time) {
			return fmt.Errorf("illegal step at time %d", time)
		}
	}
	return nil
}

func TestWaveTakesTheQuieterOfTwoEqualWays(t *testing.T) {
	g := mapf.MustGrid(`
		...
		.@.
		...`)
	table := search.NewTable(g, 10)
	route := mapf.NewRoute(g, 0, 8)
	for _, test := range []struct{ busy, want mapf.Path }{
		{mapf.Path{2, 2, 2}, mapf.Path{0, 3, 6, 7, 8}},
		{mapf.Path{3, 0}, mapf.Path{0, 1, 2, 5, 8}}, // head on
		{mapf.Path{1, 0}, mapf.Path{0, 3, 6, 7, 8}},
	} {
		traffic := search.NewTraffic(g, 10)
		traffic.Add(test.busy)
		if path, _, _ := new(search.Wave).Find(table, traffic, &route, nil); !slices.Equal(path, test.want) {
			t.Errorf("beside %v: got %v, want %v", test.busy, path, test.want)
		}
	}
}

func TestReleaseKeepsOneWayEdgesClosed(t *testing.T) {
	g, _ := mapf.NewGrid([]string{".."}, []mapf.Exits{1 << mapf.Right, 0})
	table := search.NewTable(g, 5)
	table.Reserve(mapf.Path{0, 1})
	table.Release(mapf.Path{0, 1})
	if !table.Allows(0, 1, 1) || table.Allows(1, 0, 1) {
		t.Error("the table is not as it was")
	}
}

func Example() {
	g := mapf.MustGrid(`
		...
		@.@`)
	table := search.NewTable(g, 10)
	table.Reserve(mapf.Path{0, 0, 1, 2}) // another robot comes along the top row

	route := mapf.NewRoute(g, 2, 0)
	fmt.Println(new(search.Wave).Find(table, nil, &route, nil))
	// Output: [2 1 4 1 0] 4 true
}

func TestACellIsFreeFromTheStepAfterItsLastVisit(t *testing.T) {
	table := search.NewTable(mapf.MustGrid("....."), 4)
	table.Reserve(mapf.Path{0, 1, 1, 2, 3})
	for cell, want := range []int{0, 3, 4, mapf.Unbounded, 0} {
		if got := table.FreeFrom(mapf.Cell(cell)); got != want {
			t.Errorf("cell %d is free from %d, want %d", cell, got, want)
		}
	}
}

func TestWaveWaitsAsLateAsItCan(t *testing.T) {
	g := mapf.MustGrid(".....")
	for gate, want := range map[mapf.Cell]mapf.Path{3: {0, 1, 2, 2, 2, 3, 4}, 1: {4, 3, 2, 2, 2, 1, 0}} {
		table := search.NewTable(g, 10)
		table.Reserve(slices.Repeat(mapf.Path{gate}, 5))
		route := mapf.NewRoute(g, want[0], want[len(want)-1])
		if path, _, _ := new(search.Wave).Find(table, nil, &route, nil); !slices.Equal(path, want) {
			t.Errorf("got %v, want %v", path, want)
		}
	}
}
