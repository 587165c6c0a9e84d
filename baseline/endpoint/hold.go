package endpoint

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// Hold returns the solver in which a robot holds the endpoint where its path
// ends. While another robot holds its goal, it goes to a spare endpoint nearby.
//
// The map needs a home cell, or two endpoints, for each robot. Robots that the
// limit leaves no time for keep their paths.
func Hold(limit mapf.Limit) mapf.Solver { return &solver{method: new(holding), limit: limit} }

type holding struct {
	grid      *mapf.Grid
	endpoints []mapf.Cell
}

func (h *holding) begin(g *mapf.Grid, robots []robot) error {
	h.grid = g
	h.endpoints = endpoints(g)
	// Each robot holds one endpoint and wants another, and none wants a home.
	if room := max(len(g.Cells(mapf.Home)), len(h.endpoints)/2); len(robots) > room {
		return notWellFormed("%d robots need a home cell or two endpoints each, and the map has room for %d",
			len(robots), room)
	}
	return nil
}

func (h *holding) stops(robots []robot, i int) []mapf.Cell {
	r := &robots[i]
	held := func(c mapf.Cell) bool {
		return c != r.end() && slices.ContainsFunc(robots, func(other robot) bool { return other.end() == c })
	}
	wanted := func(c mapf.Cell) bool {
		return slices.ContainsFunc(robots, func(other robot) bool { return other.goal == c })
	}
	spare := func(c mapf.Cell) bool { return h.grid.Role(c) != mapf.Travel && !held(c) && !wanted(c) }
	near := r.goal
	switch {
	case r.goal == r.end():
		return nil
	case r.goal != mapf.NoCell && !held(r.goal):
		return []mapf.Cell{r.goal}
	case (r.aim == r.goal || r.goal == mapf.NoCell) && spare(r.end()):
		return nil
	case r.goal == mapf.NoCell:
		near = r.end()
	}
	if c := nearest(h.grid, h.endpoints, near, spare); c != mapf.NoCell {
		return []mapf.Cell{c}
	}
	return nil
}
