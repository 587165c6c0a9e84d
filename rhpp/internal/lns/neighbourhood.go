package lns

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// rules are the ways to fill a worker's neighbourhood.
var rules = [...]func(*worker){(*worker).delayedAndBlockers, (*worker).nearJunction, (*worker).anyRobots}

const (
	// leastWeight keeps every rule in use.
	leastWeight = 0.002
	// walks is the number of random walks that look for blockers.
	walks = 8
	// reach is the number of cells searched round a junction.
	reach = 32
)

// gather fills the neighbourhood, in the order in which it is to be planned, and returns the rule that it used.
func (w *worker) gather() (rule int) {
	rule, w.members, w.wanted = w.pickRule(), w.members[:0], 2+w.rng.IntN(size-1)
	rules[rule](w)
	if len(w.members) > 0 {
		seed.Shuffle(w.rng.Rand, w.members[1:]) // a delayed robot goes before its blockers
	}
	return rule
}

// pickRule draws a rule in proportion to its recent gain for each search.
func (w *worker) pickRule() int {
	total := 0.0
	for _, weight := range w.search.weights {
		total += max(weight, leastWeight)
	}
	draw := total * w.rng.Float64()
	for rule, weight := range w.search.weights {
		if draw -= max(weight, leastWeight); draw < 0 {
			return rule
		}
	}
	return 0
}

// pickDelayed draws a robot in proportion to its delay.
func (w *worker) pickDelayed() int32 {
	draw := w.rng.IntN(w.search.delay)
	for i := int32(0); ; i++ {
		if draw -= w.search.robots[i].delay; draw < 0 {
			return i
		}
	}
}

func (w *worker) full() bool { return len(w.members) == w.wanted }

func (w *worker) include(robot int32) {
	if !w.full() && !slices.Contains(w.members, robot) {
		w.members = append(w.members, robot)
	}
}

func (w *worker) anyRobots() {
	for range size {
		w.include(w.rng.Int32N(int32(len(w.search.robots))))
	}
}

// nearJunction takes the robots that pass at or near a junction on a delayed robot's path.
func (w *worker) nearJunction() {
	path := w.search.robots[w.pickDelayed()].path
	t := w.rng.IntN(len(path))
	for t+1 < len(path) && len(w.grid.Next(path[t])) < 3 {
		t++
	}
	w.cells = append(w.cells[:0], path[t])
	for k := 0; k < min(len(w.cells), reach) && !w.full(); k++ {
		visits := w.search.index.Visits(w.cells[k])
		first := w.rng.IntN(len(visits) + 1)
		for n := range visits {
			w.include(visits[(first+n)%len(visits)].Robot)
		}
		for _, c := range w.grid.Next(w.cells[k]) {
			if !slices.Contains(w.cells, c) {
				w.cells = append(w.cells, c)
			}
		}
	}
}

// delayedAndBlockers takes a delayed robot, those in the way of its shorter paths, and those in the way of theirs.
func (w *worker) delayedAndBlockers() {
	w.include(w.pickDelayed())
	for n := 0; n < walks && !w.full(); n++ {
		w.walk(w.members[w.rng.IntN(len(w.members))])
	}
}

// walk leaves robot i's path at a random time, wanders along steps that could
// still lower its cost, and includes the robots that it runs into.
func (w *worker) walk(i int32) {
	route, r := &w.search.problem.Routes[i], &w.search.robots[i]
	t := 0
	if len(w.members) > 1 {
		t = w.rng.IntN(len(r.path))
	}
	at, done := r.path[t], route.Done(r.path[:t+1])
	cost := route.Length() + max(r.delay, 1)
	if r.failed {
		cost = route.Length() + 1
	}
	for ; t < w.table.Window() && done < len(route.Goals) && !w.full(); t++ {
		w.cells = append(append(w.cells[:0], at), w.grid.Next(at)...)
		w.cells = slices.DeleteFunc(w.cells, func(c mapf.Cell) bool {
			return t+1+route.Remaining(c, route.Advance(c, done)) >= cost
		})
		if len(w.cells) == 0 {
			return
		}
		at = w.cells[w.rng.IntN(len(w.cells))]
		done = route.Advance(at, done)
		// A robot that is there as this step begins or ends is in the way, or nearly.
		for _, visit := range w.search.index.Visits(at) {
			if int(visit.First) <= t+1 && t <= int(visit.Last) {
				w.include(visit.Robot)
			}
		}
	}
}
