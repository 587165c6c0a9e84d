package search

import (
	"container/heap"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// SIPP is Safe Interval Path Planning (Phillips and Likhachev, 2011) with the
// goal labels of RHCR's Algorithm 1. It ignores traffic.
//
// The zero value is ready to use.
type SIPP struct {
	table    *Table
	route    *mapf.Route
	horizon  int
	visits   []visit
	open     openList
	earliest map[safeState]int // arrival
}

// safeState is a cell during one of its safe intervals, named by the interval's end.
type safeState struct {
	cell        mapf.Cell
	until, done int
}

// visit is the arrival in a safeState at some time.
type visit struct {
	safeState
	time   int
	parent int // an index of SIPP.visits, or -1 for the start
}

// Find implements Finder.
func (s *SIPP) Find(table *Table, _ *Traffic, route *mapf.Route, buffer mapf.Path) (mapf.Path, int, bool) {
	s.table = table
	s.route = route
	s.horizon = table.horizon()
	s.visits = s.visits[:0]
	s.open = s.open[:0]
	if s.earliest == nil {
		s.earliest = map[safeState]int{}
	}
	clear(s.earliest)

	finish := table.earliestFinish(route)
	start := safeState{cell: route.Start, until: s.safeUntil(route.Start, 0)}
	s.push(visit{safeState: start, parent: -1})
	for len(s.open) > 0 {
		top := heap.Pop(&s.open).(entry)
		v := s.visits[top.visit]
		finished := top.cost == v.time && v.time >= finish
		if finished || v.time == s.horizon {
			return route.Extend(s.path(top.visit, buffer), table.window), top.cost, true
		}
		if v.time == s.earliest[v.safeState] {
			s.expand(v, top.visit)
		}
	}
	return buffer[:0], mapf.Unreachable, false
}

// safeUntil returns the end of the safe interval in which a robot is on c at a time.
func (s *SIPP) safeUntil(c mapf.Cell, time int) int {
	for ; time < s.horizon && s.table.Allows(c, c, time+1); time++ {
		if time >= len(s.table.steps) {
			return s.horizon // the table no longer changes
		}
	}
	return time
}

// expand pushes the successors of v, which is the visit of an index.
func (s *SIPP) expand(v visit, index int) {
	// Waiting is a step of its own only where it finishes a goal, or ends the window.
	done := s.route.Advance(v.cell, v.done)
	if done != v.done && v.time < v.until {
		state := safeState{cell: v.cell, until: v.until, done: done}
		s.push(visit{safeState: state, time: v.time + 1, parent: index})
	} else if done == v.done && v.until == s.horizon && s.horizon != mapf.Unbounded {
		s.enqueue(visit{safeState: v.safeState, time: s.horizon, parent: index})
	}

	// Enter each safe interval of each neighbour as early as possible. Once the
	// table has stopped changing, to leave later gains nothing.
	lastDeparture := min(v.until, s.horizon-1, max(v.time, len(s.table.steps)))
	lastArrival := lastDeparture + 1
	for _, to := range s.table.grid.Next(v.cell) {
		for time := v.time + 1; time <= lastArrival; time++ {
			if !s.table.Allows(v.cell, to, time) {
				continue
			}
			state := safeState{cell: to, until: s.safeUntil(to, time), done: s.route.Advance(to, v.done)}
			s.push(visit{safeState: state, time: time, parent: index})
			time = min(state.until, lastArrival) // on to the next interval
		}
	}
}

// push enqueues a visit unless its state has been reached as early.
func (s *SIPP) push(v visit) {
	if time, seen := s.earliest[v.safeState]; !seen || v.time < time {
		s.earliest[v.safeState] = v.time
		s.enqueue(v)
	}
}

func (s *SIPP) enqueue(v visit) {
	if cost := v.time + s.route.Remaining(v.cell, v.done); cost < mapf.Unreachable {
		s.visits = append(s.visits, v)
		heap.Push(&s.open, entry{cost: cost, time: v.time, visit: len(s.visits) - 1})
	}
}

// path returns the way to a visit, with the waits between its moves filled in.
func (s *SIPP) path(index int, buffer mapf.Path) mapf.Path {
	end := s.visits[index].time
	path := slices.Grow(buffer[:0], end+1)[:end+1]
	for ; index >= 0; index = s.visits[index].parent {
		for v := s.visits[index]; end >= v.time; end-- {
			path[end] = v.cell
		}
	}
	return path
}

// entry is a visit in the open list, with the least cost of a path through it.
type entry struct{ cost, time, visit int }

// openList is a heap of the cheapest entries first, and among those the deepest.
type openList []entry

func (l openList) Len() int      { return len(l) }
func (l openList) Swap(i, j int) { l[i], l[j] = l[j], l[i] }
func (l openList) Less(i, j int) bool {
	return l[i].cost < l[j].cost || l[i].cost == l[j].cost && l[i].time > l[j].time
}
func (l *openList) Push(e any) { *l = append(*l, e.(entry)) }
func (l *openList) Pop() any {
	e := (*l)[len(*l)-1]
	*l = (*l)[:len(*l)-1]
	return e
}
