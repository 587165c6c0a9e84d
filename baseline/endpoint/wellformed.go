package endpoint

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

func notWellFormed(format string, args ...any) error {
	return bad.Input("the problem is not well-formed: "+format, args...)
}

// checkGoals returns an error that names a goal which is no endpoint.
func checkGoals(p *mapf.Problem) error {
	for i := range p.Routes {
		for _, goal := range p.Routes[i].Goals {
			if p.Grid.Role(goal) == mapf.Travel && !p.Routes[i].Idle {
				return notWellFormed("a goal of robot %d, %s, is not an endpoint", i, p.Grid.Name(goal))
			}
		}
	}
	return nil
}

func endpoints(g *mapf.Grid) []mapf.Cell {
	return slices.DeleteFunc(g.Cells(), func(c mapf.Cell) bool { return g.Role(c) == mapf.Travel })
}

// checkWellFormed returns an error that names two endpoints which no path through travel cells joins.
func checkWellFormed(g *mapf.Grid) error {
	all := endpoints(g)
	if len(all) == 0 {
		return bad.Input("the map is not well-formed: it marks no endpoints on which robots could rest")
	}
	missing := func(reached []bool) int {
		return slices.IndexFunc(all, func(c mapf.Cell) bool { return !reached[c] })
	}

	// A travel cell that leads to all endpoints vouches for every endpoint that leads to it.
	vouched := make([]bool, g.Size())
	for _, hub := range g.Next(all[0]) {
		if g.Role(hub) == mapf.Travel && missing(flood(g, hub, g.Next)) < 0 {
			vouched = flood(g, hub, g.Prev)
			break
		}
	}
	for _, from := range all {
		if vouched[from] {
			continue
		}
		if k := missing(flood(g, from, g.Next)); k >= 0 {
			return bad.Input("the map is not well-formed: "+
				"no path from endpoint %s to endpoint %s avoids all other endpoints", g.Name(from), g.Name(all[k]))
		}
	}
	return nil
}

// flood marks the cells that edges lead to from an origin, through travel cells only.
func flood(g *mapf.Grid, origin mapf.Cell, edges func(mapf.Cell) []mapf.Cell) []bool {
	reached := make([]bool, g.Size())
	reached[origin] = true
	for queue := []mapf.Cell{origin}; len(queue) > 0; queue = queue[1:] {
		for _, c := range edges(queue[0]) {
			if !reached[c] && g.Role(c) == mapf.Travel {
				queue = append(queue, c)
			}
			reached[c] = true
		}
	}
	return reached
}
