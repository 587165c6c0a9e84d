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
	used   int     // of the fronts; the others are empty
	legs   []leg   // for each number of goals done, all of them included
	chooser
}

// Find implements Finder.
func (w *Wave) Find(table *Table, traffic *Traffic, route *mapf.Route, buffer mapf.Path) (mapf.Path, int, bool) {
	if w.table != nil && len(w.table.open) != len(table.open) {
		w.fronts = nil // they have the size of another map
	}
	w.table = table
	w.route = route
	w.legs = appendLegs(w.legs[:0], route)
	w.nodes = w.nodes[:0]
	w.used = 0

	time, cost := w.advance(traffic)
	path := buffer[:0]
	if cost < mapf.Unreachable {
		path = w.choose(time, traffic, path)
		if time < min(cost, table.window) {
			path = route.Extend(path, table.window)
		}
	}
	for i := range w.used {
		w.fronts[i].clear(table.height)
	}
	return path, cost, cost < mapf.Unreachable
}

// at returns the fronts of one time.
func (w *Wave) at(time int) []front {
	goals := len(w.route.Goals)
	return w.fronts[time*goals : (time+1)*goals]
}

// addTime appends empty fronts for one more time.
func (w *Wave) addTime() {
	w.used += len(w.route.Goals)
	for len(w.fronts) < w.used {
		w.fronts = append(w.fronts, front{words: make([]uint64, len(w.table.open)), box: emptyBox})
	}
}

// advance spreads the fronts until one finishes the route or the reservations
// end. It returns that time and the least cost, and leaves in nodes the states
// in which the cheapest paths then are.
func (w *Wave) advance(traffic *Traffic) (time, cost int) {
	table, goals := w.table, w.route.Goals
	last := len(goals) - 1
	finish := table.earliestFinish(w.route)
	horizon := table.horizon()
	if traffic != nil {
		horizon = max(horizon, min(table.window, traffic.depth)) // ties are broken only where the wave has been
	}
	w.addTime()
	w.at(0)[0].add(table.bit[w.route.Start], table.height)
	for ; ; time++ {
		now := w.at(time)
		if time >= finish && now[last].has(table.bit[goals[last]]) {
			w.nodes = append(w.nodes, node{cell: goals[last], done: int32(w.route.Advance(goals[last], last))})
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
		if w.settled(time) {
			return time, mapf.Unreachable
		}
		alive := w.step(time)
		if !alive {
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
// is shortest, and returns that length. Most robots are hardly delayed, so it
// first looks only where a small delay would leave them.
func (w *Wave) nearest(time int) int {
	const smallDelay = 5
	undelayed := max(w.route.Length()-time, 0)
	best := w.nearestWithin(time, undelayed+smallDelay)
	if len(w.nodes) > 0 {
		return best
	}
	return w.nearestWithin(time, mapf.Unreachable)
}

// nearestWithin is nearest among the states from which at most best steps remain.
func (w *Wave) nearestWithin(time, best int) int {
	fronts := w.at(time)
	for done := len(fronts) - 1; done >= 0; done-- {
		f := &fronts[done]
		for strip := f.first; strip <= f.last; strip++ {
			best = w.nearestInStrip(f, done, strip, best)
		}
	}
	return best
}

// nearestInStrip is nearestWithin for one strip of a front. No way is shorter than
// the Manhattan distance, so it looks only in a diamond round the next goal.
func (w *Wave) nearestInStrip(f *front, done, strip, best int) int {
	g, leg := w.table.grid, &w.legs[done]
	goalRow, goalCol := g.Place(w.route.Goals[done])
	goalPlace := goalCol - 64*strip
	rows := f.words[strip*w.table.height+1:] // by row of the map, which is one less than the row of the box
	for row := max(f.top-1, goalRow-(best-leg.rest)); row < f.bottom; row++ {
		radius := best - leg.rest
		if row > goalRow+radius {
			break
		}
		aside := radius - max(row-goalRow, goalRow-row)
		cells := rows[row] & placesBetween(goalPlace-aside, goalPlace+aside)
		for ; cells != 0; cells = withoutLowest(cells) {
			cell := g.At(row, 64*strip+bits.TrailingZeros64(cells))
			remaining := leg.remaining(leg.field.From(cell))
			if remaining > best {
				continue
			}
			if remaining < best {
				best = remaining
				w.nodes = w.nodes[:0]
			}
			w.nodes = append(w.nodes, node{cell: cell, done: int32(done)})
		}
	}
	return best
}
