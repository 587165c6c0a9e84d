package search

import (
	"math"
	"math/bits"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

const (
	// maxSoftCost bounds the soft cost of one step.
	maxSoftCost = 256 * mapf.CostUnit
	// longWait is how long a search goes on in a table that has stopped changing, before it gives up waiting.
	longWait = 256
)

// weighted is the Finder under a guide: A* in space and time. It runs on detours, the guide's reduced
// costs, so its heuristic is in the cost of each step, and a step along the cheapest way is free.
// It finds the path whose discounted detours and soft costs have the least sum.
//
// If robots have to turn, a state also has a bearing: see turning.go.
type weighted struct {
	guide *mapf.Guide
	bound int // if positive, the sum at which the next search gives up

	table   *Table
	legs    []weightedLeg // for each number of goals done, short of all
	offsets [8]mapf.Cell  // what each step adds to a cell; 8 spares a bounds check
	horizon int           // the time at which the search ends
	// moments has what the step that ends at each time needs. Later times use the last.
	moments []moment

	queue bucketQueue
	// closed has a bitboard for each moment, leg and bearing: the states that have been expanded.
	closed   []uint64
	marked   []int // the words of closed that are not zero
	bearings int   // that a state can have
}

type weightedLeg struct {
	potential *mapf.Potential // nil while the robot roams
	finish    mapf.Cell       // the goal that ends the leg, or NoCell if the robot parks there
}

type moment struct {
	gates     []gate
	tallies   []tally // nil if there is no traffic
	discounts mapf.Discounts
}

// met counts the expected robots that a step runs into.
func (m *moment) met(from, to mapf.Cell, step uint) int {
	return m.tallies[to].robots() + m.tallies[from].oncoming(step)
}

// Find implements Finder.
func (w *weighted) Find(table *Table, traffic *Traffic, route *mapf.Route, buffer mapf.Path) (mapf.Path, int, bool) {
	w.begin(table, traffic, route)
	end := w.search(traffic, route)
	if end == noState {
		return buffer[:0], mapf.Unreachable, false
	}
	path := w.pathTo(end, buffer)
	if len(path) <= table.window && int(w.queue.states[end].done) < len(route.Goals) {
		path = w.guide.Extend(route, path, table.window)
	}
	if route.Roams {
		path = mapf.Pad(path, table.window)
	}
	return path, w.guide.LeastCost(route) + w.guide.Delay(route, path), true
}

func (w *weighted) begin(table *Table, traffic *Traffic, route *mapf.Route) {
	w.table = table
	toward, start := w.guide.Toward, state{cell: route.Start, stage: stage{bearing: mapf.AnyFacing}}
	w.bearings = 1
	if w.guide.Turns() {
		toward, start.bearing = w.guide.TowardTurning, route.Facing.Bearing()
		w.bearings = bearings
	}
	w.legs = w.legs[:0]
	for done, goal := range route.Goals {
		leg := weightedLeg{potential: toward(goal), finish: goal}
		if parks := route.Advance(goal, done) == done; parks {
			leg.finish = mapf.NoCell
		}
		w.legs = append(w.legs, leg)
	}
	if route.Roams {
		w.legs = append(w.legs, weightedLeg{finish: mapf.NoCell})
	}
	cols := mapf.Cell(table.grid.Cols())
	w.offsets = [8]mapf.Cell{mapf.Up: -cols, mapf.Right: 1, mapf.Down: cols, mapf.Left: -1}

	steady := len(table.steps) // from then on nothing changes
	w.horizon = table.horizon()
	if traffic != nil {
		steady = max(steady, traffic.depth+1)
		w.horizon = max(w.horizon, min(table.window, traffic.depth))
	}
	lastMoment := w.horizon
	if lastMoment > steady+longWait {
		lastMoment = steady
	}
	w.moments = slices.Grow(w.moments[:0], lastMoment+1)[:lastMoment+1]
	for time := range w.moments {
		m := &w.moments[time]
		m.gates, m.tallies, m.discounts = table.gates(time), traffic.at(time), w.guide.Discounts(time)
	}

	for _, word := range w.marked {
		w.closed[word] = 0
	}
	w.marked = w.marked[:0]
	if words := len(w.moments) * len(w.legs) * w.bearings * len(table.open); words > len(w.closed) {
		w.closed = make([]uint64, words)
	}
	w.queue.reset(start)
}

// search returns the state in which the cheapest path ends, or noState.
func (w *weighted) search(traffic *Traffic, route *mapf.Route) int32 {
	lastLeg, lastMoment := len(w.legs)-1, len(w.moments)-1
	parksFrom := mapf.Unbounded
	if route.Stay {
		parksFrom = w.table.earliestFinish(route)
	}
	bound := math.MaxInt
	if w.bound > 0 {
		bound, w.bound = w.bound, 0
	}
	var halvings uint8
	if traffic != nil {
		halvings = traffic.Halvings
	}
	for {
		i := w.queue.take()
		if i == noState || w.queue.least >= bound {
			return noState
		}
		s := w.queue.states[i]
		time, done := int(s.time), int(s.done)
		if time == w.horizon || done > lastLeg {
			return i
		}
		if parks := time >= parksFrom && done == lastLeg && s.cell == route.Goals[lastLeg]; parks {
			return i
		}
		word, mask := w.table.locate(s.cell)
		board := (min(time, lastMoment)*len(w.legs)+done)*w.bearings + numberOf(s.bearing)
		at := board*len(w.table.open) + int(word)
		if w.closed[at]&mask != 0 {
			continue
		}
		w.closed[at] |= mask
		w.marked = append(w.marked, at)
		next := &w.moments[min(time+1, lastMoment)]
		switch {
		case w.legs[done].potential == nil:
			w.expandRoaming(i, next, halvings, route.Idle)
		case w.guide.Turns():
			w.expandTurning(i, next, halvings)
		default:
			w.expand(i, next, halvings)
		}
	}
}

// expand adds to the queue the states that the step of a moment leads to from state i.
func (w *weighted) expand(i int32, m *moment, halvings uint8) {
	s := w.queue.states[i]
	leg, tolls := w.legs[s.done], &w.guide.Tolls()[s.cell]
	meeting := int(m.discounts.Meeting(uint32(tolls.Meeting)) >> halvings)
	if s.cell == leg.finish {
		// The wait that finishes a goal under the robot is no detour. At a price it would be put off for ever.
		free := *tolls
		free.Moves[mapf.Wait] = 0
		tolls = &free
	}
	w.queue.makeRoom()
	for steps := w.table.stepsFrom(s.cell, m.gates); steps != 0; steps = withoutLowest(steps) {
		step := uint(bits.TrailingZeros(steps))
		to := s.cell + w.offsets[step&7]
		detour := leg.potential.Detour(s.cell, to, tolls.Moves[step])
		if detour >= mapf.NoWay {
			continue
		}
		cost := w.queue.least + int(m.discounts.Move(detour))
		if m.tallies != nil {
			cost += min(meeting*m.met(s.cell, to, step), maxSoftCost)
		}
		next := stage{time: s.time + 1, done: s.done + uint16(oneIf(to == leg.finish)), bearing: mapf.AnyFacing}
		w.queue.add(state{cell: to, stage: next, parent: i}, cost)
	}
}

// expandRoaming is expand after the last goal. Apart from soft costs, it only breaks
// ties: an idle robot rather stays, and one that will get another task rather drives on.
func (w *weighted) expandRoaming(i int32, m *moment, halvings uint8, idle bool) {
	s := w.queue.states[i]
	meeting := int(m.discounts.Meeting(uint32(w.guide.Tolls()[s.cell].Meeting)) >> halvings)
	w.queue.makeRoom()
	for steps := w.table.stepsFrom(s.cell, m.gates) & stepsOf(s.bearing); steps != 0; steps = withoutLowest(steps) {
		step := uint(bits.TrailingZeros(steps))
		to, waits := s.cell+w.offsets[step&7], step == waitStep
		cost := w.queue.least + oneIf(waits != idle)
		if m.tallies != nil {
			cost += min(meeting*m.met(s.cell, to, step), maxSoftCost)
		}
		next := stage{time: s.time + 1, done: s.done, bearing: mapf.AnyFacing}
		if w.guide.Turns() {
			next.bearing = after(s.bearing, step)
		}
		w.queue.add(state{cell: to, stage: next, parent: i}, cost)
	}
}

func (w *weighted) pathTo(end int32, buffer mapf.Path) mapf.Path {
	states := w.queue.states
	length := int(states[end].time) + 1
	path := slices.Grow(buffer[:0], length)[:length]
	for i := end; i != noState; i = states[i].parent {
		path[states[i].time] = states[i].cell
	}
	return path
}
