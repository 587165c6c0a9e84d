package lns

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// rules are the ways to fill a worker's neighbourhood.
var rules = [...]func(*worker){(*worker).delayedAndBlockers, (*worker).nearJunction, (*worker).anyRobots}

const (
	// sweepRule stands for the neighbourhood of one robot of Search.Sweep.
	sweepRule = -1
	// leastWeight keeps every rule in use.
	leastWeight = 0.002
	// walks is the number of random walks that look for blockers.
	walks = 8
	// junctionCells is the number of cells searched round a junction.
	junctionCells = 32
)

// gather fills the neighbourhood, in the order in which it is to be planned, and returns the rule that it used.
func (w *worker) gather(number int) (rule int) {
	if swept := w.search.swept; number < len(swept) {
		w.members = append(w.members[:0], swept[number])
		return sweepRule
	}
	rule = w.pickRule()
	w.wanted = 2 + w.rng.IntN(maxMembers-1)
	w.members = w.members[:0]
	rules[rule](w)
	if len(w.members) > 0 {
		seed.Shuffle(w.rng.Rand, w.members[1:]) // a delayed robot goes before its blockers
	}
	return rule
}

// pickRule draws a rule in proportion to its recent gain for each search.
func (w *worker) pickRule() int {
	if w.search.BlockersOnly {
		return 0
	}
	total := 0.0
	for _, weight := range w.search.weights {
		total += max(weight, leastWeight)
	}
	draw := total * w.rng.Float64()
	for rule, weight := range w.search.weights {
		draw -= max(weight, leastWeight)
		if draw < 0 {
			return rule
		}
	}
	return 0
}

// pickDelayed draws a robot in proportion to its delay.
func (w *worker) pickDelayed() int32 {
	draw := w.rng.IntN(w.search.delay)
	for i := int32(0); ; i++ {
		draw -= w.search.robots[i].delay
		if draw < 0 {
			return i
		}
	}
}

func (w *worker) full() bool { return len(w.members) == w.wanted }

// include makes a robot a member, if it is none yet and there is room.
func (w *worker) include(robot int32) {
	if !w.full() && !slices.Contains(w.members, robot) {
		w.members = append(w.members, robot)
	}
}

// anyRobots takes robots at random.
func (w *worker) anyRobots() {
	for range maxMembers {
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
	// Search breadth first from the junction, and take the visitors of each cell from a random one on.
	w.cells = append(w.cells[:0], path[t])
	for k := 0; k < min(len(w.cells), junctionCells) && !w.full(); k++ {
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
	route, walker := &w.search.problem.Routes[i], &w.search.robots[i]
	time := 0
	if len(w.members) > 1 {
		time = w.rng.IntN(len(walker.path))
	}
	at := walker.path[time]
	done := route.Done(walker.path[:time+1])
	toBeat := max(walker.delay, 1)
	if walker.failed {
		toBeat = 1
	}
	delay := w.guide.Delay(route, walker.path[:time+1])
	if w.guide.Turns() {
		w.walkTurning(route, walker.path[:time+1], toBeat-delay)
		return
	}
	// delayOn returns the delay after one more step.
	delayOn := func(c mapf.Cell) int {
		if w.guide == nil {
			return time + 1 + route.Remaining(c, route.Advance(c, done)) - route.Length()
		}
		detour := w.guide.Detour(w.guide.Toward(route.Goals[done]), at, c)
		return delay + int(w.guide.Discounts(time+1).Move(detour))
	}
	for ; time < w.Table.Window() && done < len(route.Goals) && !w.full(); time++ {
		w.cells = append(append(w.cells[:0], at), w.grid.Next(at)...)
		w.cells = slices.DeleteFunc(w.cells, func(c mapf.Cell) bool { return delayOn(c) >= toBeat })
		if len(w.cells) == 0 {
			return
		}
		next := w.cells[w.rng.IntN(len(w.cells))]
		delay = delayOn(next)
		at = next
		done = route.Advance(at, done)
		w.includeVisitors(at, time)
	}
}

// walkTurning is the walk of a robot that has to turn, from the end of a path, with detours below some sum.
func (w *worker) walkTurning(route *mapf.Route, path mapf.Path, allowance int) {
	time := len(path) - 1
	at, done, bearing := path[time], route.Done(path), w.grid.BearingAfter(route, path)
	for ; time < w.Table.Window() && done < len(route.Goals) && !w.full(); time++ {
		potential, discounts := w.guide.TowardTurning(route.Goals[done]), w.guide.Discounts(time+1)
		delayOn := func(c mapf.Cell) int {
			return int(discounts.Move(w.guide.TurningDetour(potential, at, c, bearing)))
		}
		useless := func(c mapf.Cell) bool { return !bearing.Allows(w.grid, at, c) || delayOn(c) >= allowance }
		w.cells = append(append(w.cells[:0], at), w.grid.Next(at)...)
		w.cells = slices.DeleteFunc(w.cells, useless)
		if len(w.cells) == 0 {
			return
		}
		next := w.cells[w.rng.IntN(len(w.cells))]
		allowance -= delayOn(next)
		bearing = bearing.After(w.grid, at, next)
		at = next
		done = route.Advance(at, done)
		w.includeVisitors(at, time)
	}
}

// includeVisitors includes the robots that are on a cell at a time or the next. They are in the way, or nearly.
func (w *worker) includeVisitors(c mapf.Cell, time int) {
	for _, visit := range w.search.index.Visits(c) {
		if int(visit.First) <= time+1 && time <= int(visit.Last) {
			w.include(visit.Robot)
		}
	}
}
