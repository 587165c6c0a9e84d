package search

import (
	"math/rand/v2"
	"slices"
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

// spot is a cell and, if robots have to turn, the way of the last move and the waits since, up to two.
type spot struct {
	cell   mapf.Cell
	facing mapf.Direction
	waits  int
}

// onward returns the spots to which a step on the empty map leads.
func (w twin) onward(s spot) (spots []spot) {
	g := w.guide.Grid()
	for _, to := range append([]mapf.Cell{s.cell}, g.Next(s.cell)...) {
		switch d := g.Direction(s.cell, to); {
		case !w.guide.Turns():
			spots = append(spots, spot{cell: to})
		case to == s.cell:
			spots = append(spots, spot{to, s.facing, min(s.waits+1, 2)})
		case s.facing.TurnsTo(d) <= s.waits:
			spots = append(spots, spot{to, d, 0})
		}
	}
	return spots
}

// costsTo is the algorithm of Bellman and Ford.
func (w twin) costsTo(goal mapf.Cell) map[spot]int {
	costs, origins := map[spot]int{}, map[spot][]spot{}
	var changed []spot
	for _, c := range w.guide.Grid().Cells() {
		for k := range 12 {
			from := spot{c, mapf.Direction(k % 4), k / 4}
			if k > 0 && !w.guide.Turns() {
				break
			}
			for _, to := range w.onward(from) {
				origins[to] = append(origins[to], from)
			}
			if c == goal {
				costs[from], changed = 0, append(changed, from)
			}
		}
	}
	for ; len(changed) > 0; changed = changed[1:] {
		to := changed[0]
		for _, from := range origins[to] {
			cost := costs[to] + w.toll(from.cell, to.cell)
			if old, known := costs[from]; !known || cost < old {
				costs[from], changed = cost, append(changed, from)
			}
		}
	}
	return costs
}

// step returns the delay and the soft cost of the step that ends at a time.
func (w twin) step(costs map[spot]int, done int, before, after spot, time int) (delay, soft int) {
	from, to := before.cell, after.cell
	met := 0
	for _, path := range w.expected {
		if time < len(path) && (path[time] == to || path[time] == from && path[time-1] == to) {
			met++
		}
	}
	discounts := w.guide.Discounts(time)
	delay = int(discounts.Move(uint32(w.toll(from, to) + costs[after] - costs[before])))
	if from == to && w.route.Advance(to, done) > done {
		delay = 0
	}
	return delay, met * int(discounts.Meeting(uint32(w.guide.Tolls()[from].Meeting)))
}

// least tries every step from every state, time after time, and returns the least sum of delay and soft costs.
func (w twin) least(costs []map[spot]int) int {
	type place struct {
		spot
		done int
	}
	best, last := never, len(w.route.Goals)-1
	now := map[place]int{{spot{w.route.Start, w.route.Facing, 0}, 0}: 0}
	for time := 0; len(now) > 0; time++ {
		next := map[place]int{}
		for p, sum := range now {
			parks := w.route.Stay && p.done == last && p.cell == w.route.Goals[last] && time >= w.table.FreeFrom(p.cell)
			if time == w.table.Window() || p.done > last || parks {
				best = min(best, sum)
				continue
			}
			for _, to := range w.onward(p.spot) {
				if !w.table.Allows(p.cell, to.cell, time+1) {
					continue
				}
				delay, soft := w.step(costs[p.done], p.done, p.spot, to, time+1)
				q := place{to, w.route.Advance(to.cell, p.done)}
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
	t.Run("plain", func(t *testing.T) { agreeWithTwin(t, 150, false) })
	t.Run("turning", func(t *testing.T) { agreeWithTwin(t, 45, true) })
}

func agreeWithTwin(t *testing.T, trials int, turning bool) {
	trapped, delayed := 0, 0
	for trial := range trials {
		rng := seed.New(uint64(trial)).Rand
		cols := []int{6, 6, 70}[trial%3] // 70 columns take two words
		g := testmap.Random(rng, 4, cols, trial%2 == 0)
		guide := testmap.RandomGuide(rng, g)
		if turning {
			guide = guide.WithTurning()
		}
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
			if turning {
				route.Facing = mapf.Direction(rng.IntN(4))
			}
			w := twin{guide: guide, table: table, expected: expected, route: route}
			var costs []map[spot]int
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
			delays, softs, at := 0, 0, spot{route.Start, route.Facing, 0}
			for time := 1; time < len(path); time++ {
				done := route.Done(path[:time])
				onward := w.onward(at)
				k := slices.IndexFunc(onward, func(s spot) bool { return s.cell == path[time] })
				if k < 0 {
					t.Fatalf("trial %d, robot %d: step %d of %v is illegal", trial, i, time, path)
				}
				delay, soft := w.step(costs[done], done, at, onward[k], time)
				delays, softs, at = delays+delay, softs+soft, onward[k]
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
