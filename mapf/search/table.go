package search

import "github.com/rlrhpp/rlrhpp/mapf"

// gate says what is allowed in one word of a bitboard during the step that ends at some time.
type gate struct {
	free  uint64    // cells on which the step may end
	leave [4]uint64 // for each direction, the cells that may be left that way
}

// Table is a reservation table: the cells and edges that are taken at each time
// of a window. Any number of goroutines may search a table that none changes.
type Table struct {
	geometry
	window int
	// steps[t] holds the gates of the step that ends at time t. After the last
	// one nothing changes any more, and rest applies.
	steps  [][]gate
	rest   []gate // open, less the cells on which robots are parked
	open   []gate // the empty map
	parked bool   // whether any are

	slack  int     // see slack.go
	covers []int16 // with slack, how often each cell is taken at each time
}

// NewTable returns an empty table for a window, which may be mapf.Unbounded.
func NewTable(g *mapf.Grid, window int) *Table {
	t := &Table{geometry: newGeometry(g)}
	t.open = make([]gate, t.height*t.strips)
	for _, c := range g.Cells() {
		word, mask := t.locate(c)
		t.open[word].free |= mask
		for d := mapf.Up; d <= mapf.Left; d++ {
			if g.Exits(c).Has(d) {
				t.open[word].leave[d] |= mask
			}
		}
	}
	t.Reset(window)
	return t
}

// Reset drops every reservation and any slack, and sets the window.
func (t *Table) Reset(window int) {
	t.window = window
	t.parked = false
	t.slack, t.covers = 0, t.covers[:0]
	t.steps = t.steps[:0]
	t.rest = append(t.rest[:0], t.open...)
}

// Window returns the number of steps for which reservations count.
func (t *Table) Window() int { return t.window }

// reach makes sure that the steps up to a time exist.
func (t *Table) reach(time int) {
	for n := len(t.steps); n <= time; n++ {
		t.steps = lengthen(t.steps)
		t.steps[n] = append(t.steps[n][:0], t.rest...)
	}
}

// lengthen adds an element to s, keeping what an earlier use left there.
func lengthen[T any](s []T) []T {
	if len(s) < cap(s) {
		return s[:len(s)+1]
	}
	return append(s, *new(T))
}

// gates returns those of the step that ends at a time within the window.
func (t *Table) gates(time int) []gate {
	if time < len(t.steps) {
		return t.steps[time]
	}
	return t.rest
}

// Reserve takes the cells of a path, and closes its edges to oncoming robots. It
// takes nothing after the path's end.
func (t *Table) Reserve(path mapf.Path) {
	if t.slack > 0 {
		t.cover(path, 1)
		return
	}
	t.ReserveSpan(path, 1, t.window)
}

// ReserveSpan is Reserve for the steps that end at the times first to last, in a table without slack.
func (t *Table) ReserveSpan(path mapf.Path, first, last int) {
	last = min(last, t.window, len(path)-1)
	t.reach(last)
	for time := max(first, 1); time <= last; time++ {
		from, to := path[time-1], path[time]
		word, mask := t.locate(to)
		gate := &t.steps[time][word]
		gate.free &^= mask
		// Without a branch: a wait closes no edge, and &3 spares the bounds check.
		back := t.grid.Direction(to, from) & 3
		gate.leave[back] &^= mask * uint64(oneIf(from != to))
	}
}

// Release undoes Reserve. It is exact only if the path conflicts with no other in the table.
func (t *Table) Release(path mapf.Path) {
	if t.slack > 0 {
		t.cover(path, -1)
		return
	}
	for time := 1; time < min(len(path), len(t.steps)); time++ {
		from, to := path[time-1], path[time]
		word, mask := t.locate(to)
		gate := &t.steps[time][word]
		gate.free |= mask
		if from != to {
			back := t.grid.Direction(to, from)
			gate.leave[back] |= mask & t.open[word].leave[back] // only if the map has that edge
		}
	}
}

// Park is Reserve for a robot that stays on the last cell of its path for good.
func (t *Table) Park(path mapf.Path) {
	t.Reserve(path)
	if len(path) > t.window {
		return
	}
	word, mask := t.locate(path[len(path)-1])
	for time := len(path); time < len(t.steps); time++ {
		t.steps[time][word].free &^= mask
	}
	t.rest[word].free &^= mask
	t.parked = true
}

// Unpark undoes Park. Like Release, it is exact only if the path conflicts with no other in the table.
func (t *Table) Unpark(path mapf.Path) {
	t.Release(path)
	if len(path) > t.window {
		return
	}
	word, mask := t.locate(path[len(path)-1])
	for time := len(path); time < len(t.steps); time++ {
		t.steps[time][word].free |= mask
	}
	t.rest[word].free |= mask
}

// Allows reports whether a robot may wait, or move between two adjacent cells, in the step that ends at a time.
func (t *Table) Allows(from, to mapf.Cell, time int) bool {
	gates := t.open
	if time <= t.window {
		gates = t.gates(time)
	}
	word, mask := t.locate(to)
	if gates[word].free&mask == 0 {
		return false
	}
	word, mask = t.locate(from)
	return from == to || gates[word].leave[t.grid.Direction(from, to)]&mask != 0
}

// Admits reports whether a path is free of conflicts with the table.
func (t *Table) Admits(path mapf.Path) bool {
	for time := 1; time < len(path) && time <= t.window; time++ {
		if !t.Allows(path[time-1], path[time], time) {
			return false
		}
	}
	return true
}

// AdmitsParked is Admits for a robot that stays on the last cell of its path for good.
func (t *Table) AdmitsParked(path mapf.Path) bool {
	return t.Admits(path) && (len(path) > t.window || t.FreeFrom(path[len(path)-1]) <= len(path))
}

// FreeFrom returns the time from which c is free for the rest of the window, or
// mapf.Unbounded if it is taken at the window's end.
func (t *Table) FreeFrom(c mapf.Cell) int {
	word, mask := t.locate(c)
	if t.gates(t.window)[word].free&mask == 0 {
		return mapf.Unbounded
	}
	for time := len(t.steps) - 1; time > 0; time-- {
		if t.steps[time][word].free&mask == 0 {
			return time + 1
		}
	}
	return 0
}

// horizon returns the time after which only the map itself is in the way.
func (t *Table) horizon() int {
	if t.parked {
		return t.window
	}
	return max(len(t.steps)-1, 0)
}

// earliestFinish returns the earliest time at which route may end on its last goal.
func (t *Table) earliestFinish(route *mapf.Route) int {
	if route.Stay {
		return t.FreeFrom(route.Goals[len(route.Goals)-1])
	}
	return 1
}

// stepsFrom returns the steps from a cell that some gates allow: bit d for a move in direction d,
// and bit waitStep for a wait.
func (t *Table) stepsFrom(c mapf.Cell, gates []gate) uint {
	word, place := int(t.bit[c]/64), t.bit[c]%64
	here := &gates[word]
	// Bring the free bit of each neighbour to the place of c.
	up, down := gates[word-1].free, gates[word+1].free
	right, left := here.free>>1, here.free<<1
	if east := word + t.height; place == 63 && east < len(gates) {
		right = gates[east].free << 63
	}
	if west := word - t.height; place == 0 && west >= 0 {
		left = gates[west].free >> 63
	}
	return bitAt(up&here.leave[mapf.Up], place)<<mapf.Up |
		bitAt(right&here.leave[mapf.Right], place)<<mapf.Right |
		bitAt(down&here.leave[mapf.Down], place)<<mapf.Down |
		bitAt(left&here.leave[mapf.Left], place)<<mapf.Left |
		bitAt(here.free, place)<<waitStep
}
