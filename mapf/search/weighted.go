package search

import (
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
type weighted struct {
	guide *mapf.Guide

	table      *Table
	traffic    *Traffic
	route      *mapf.Route
	potentials []*mapf.Potential // for each goal
	offsets    [8]mapf.Cell      // what each step adds to a cell; 8 spares a bounds check
	horizon    int               // the time at which the search ends
	lastTime   int               // later times share this one's bitboards in closed

	queue bucketQueue
	// closed has a bitboard for each time and number of goals done: the states that have been expanded.
	closed []uint64
	marked []int // the words of closed that are not zero
}

// Find implements Finder.
func (w *weighted) Find(table *Table, traffic *Traffic, route *mapf.Route, buffer mapf.Path) (mapf.Path, int, bool) {
	w.begin(table, traffic, route)
	end := w.search()
	if end == noState {
		return buffer[:0], mapf.Unreachable, false
	}
	path := w.pathTo(end, buffer)
	if len(path) <= table.window && int(w.queue.states[end].done) < len(route.Goals) {
		path = w.guide.Extend(route, path, table.window)
	}
	return path, w.guide.LeastCost(route) + w.guide.Delay(route, path), true
}

func (w *weighted) begin(table *Table, traffic *Traffic, route *mapf.Route) {
	w.table, w.traffic, w.route = table, traffic, route
	w.potentials = w.potentials[:0]
	for _, goal := range route.Goals {
		w.potentials = append(w.potentials, w.guide.Toward(goal))
	}
	cols := mapf.Cell(table.grid.Cols())
	w.offsets = [8]mapf.Cell{mapf.Up: -cols, mapf.Right: 1, mapf.Down: cols, mapf.Left: -1}

	steady := len(table.steps) // from then on nothing changes
	w.horizon = table.horizon()
	if traffic != nil {
		steady = max(steady, traffic.depth)
		w.horizon = max(w.horizon, min(table.window, traffic.depth))
	}
	w.lastTime = w.horizon
	if w.horizon > steady+longWait {
		w.lastTime = steady + 1
	}

	for _, word := range w.marked {
		w.closed[word] = 0
	}
	w.marked = w.marked[:0]
	if words := w.layer(w.lastTime, len(route.Goals)); words > len(w.closed) {
		w.closed = make([]uint64, words)
	}
	w.queue.reset(state{cell: route.Start})
}

// layer returns where the bitboard of a time and a number of goals done begins in closed.
func (w *weighted) layer(time, done int) int {
	return (min(time, w.lastTime)*len(w.potentials) + done) * len(w.table.open)
}

// search returns the state in which the cheapest path ends, or noState.
func (w *weighted) search() int32 {
	goals := w.route.Goals
	last, parksFrom := len(goals)-1, mapf.Unbounded
	if w.route.Stay {
		parksFrom = w.table.earliestFinish(w.route)
	}
	for {
		i := w.queue.take()
		if i == noState {
			return noState
		}
		s := w.queue.states[i]
		time, done := int(s.time), int(s.done)
		parks := time >= parksFrom && done == last && s.cell == goals[last]
		if time == w.horizon || done > last || parks {
			return i
		}
		word, mask := w.table.locate(s.cell)
		if at := w.layer(time, done) + int(word); w.closed[at]&mask == 0 {
			w.closed[at] |= mask
			w.marked = append(w.marked, at)
			w.expand(i)
		}
	}
}

// expand adds to the queue the states that one step leads to from state i.
func (w *weighted) expand(i int32) {
	s := w.queue.states[i]
	time, done := int(s.time)+1, int(s.done)
	potential, tolls, discounts := w.potentials[done], &w.guide.Tolls()[s.cell], w.guide.Discounts(time)
	tallies := w.traffic.at(time)
	meeting := int(discounts.Meeting(uint32(tolls.Meeting)))
	if w.traffic != nil {
		meeting >>= w.traffic.Halvings
	}
	finishes := mapf.NoCell // the cell on which a step finishes a goal
	if goal := w.route.Goals[done]; w.route.Advance(goal, done) > done {
		finishes = goal
	}
	if s.cell == finishes {
		// The wait that finishes a goal under the robot is no detour. At a price it would be put off for ever.
		free := *tolls
		free.Moves[mapf.Wait] = 0
		tolls = &free
	}

	w.queue.makeRoom()
	for steps := w.table.stepsFrom(s.cell, time); steps != 0; steps = withoutLowest(steps) {
		step := uint(bits.TrailingZeros(steps))
		to := s.cell + w.offsets[step&7]
		detour := potential.Detour(s.cell, to, tolls.Moves[step])
		if detour >= mapf.NoWay {
			continue
		}
		cost := w.queue.least + int(discounts.Move(detour))
		if tallies != nil {
			cost += min(meeting*(tallies[to].robots()+tallies[s.cell].oncoming(step)), maxSoftCost)
		}
		w.queue.add(state{cell: to, time: int32(time), done: s.done + int32(oneIf(to == finishes)), parent: i}, cost)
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
