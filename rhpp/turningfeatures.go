package rhpp

import "github.com/rlrhpp/rlrhpp/mapf"

// appendFacing describes the way that the robot faces, and the turns ahead of it. Without turning all is 0.
func (o *observer) appendFacing(row []float32, p *mapf.Problem, i int) []float32 {
	if !p.Guide.Turns() {
		return append(row, make([]float32, TurningFeatures)...)
	}
	route, path := &p.Routes[i], o.surveys[i].shortest
	for d := mapf.Up; d <= mapf.Left; d++ {
		row = append(row, flag(route.Facing == d))
	}
	turnsFirst, turns := 0, 0
	for t := 1; t < len(path); t++ {
		if path[t] != path[t-1] {
			continue
		}
		turns++
		if turns == t { // it has not moved yet
			turnsFirst = t
		}
	}
	ahead := cellAhead(p.Grid, route)
	var headOn, facingIt int
	for j := range o.facing.others(route.Start, i) {
		facingIt++
		headOn += int(flag(p.Routes[j].Start == ahead))
	}
	return append(row,
		ratio(min(turnsFirst, 2), 2),
		ratio(turns, len(path)-1),
		flag(ahead == mapf.NoCell),
		flag(ahead != mapf.NoCell && o.standing[ahead] == 1),
		flag(headOn > 0),
		squash(facingIt, 1),
	)
}

// fileFacings files the robots by the cells that they face.
func (o *observer) fileFacings(p *mapf.Problem) {
	o.facing.reset(p.Grid.Size())
	for i := range p.Routes {
		o.facing.add(cellAhead(p.Grid, &p.Routes[i]), i)
	}
}

// cellAhead returns the cell to which a robot can move without a turn, or mapf.NoCell.
func cellAhead(g *mapf.Grid, route *mapf.Route) mapf.Cell {
	if !g.Exits(route.Start).Has(route.Facing) {
		return mapf.NoCell
	}
	return g.Step(route.Start, route.Facing)
}
