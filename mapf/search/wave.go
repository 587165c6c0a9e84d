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

// leg is what the inner loops need of a route while some number of its goals are done.
type leg struct {
	field        *mapf.Field
	rest, onGoal int       // see remaining
	from, ends   mapf.Cell // the goals on which the leg begins and ends, or NoCell
}

// remaining is mapf.Route.Remaining, given the distance to the leg's goal.
func (l *leg) remaining(distance int) int { return max(distance+l.rest, l.onGoal) }

func (w *Wave) setRoute(route *mapf.Route) {
	w.route, w.legs = route, w.legs[:0]
	from := mapf.NoCell
	for done, goal := range route.Goals {
		onGoal := route.Remaining(goal, done)
		if route.Advance(goal, done) == done { // the robot parks there
			w.legs = append(w.legs, leg{route.Field(done), 0, 0, from, mapf.NoCell})
			return
		}
		w.legs, from = append(w.legs, leg{route.Field(done), onGoal - 1, onGoal, from, goal}), goal
	}
	w.legs = append(w.legs, leg{route.Field(len(route.Goals)), 0, 0, from, from})
}

// Find implements Finder.
func (w *Wave) Find(table *Table, traffic *Traffic, route *mapf.Route, buffer mapf.Path) (mapf.Path, int, bool) {
	if w.table != nil && len(w.table.open) != len(table.open) {
		w.fronts = nil
	}
	w.table, w.nodes, w.used = table, w.nodes[:0], 0
	w.setRoute(route)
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
	for w.used += len(w.route.Goals); len(w.fronts) < w.used; {
		w.fronts = append(w.fronts, front{words: make([]uint64, len(w.table.open)), box: emptyBox})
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
// is shortest, and returns that length. Most robots are hardly delayed, so it
// first looks only where a small delay would leave them.
func (w *Wave) nearest(time int) int {
	const smallDelay = 5
	if best := w.nearestWithin(time, max(w.route.Length()-time, 0)+smallDelay); len(w.nodes) > 0 {
		return best
	}
	return w.nearestWithin(time, mapf.Unreachable)
}

func (w *Wave) nearestWithin(time, best int) int {
	g, fronts := w.table.grid, w.at(time)
	for done := len(fronts) - 1; done >= 0; done-- {
		f, leg := &fronts[done], &w.legs[done]
		goalRow, goalCol := g.Place(w.route.Goals[done])
		for strip := f.first; strip <= f.last; strip++ {
			for row := max(f.top-1, goalRow-(best-leg.rest)); row < f.bottom && row-goalRow <= best-leg.rest; row++ {
				// No way is shorter than the Manhattan distance.
				aside, middle := best-leg.rest-max(row-goalRow, goalRow-row), goalCol-strip*64
				word := f.words[strip*w.table.height+row+1] & below(middle+aside+1) &^ below(middle-aside)
				for ; word != 0; word &= word - 1 {
					cell := g.At(row, strip*64+bits.TrailingZeros64(word))
					if left := leg.remaining(leg.field.From(cell)); left <= best {
						if left < best {
							best, w.nodes = left, w.nodes[:0]
						}
						w.nodes = append(w.nodes, node{cell: cell, done: int32(done)})
					}
				}
			}
		}
	}
	return best
}

// below returns the bits below place n.
func below(n int) uint64 { return 1<<max(n, 0) - 1 }
