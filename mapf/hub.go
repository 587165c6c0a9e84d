package mapf

import "slices"

// On a large map a table takes milliseconds, and a huge fleet needs dozens of new ones in a
// step. But from afar the ways to neighbouring goals are the same. So a robot drives towards a hub near
// its goal, whose table serves many goals, until it is inside a small table of the goal itself.
const (
	// hubbedCells is the number of free cells from which a map has hubs.
	hubbedCells = 10_000
	// hubSteps is the most steps from a goal to its hub.
	hubSteps = 5
	// nearSteps is the distance from which a robot leaves the hub's table, if the small one has its cell.
	nearSteps = 32
	// nearPoses is the number of poses in a small table: those with the cheapest ways.
	nearPoses = 8000
	// nearBudget bounds the bytes of the small tables, which are stored as whole ones.
	nearBudget = 800 << 20
)

// Approach is Toward, or TowardTurning if the guide Turns, for a robot on a cell that is some steps from the goal.
// On a large map it is much quicker, but the potential holds only around that cell, and far from the goal it
// may lead a few steps aside.
func (g *Guide) Approach(goal, from Cell, steps int) *Potential {
	toward, hubOf := g.Toward, g.grid.hubOf()
	if g.Turns() {
		toward = g.TowardTurning
	}
	switch {
	case hubOf == nil:
		return toward(goal)
	case steps > nearSteps:
		return toward(hubOf[goal])
	case !g.Turns(): // a whole table over cells is cheap enough
		return toward(goal)
	}
	near, pose := g.towardNear(goal), g.Pose(from, Up)
	switch {
	case !slices.Contains(near.costs[pose:pose+4], NoWay):
		return near
	case steps <= 2*hubSteps: // the hub may be behind it
		return toward(goal)
	}
	return toward(hubOf[goal])
}

// Hubs returns the cells towards which Guide.Approach leads robots from afar. A small map has none.
func (g *Grid) Hubs() (hubs []Cell) {
	for c, hub := range g.hubOf() {
		if hub == Cell(c) {
			hubs = append(hubs, hub)
		}
	}
	return hubs
}

// towardNear returns the small table of a goal, in which there is no way from the poses that it leaves out.
func (g *Guide) towardNear(goal Cell) *Potential {
	if p := g.poses.near.get(goal); p != nil {
		return p
	}
	d := dijkstras.Get().(*dijkstra)
	defer dijkstras.Put(d)
	return g.poses.near.keep(goal, packPotential(d.searchCheapestPoses(g, goal, nearPoses)))
}

// findHubs returns the hub of each cell, or nil if the map is small.
// There is a short way in both directions between the two.
func (g *Grid) findHubs() []Cell {
	cells := g.Cells()
	if len(cells) < hubbedCells {
		return nil
	}
	hubs := slices.Repeat([]Cell{NoCell}, g.Size())
	for _, hub := range cells {
		if hubs[hub] != NoCell {
			continue
		}
		hubs[hub] = hub
		front := []Cell{hub}
		for range hubSteps {
			front = claimNeighbours(g, hubs, front)
		}
	}
	return hubs
}

// claimNeighbours gives their hub to the two-way neighbours of some cells that have none yet, and returns those.
func claimNeighbours(g *Grid, hubs, cells []Cell) (claimed []Cell) {
	for _, c := range cells {
		for _, next := range g.Next(c) {
			if hubs[next] == NoCell && slices.Contains(g.Prev(c), next) {
				hubs[next] = hubs[c]
				claimed = append(claimed, next)
			}
		}
	}
	return claimed
}
