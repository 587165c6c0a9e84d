package untangle

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

const (
	// queueRadius is the distance from a mouth at which robots look for a bay, a cell on which to wait.
	queueRadius = 8
	// bayReach is the number of cells among which a robot looks for a bay.
	bayReach = 160
	// horizon is how many steps before it comes to a queue a robot is told to wait there.
	horizon = 20
)

// hold keeps robot i out of the aisles to which it is not admitted, and takes it out of one if it rests there.
func (u *Untangler) hold(i int32, bays map[mapf.Cell]bool) {
	route := &u.given.Routes[i]
	if route.Idle {
		if u.gateOf(route.Start) != nil {
			u.wait(i, nil, route.Start, bays)
		}
		return
	}
	from, steps := route.Start, 0
	for k, goal := range route.Goals {
		gate := u.gateOf(goal)
		if gate != nil && (k > 0 || !slices.Contains(gate.Admitted, i)) {
			if stop := u.queueEnd(route.Field(k), from, gate, steps); stop != mapf.NoCell {
				u.wait(i, route.Goals[:k], stop, bays)
			}
			return
		}
		steps += route.Field(k).From(from)
		from = goal
	}
}

// showOut gives a robot that is leaving an aisle with a gate the cell in front of it as its first goal.
// That is on its way anyhow, but a solver that prefers robots with near goals then lets it out.
func (u *Untangler) showOut(i int32) {
	route := &u.routes[i]
	gate := u.gateOf(route.Start)
	if gate == nil || u.gateOf(route.Goals[0]) == gate {
		return
	}
	if wayOut := u.deadEnds.WayOut(gate.Mouth); route.Goals[0] != wayOut {
		u.reroute(i, append([]mapf.Cell{wayOut}, route.Goals...))
	}
}

// queueEnd returns the cell at which a robot, on its way from a cell to a goal behind a gate, comes
// near the mouth. That is mapf.NoCell if, after the steps that it has taken before, it is a long way off.
func (u *Untangler) queueEnd(goal *mapf.Field, from mapf.Cell, gate *Gate, steps int) mapf.Cell {
	if u.deadEnds.Mouth(from) == gate.Mouth {
		return gate.Mouth
	}
	if goal.From(from) == mapf.Unreachable {
		return mapf.NoCell
	}
	for ; steps <= max(horizon, u.given.Period); steps++ {
		near := u.grid.Manhattan(from, gate.Mouth) <= queueRadius // spares a look at a far part of the table
		if near && goal.From(from)-goal.From(gate.Mouth) <= queueRadius {
			return from
		}
		from = nearer(u.grid, goal, from)
	}
	return mapf.NoCell
}

// wait sends robot i through some goals, and then to a bay near a cell.
func (u *Untangler) wait(i int32, goals []mapf.Cell, near mapf.Cell, bays map[mapf.Cell]bool) {
	bay := u.freeBay(i, near, bays)
	if bay == mapf.NoCell {
		return
	}
	bays[bay] = true
	u.reroute(i, append(slices.Clone(goals), bay))
	route := &u.routes[i]
	route.Idle = route.Goals[0] == bay && u.deadEnds.Depth(route.Start) == 0
}

// freeBay returns the bay nearest to a cell that robot i can have, or mapf.NoCell.
func (u *Untangler) freeBay(i int32, near mapf.Cell, taken map[mapf.Cell]bool) mapf.Cell {
	if wayOut := u.deadEnds.WayOut(near); wayOut != mapf.NoCell {
		near = wayOut
	}
	free := func(c mapf.Cell) bool {
		robot, occupied := u.robotOn[c]
		return !taken[c] && (!occupied || robot == i) && u.isBay(c)
	}
	if free(near) {
		return near
	}
	outside := func(c mapf.Cell) bool { return u.deadEnds.Depth(c) == 0 }
	cells := spread(u.grid, []mapf.Cell{near}, bayReach, outside)
	if k := slices.IndexFunc(cells, free); k >= 0 {
		return cells[k]
	}
	return mapf.NoCell
}

// isBay reports whether a robot can wait on a cell and leave a way round it. Bays are
// in every second row and column, so that there are lanes between them.
func (u *Untangler) isBay(c mapf.Cell) bool {
	row, col := u.grid.Place(c)
	if row%2 != 0 || col%2 != 0 || len(u.grid.Next(c)) < 3 || len(u.grid.Prev(c)) < 3 {
		return false
	}
	narrow := func(next mapf.Cell) bool { return u.deadEnds.Depth(next) > 0 }
	return !slices.ContainsFunc(u.grid.Next(c), narrow)
}

// reroute gives robot i other goals, on the last of which it stays. A pinned robot keeps its route.
func (u *Untangler) reroute(i int32, goals []mapf.Cell) {
	old := &u.routes[i]
	if old.Pinned != nil {
		return
	}
	route := mapf.Route{Facing: old.Facing, Reach: old.Reach}
	route.Set(u.grid, old.Start, goals)
	stay := u.given.Period + 1 - route.Length() // a route is longer than the period
	if stay > 0 {
		route.Set(u.grid, old.Start, append(goals, slices.Repeat(goals[len(goals)-1:], stay)...))
	}
	if route.Length() >= mapf.Unreachable {
		return // one-way edges are in the way
	}
	*old = route
	u.steered[i] = true
}
