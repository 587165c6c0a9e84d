package search

import (
	"math/rand/v2"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// twin is the slow, obvious twin of the weighted search. It knows nothing of potentials, bitboards or tallies.
type twin struct {
	guide    *mapf.Guide
	table    *Table
	expected []mapf.Path
	route    *mapf.Route
}

const never = 1 << 40

// toll returns the undiscounted cost of a step.
func (w twin) toll(from, to mapf.Cell) int {
	if from == to {
		return int(w.guide.Tolls()[from].Moves[mapf.Wait])
	}
	return int(w.guide.Tolls()[from].Moves[w.guide.Grid().Direction(from, to)])
}

// costsTo is the algorithm of Bellman and Ford.
func (w twin) costsTo(goal mapf.Cell) map[mapf.Cell]int {
	g, costs := w.guide.Grid(), map[mapf.Cell]int{goal: 0}
	for changed := true; changed; {
		changed = false
		for to, rest := range costs {
			for _, from := range g.Prev(to) {
				if old, known := costs[from]; !known || rest+w.toll(from, to) < old {
					costs[from], changed = rest+w.toll(from, to), true
				}
			}
		}
	}
	return costs
}

// step returns the delay and the soft cost of the step that ends at a time.
func (w twin) step(costs map[mapf.Cell]int, done int, from, to mapf.Cell, time int) (delay, soft int) {
	met := 0
	for _, path := range w.expected {
		if time < len(path) && (path[time] == to || path[time] == from && path[time-1] == to) {
			met++
		}
	}
	discounts := w.guide.Discounts(time)
	delay = int(discounts.Move(uint32(w.toll(from, to) + costs[to] - costs[from])))
	if from == to && w.route.Advance(to, done) > done {
		delay = 0
	}
	return delay, met * int(discounts.Meeting(uint32(w.guide.Tolls()[from].Meeting)))
}

// least tries every step from every state, time after time, and returns the least sum of delay and soft costs.
func (w twin) least(costs []map[mapf.Cell]int) int {
	type place struct {
		cell mapf.Cell
		done int
	}
	best, last := never, len(w.route.Goals)-1
	now := map[place]int{{w.route.Start, 0}: 0}
	for time := 0; len(now) > 0; time++ {
		next := map[place]int{}
		for p, sum := range now {
			parks := w.route.Stay && p.done == last && p.cell == w.route.Goals[last] && time >= w.table.FreeFrom(p.cell)
			if time == w.table.Window() || p.done > last || parks {
				best = min(best, sum)
				continue
			}
			for _, to := range append([]mapf.Cell{p.cell}, w.guide.Grid().Next(p.cell)...) {
				if !w.table.Allows(p.cell, to, time+1) {
					continue
				}
				delay, soft := w.step(costs[p.done], p.done, p.cell, to, time+1)
				q := place{to, w.route.Advance(to, p.done)}
				if old, known := next[q]; !known || sum+delay+soft < old {
					next[q] = sum + delay + soft
				}
			}
		}
		now = next
	}
	return best
}

func TestWeightedSearchAgreesWithItsSlowTwin(t *testing.T) {
	trapped, delayed := 0, 0
	for trial := range 150 {
		rng := seed.New(uint64(trial)).Rand
		cols := []int{6, 6, 70}[trial%3] // 70 columns take two words
		g := testmap.Random(rng, 4, cols, trial%2 == 0)
		guide := testmap.RandomGuide(rng, g)
		p := testmap.Problem(rng, g, min(len(g.Cells())/2, 30), 2+rng.IntN(10), 2)
		table, traffic, finder := NewTable(g, p.Window), NewTraffic(g, p.Window), NewFinder(guide)
		expected := randomWalks(rng, g, p.Window)
		for _, path := range expected {
			traffic.Add(path)
		}
		for i := range p.Routes {
			route := &p.Routes[i]
			route.Stay = rng.IntN(4) == 0
			route.Set(g, route.Start, route.Goals)
			w := twin{guide: guide, table: table, expected: expected, route: route}
			var costs []map[mapf.Cell]int
			for _, goal := range route.Goals {
				costs = append(costs, w.costsTo(goal))
			}
			want := w.least(costs)
			path, cost, ok := finder.Find(table, traffic, route, nil)
			if ok != (want < never) {
				t.Fatalf("trial %d, robot %d: found is %v, but the twin's cost is %d", trial, i, ok, want)
			}
			if !ok {
				trapped++
				continue
			}
			delays, softs := 0, 0
			for time := 1; time < len(path); time++ {
				done := route.Done(path[:time])
				delay, soft := w.step(costs[done], done, path[time-1], path[time], time)
				delays, softs = delays+delay, softs+soft
			}
			if !table.Admits(path) || delays+softs != want || cost != route.Length()*mapf.CostUnit+delays {
				t.Fatalf("trial %d, robot %d: %v has cost %d, delay %d and soft costs %d; the twin's sum is %d",
					trial, i, path, cost, delays, softs, want)
			}
			delayed += min(delays, 1)
			if route.Stay {
				table.Park(path)
			} else {
				table.Reserve(path)
			}
		}
	}
	if trapped < 20 || delayed < 200 {
		t.Errorf("the trials are too easy: %d robots were trapped, and %d delayed", trapped, delayed)
	}
}

func randomWalks(rng *rand.Rand, g *mapf.Grid, steps int) (paths []mapf.Path) {
	cells := g.Cells()
	for range 8 {
		path := mapf.Path{cells[rng.IntN(len(cells))]}
		for c := path[0]; len(path) <= steps; path = append(path, c) {
			if next := g.Next(c); len(next) > 0 && rng.IntN(4) > 0 {
				c = next[rng.IntN(len(next))]
			}
		}
		paths = append(paths, path)
	}
	return paths
}

func TestWeightedSearchEndsWhenParkedRobotsWallItIn(t *testing.T) {
	g := mapf.MustGrid(`.....`)
	finder := NewFinder(testmap.RandomGuide(seed.New(0).Rand, g))
	table := NewTable(g, mapf.Unbounded)
	table.Park(mapf.Path{3, 2})
	route := mapf.NewRoute(g, 0, 4)
	if path, _, ok := finder.Find(table, nil, &route, nil); ok {
		t.Errorf("found %v", path)
	}
	route = mapf.NewRoute(g, 0, 1, 0)
	if path, _, ok := finder.Find(table, nil, &route, nil); !ok || route.Done(path) != 2 {
		t.Errorf("found %v", path)
	}
}
