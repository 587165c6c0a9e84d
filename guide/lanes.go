package guide

import "github.com/rlrhpp/rlrhpp/mapf"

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

// addLanes adds a cost to the moves that go against a lane. The lanes run right
// in even rows and left in odd ones, and down in even columns and up in odd ones.
func addLanes(g *mapf.Grid, moves [][5]float32, cost float32) {
	for c := range mapf.Cell(g.Size()) {
		row, col := g.Place(c)
		alongRow := [2]mapf.Direction{mapf.Right, mapf.Left}[row%2]
		alongCol := [2]mapf.Direction{mapf.Down, mapf.Up}[col%2]
		for _, to := range g.Next(c) {
			d := g.Direction(c, to)
			if d != alongRow && d != alongCol && !inDeadEnd(g, c, to) {
				moves[c][d] = allowed(moves[c][d] + cost)
			}
		}
	}
}
