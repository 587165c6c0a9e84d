package search

import (
	"math/bits"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// Wave is the fast Finder. It advances the whole set of cells that the robot can
// reach, as bitboards, one time step after another, so it needs no queue and a
// crowded map costs it no more than an empty one. It then picks, among all the
// cheapest paths, the one that meets the least traffic and gets ahead soonest.
//
// The zero value is ready to use.
type Wave struct {
	table  *Table
	route  *mapf.Route
	fronts []front // for each time, one for each number of goals done
	chooser
}

// Find implements Finder.
func (w *Wave) Find(table *Table, traffic *Traffic, route *mapf.Route, buffer mapf.Path) (mapf.Path, int, bool) {
	w.table, w.route, w.nodes = table, route, w.nodes[:0]
	time, cost := w.advance(traffic)
	path := buffer[:0]
	if cost < mapf.Unreachable {
		path = w.choose(time, traffic, path)
		if time < min(cost, table.window) {
			path = route.Extend(path, table.window)
		}
	}
	for i := range w.fronts {
		w.fronts[i].clear(table.height)
	}
	w.fronts = w.fronts[:0]
	return path, cost, cost < mapf.Unreachable
}

// at returns the fronts of one time.
func (w *Wave) at(time int) []front {
	goals := len(w.route.Goals)
	return w.fronts[time*goals : (time+1)*goals]
}

// addTime appends empty fronts for one more time.
func (w *Wave) addTime() {
	for range w.route.Goals {
		w.fronts = lengthen(w.fronts)
		if f := &w.fronts[len(w.fronts)-1]; len(f.words) != len(w.table.open) {
			*f = front{words: make([]uint64, len(w.table.open)), box: emptyBox}
		}
	}
}

// advance spreads the fronts until one finishes the route or the reservations
// end. It returns that time and the least cost, and leaves in nodes the states
// in which the cheapest paths then are.
func (w *Wave) advance(traffic *Traffic) (time, cost int) {
	table, goals := w.table, w.route.Goals
	last, finish, horizon := len(goals)-1, table.finish(w.route), table.horizon()
	if traffic != nil {
		horizon = max(horizon, min(table.window, traffic.depth)) // ties are broken only where the wave has been
	}
	w.addTime()
	w.at(0)[0].add(table.bit[w.route.Start], table.height)
	for ; ; time++ {
		now := w.at(time)
		if time >= finish && now[last].has(table.bit[goals[last]]) {
			w.nodes = append(w.nodes, node{cell: goals[last], done: int32(w.route.Advance(goals[last], last)), next: -1})
			return time, time
		}
		// Goals are taken from the last to the first, so that a step finishes only one.
		for done := last - 1; done >= 0 && time > 0; done-- {
			if bit := table.bit[goals[done]]; now[done].has(bit) {
				now[done].remove(bit)
				now[done+1].add(bit, table.height)
			}
		}
		if time == horizon {
			return time, time + w.nearest(time)
		}
		if w.settled(time) || !w.step(time) {
			return time, mapf.Unreachable
		}
	}
}

// step spreads the fronts of a time into the next, and reports whether there were any.
func (w *Wave) step(time int) (alive bool) {
	w.addTime()
	now, next, gates := w.at(time), w.at(time+1), w.table.gates(time+1)
	for done := range now {
		if !now[done].empty() {
			next[done].spread(&now[done], gates, &w.table.geometry)
			alive = true
		}
	}
	return alive
}

// settled reports whether parked robots wall the robot in for ever: the table
// has stopped changing, and so have the fronts.
func (w *Wave) settled(time int) bool {
	if time <= len(w.table.steps) || w.table.window != mapf.Unbounded {
		return false
	}
	before := w.at(time - 1)
	for done, now := range w.at(time) {
		if !now.equal(&before[done]) {
			return false
		}
	}
	return true
}

// nearest puts into nodes the states of a time from which the rest of the route
// is shortest, and returns that length.
func (w *Wave) nearest(time int) int {
	best, cols := mapf.Unreachable, w.table.grid.Cols()
	fronts := w.at(time)
	for done := len(fronts) - 1; done >= 0; done-- {
		f, field := &fronts[done], w.route.Field(done)
		onGoal := w.route.Remaining(w.route.Goals[done], done)
		rest := onGoal
		if !w.route.Stay || done < len(fronts)-1 {
			rest-- // a goal under the robot takes one step, like a goal beside it
		}
		for strip := f.first; strip <= f.last && onGoal <= best; strip++ {
			for row := f.top; row <= f.bottom; row++ {
				for word := f.words[strip*w.table.height+row]; word != 0; word &= word - 1 {
					cell := mapf.Cell((row-1)*cols + strip*64 + bits.TrailingZeros64(word))
					if left := max(field.From(cell)+rest, onGoal); left <= best {
						if left < best {
							best, w.nodes = left, w.nodes[:0]
						}
						w.nodes = append(w.nodes, node{cell: cell, done: int32(done), next: -1})
					}
				}
			}
		}
	}
	return best
}
