package cbs

import (
	"github.com/rlrhpp/rlrhpp/mapf"
)

// maxStates bounds the memory of one single-robot search.
const maxStates = 1 << 22

// checkEvery is the number of states that a search pops between two looks at its memory and the clock.
const checkEvery = 4096

// plan is one robot's path under its rules.
type plan struct {
	robot       int32
	rules       *rules
	path        mapf.Path
	cost, lower int // no path under the rules costs less than lower
}

// state is a robot's cell, time and number of goals done, and the way there.
type state struct {
	cell               mapf.Cell
	time, done, parent int32
	cost, meetings     int32 // the least cost of a path through here; the robots met so far
	final, closed      bool
}

// finder is the low level: focal search in space and time, which prefers the
// paths that meet the fewest other robots. With a factor of 1 it is A*.
type finder struct {
	problem    *mapf.Problem
	meter      *mapf.Meter
	overflowed bool

	banned banIndex
	index  index
	states []state
	open   focalList[int32]
	levels []int // where each time begins in states, in a decision diagram

	query
	steady int32 // from this time on, the sooner a robot is on a cell the better
	// quiet is when the last robot that can be waited for has left the goal. All costs up
	// to it rank alike, and later visitors do not count, or the search would flood the map to avoid them.
	quiet int
}

// query is what one search is asked.
type query struct {
	route *mapf.Route
	rules *rules
	lower int // a known lower bound on the cost
	margin
	robot  int32
	others *avoidance // may be nil
}

func (f *finder) reset(p *mapf.Problem, meter *mapf.Meter) {
	f.problem, f.meter = p, meter
	f.overflowed = false
	if len(f.banned.head) != p.Grid.Size() {
		f.banned = banIndex{head: make([]int32, p.Grid.Size())}
	}
}

// find returns a plan that costs at most its margin above its lower bound, or nil
// if there is none or the search had to stop.
func (f *finder) find(q query) *plan {
	f.meter.Spend(1)
	f.begin(q)
	f.lower = max(q.lower, q.route.Length(), f.banned.finish)
	if f.lower > min(q.rules.latest, mapf.Unreachable-1) {
		return nil
	}
	f.steady = int32(f.banned.steady)
	if q.factor > 1 { // then waiting for others to pass is worth its cost
		f.steady = max(f.steady, int32(q.others.steady))
	}
	f.open.reset(q.margin, f.lower)
	f.quiet = f.lower
	if q.route.Stay {
		_, last := q.others.visitors(q.robot, q.route.Goals[len(q.route.Goals)-1], 0, f.open.ceiling)
		f.quiet = max(f.lower, last+1)
	}
	f.reach(state{cell: q.route.Start, parent: -1}, true)
	for popped := 1; f.open.open > 0; popped++ {
		i := f.open.pop()
		s := &f.states[i]
		switch {
		case s.closed:
		case s.final:
			return &plan{robot: q.robot, rules: q.rules, path: f.path(i), cost: int(s.cost), lower: f.open.lowest}
		default:
			f.close(s)
			f.expand(i)
		}
		if popped%checkEvery == 0 {
			f.overflowed = len(f.states) > maxStates
			if f.overflowed || f.meter.Late() {
				break
			}
		}
	}
	return nil
}

func (f *finder) begin(q query) {
	f.query = q
	f.states = f.states[:0]
	f.banned.load(q.rules, q.route)
	f.index.reset()
}

// key numbers the states: the time, the goals done and the cell are its three digits.
func (f *finder) key(cell mapf.Cell, done, time int32) uint64 {
	return (uint64(time)*uint64(len(f.route.Goals)+1)+uint64(done))*uint64(len(f.banned.head)) + uint64(cell)
}

// steps returns the cells on which a step from c may end, whatever the rules.
func (f *finder) steps(c mapf.Cell, buffer *[5]mapf.Cell) []mapf.Cell {
	return append(append(buffer[:0], c), f.problem.Grid.Next(c)...)
}

func (f *finder) expand(i int32) {
	s := f.states[i]
	for _, to := range f.steps(s.cell, new([5]mapf.Cell)) {
		if !f.banned.allows(s.cell, to, s.time+1) {
			continue
		}
		done := int32(f.route.Advance(to, int(s.done)))
		next := state{cell: to, time: s.time + 1, done: done, parent: i, meetings: s.meetings}
		if f.others != nil {
			next.meetings += f.others.meetings(f.robot, s.cell, to, next.time)
		}
		f.reach(next, to != s.cell)
	}
}

// reach opens a state, unless it is known to be reached as soon with as few meetings.
func (f *finder) reach(s state, moved bool) {
	left := f.route.Remaining(s.cell, int(s.done))
	s.cost = s.time + int32(min(left, mapf.Unreachable))
	if int(s.cost) > min(f.rules.latest, mapf.Unreachable-1) {
		return
	}
	if left == 0 && f.route.Stay {
		// A robot parks when it arrives, never after a wait: that would hide its true cost.
		if moved && int(s.time) >= f.banned.finish {
			parked := s
			visitors, _ := f.others.visitors(f.robot, s.cell, int(s.time), f.quiet)
			parked.final = true
			parked.meetings += visitors
			f.push(parked, 0)
		}
		if int(s.time) == f.problem.Window {
			return
		}
	} else {
		s.final = left == 0 || int(s.time) == f.problem.Window
	}
	known := f.index.at(f.key(s.cell, s.done, min(s.time, f.steady)))
	if *known >= 0 {
		old := &f.states[*known]
		if old.time < s.time || old.time == s.time && (old.closed || old.meetings <= s.meetings) {
			return
		}
		if !old.closed {
			f.close(old)
		}
	}
	*known = int32(len(f.states))
	f.push(s, left+1)
}

func (f *finder) push(s state, left int) {
	cost := max(int(s.cost), f.lower)
	f.open.push(int32(len(f.states)), cost, cost, rankOf(int(s.meetings), max(0, cost-f.quiet), left))
	f.states = append(f.states, s)
}

func (f *finder) close(s *state) {
	s.closed = true
	f.open.retire(max(int(s.cost), f.lower))
}

func (f *finder) path(i int32) mapf.Path {
	path := make(mapf.Path, f.states[i].time+1)
	for ; i >= 0; i = f.states[i].parent {
		path[f.states[i].time] = f.states[i].cell
	}
	return path
}
