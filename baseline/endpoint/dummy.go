package endpoint

import "github.com/rlrhpp/rlrhpp/mapf"

// DummyPaths returns the solver in which a robot reserves, beyond its goal, a
// path to a home of its own. It leaves that path as soon as it has a new goal.
//
// The map needs a home cell for each robot. Robots that the limit leaves no time
// for keep their paths.
func DummyPaths(limit mapf.Limit) mapf.Solver { return &solver{method: new(homing), limit: limit} }

type homing struct{ homes []mapf.Cell }

// begin gives a robot the home that it starts on, or else the nearest one left.
func (h *homing) begin(g *mapf.Grid, robots []robot) error {
	homes := g.Cells(mapf.Home)
	if len(robots) > len(homes) {
		return notWellFormed("%d robots need a home cell each, and the map has %d", len(robots), len(homes))
	}
	taken := make([]bool, g.Size())
	for _, r := range robots {
		taken[r.end()] = true
	}
	h.homes = make([]mapf.Cell, len(robots))
	for i, r := range robots {
		h.homes[i] = nearest(g, homes, r.end(), func(c mapf.Cell) bool { return c == r.end() || !taken[c] })
		taken[h.homes[i]] = true
	}
	return nil
}

func (h *homing) stops(robots []robot, i int) []mapf.Cell {
	r, home := &robots[i], h.homes[i]
	switch {
	case r.goal != mapf.NoCell && r.aim != r.goal:
		return []mapf.Cell{r.goal, home}
	case r.end() != home:
		return []mapf.Cell{home}
	}
	return nil
}
