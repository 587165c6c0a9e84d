package cbs

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// narrow reports whether a cell is part of a corridor. Corridors with one-way edges are left to plain splits.
func narrow(g *mapf.Grid, c mapf.Cell) bool { return !g.OneWay() && len(g.Next(c)) == 2 }

// meetInCorridor reports whether two robots meet in a corridor.
func (t *tree) meetInCorridor(a, b *plan, c conflict) bool {
	g := t.finder.problem.Grid
	return narrow(g, a.path[c.time]) || narrow(g, b.path[c.time])
}

// corridorThrough returns in order the narrow cells round c, and the cell beyond
// each end. It is nil if they form a ring.
func corridorThrough(g *mapf.Grid, c mapf.Cell) []mapf.Cell {
	cells := []mapf.Cell{c}
	for _, next := range g.Next(c) {
		slices.Reverse(cells)
		from := c
		for {
			if next == cells[0] {
				return nil
			}
			cells = append(cells, next)
			if !narrow(g, next) {
				break
			}
			from, next = next, onward(g, from, next)
		}
	}
	return cells
}

// onward returns the neighbour of a narrow cell that a robot did not come from.
func onward(g *mapf.Grid, from, at mapf.Cell) mapf.Cell {
	ways := g.Next(at)
	if ways[0] == from {
		return ways[1]
	}
	return ways[0]
}

// splitCorridor resolves two robots that cross a corridor in opposite
// directions. One must let the other out first, so it cannot be at its own exit
// before the other's earliest exit plus the corridor's length, unless by a way round.
func (t *tree) splitCorridor(a, b *plan, time int) (branches [2]branch, ok bool) {
	g := t.finder.problem.Grid
	inside := a.path[time]
	if !narrow(g, inside) {
		inside = b.path[time]
	}
	cells := corridorThrough(g, inside)
	if cells == nil {
		return branches, false
	}
	length := len(cells) - 1
	leaves := func(p *plan) int { // the steps until the robot is on the last cell, or -1
		return slices.IndexFunc(p.path[time:], func(c mapf.Cell) bool { return c == cells[length] })
	}
	if leaves(a) < 0 || leaves(b) >= 0 && leaves(b) < leaves(a) {
		a, b = b, a
	}
	// Now a heads for the last cell, and b for the first. Robots that start inside must face each other.
	startA, startB := slices.Index(cells, a.path[0]), slices.Index(cells, b.path[0])
	plans := [2]*plan{a, b}
	exits := [2]mapf.Cell{cells[length], cells[0]}
	doors := [2]mapf.Cell{cells[length-1], cells[1]} // the narrow cells before the exits
	arrivals := [2]int{slices.Index(a.path, exits[0]), slices.Index(b.path, exits[1])}
	if min(arrivals[0], arrivals[1]) <= 0 || startB >= 0 && startA > startB {
		return branches, false
	}

	var soonest [2]int
	for i, p := range plans {
		soonest[i] = t.soonest(p, exits[i], arrivals[i])
	}
	for i, p := range plans {
		last := min(soonest[1-i]+length, t.finder.problem.Window)
		if arrivals[i] <= last {
			shutDoor := ban{from: doors[i], to: exits[i], last: mapf.Unbounded}
			last = t.soonest(p, exits[i], last+1, shutDoor) - 1
		}
		if arrivals[i] > last {
			return branches, false
		}
		branches[i] = branch{robot: p.robot, rules: p.rules.with(banCell(exits[i], 0, last))}
	}
	return branches, true
}

// soonest returns the earliest time, up to limit, at which a robot could be on
// a cell under its rules and some more bans.
func (t *tree) soonest(p *plan, cell mapf.Cell, limit int, bans ...ban) int {
	if t.stopped() {
		return 0
	}
	route := mapf.NewRoute(t.finder.problem.Grid, p.path[0], cell)
	stricter := &rules{parent: p.rules, bans: bans, latest: limit - 1}
	found := t.finder.find(query{route: &route, rules: stricter, margin: margin{factor: 1}})
	if found == nil {
		return limit
	}
	return found.cost
}
