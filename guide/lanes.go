package guide

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// Lanes returns the costs of alternating one-way lanes, the guide "lanes". It needs
// no knowledge of the tasks. A robot may go against a lane, at a price.
func Lanes(g *mapf.Grid, robots int) mapf.Costs {
	costs := Plain(g, robots)
	crowding := Crowding(g, robots)
	for c := range costs.Moves {
		costs.Moves[c][mapf.Wait] = ruleFor(crowding).wait
	}
	addLanes(g, costs.Moves, 1+3*crowding)
	return costs
}

// addLanes adds a cost to the moves that go against a lane.
func addLanes(g *mapf.Grid, moves [][5]float32, cost float32) {
	cells := g.Cells()
	freeInRow, freeInCol := make([]int, g.Rows()), make([]int, g.Cols())
	for _, c := range cells {
		row, col := g.Place(c)
		freeInRow[row]++
		freeInCol[col]++
	}
	alongRow := alternate(freeInRow, mapf.Right)
	alongCol := alternate(freeInCol, mapf.Down)
	for _, c := range cells {
		row, col := g.Place(c)
		for _, to := range g.Next(c) {
			d := g.Direction(c, to)
			if d != alongRow[row] && d != alongCol[col] && !inDeadEnd(g, c, to) {
				moves[c][d] = allowed(moves[c][d] + cost)
			}
		}
	}
}

// alternate gives each row, or each column, a direction, given its number of free cells. The streets,
// which are mostly free, take turns among themselves: so aisles alternate however many shelves lie
// between them. Any other line runs against the one before it.
func alternate(free []int, first mapf.Direction) []mapf.Direction {
	most := slices.Max(free)
	directions := make([]mapf.Direction, len(free))
	nextStreet, next := first, first
	for line := range free {
		if street := 4*free[line] >= 3*most; street {
			next = nextStreet
			nextStreet = next.Opposite()
		}
		directions[line] = next
		next = next.Opposite()
	}
	return directions
}

// addKeepRight adds a cost to the moves that keep to the left of a passage, that is, that have
// a wall close on their left and none as close on their right. Unlike alternating
// lanes, those of this rule never have to cross where a passage bends.
func addKeepRight(g *mapf.Grid, moves [][5]float32, cost float32) {
	const sight = 3
	room := func(c mapf.Cell, side mapf.Direction) (cells int) {
		for c = g.Step(c, side); cells < sight && g.Free(c); c = g.Step(c, side) {
			cells++
		}
		return cells
	}
	for _, c := range g.Cells() {
		for _, to := range g.Next(c) {
			d := g.Direction(c, to)
			right := (d + 1) % 4
			onLeft := min(room(c, right.Opposite()), room(to, right.Opposite()))
			onRight := min(room(c, right), room(to, right))
			if onLeft < onRight && !inDeadEnd(g, c, to) {
				moves[c][d] = allowed(moves[c][d] + cost)
			}
		}
	}
}
