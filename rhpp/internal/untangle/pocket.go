package untangle

import (
	"cmp"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// largestPocket bounds the cells of a pocket, and so the cost of looking for one.
const largestPocket = 4096

// pocket is a passage one cell wide, with the smaller of the two parts of the floor
// between which it is the only way. An aisle is no pocket, since it can have a gate.
type pocket struct {
	mouth mapf.Cell // the outermost cell of the passage
	cells map[mapf.Cell]bool
}

// enters reports whether a robot is outside the pocket, and has its next task inside.
func (p *pocket) enters(route *mapf.Route) bool {
	return !route.Idle && !p.cells[route.Start] && p.cells[route.Goals[0]]
}

// leaves reports whether a robot is inside the pocket, and has its next task outside.
func (p *pocket) leaves(route *mapf.Route) bool {
	return !route.Idle && p.cells[route.Start] && !p.cells[route.Goals[0]]
}

// findPocket returns the pocket whose passage holds a cell, or nil.
func findPocket(g *mapf.Grid, c mapf.Cell) *pocket {
	if !narrow(g, c) {
		return nil
	}
	var sides [][]mapf.Cell
	for _, onward := range g.Next(c) {
		mouth, wayOut := passageEnd(g, c, onward)
		if g.Degree(wayOut) < 3 || aisleAt(g, mouth) != nil {
			return nil
		}
		if cells := cutOff(g, mouth, wayOut); cells != nil {
			sides = append(sides, cells)
		}
	}
	if sides == nil {
		return nil
	}
	// Of equal sides it takes the same from every cell of the passage.
	smaller := slices.MinFunc(sides, func(a, b []mapf.Cell) int {
		return cmp.Or(len(a)-len(b), cmp.Compare(a[0], b[0]))
	})
	found := &pocket{mouth: smaller[0], cells: make(map[mapf.Cell]bool, len(smaller))}
	for _, inside := range smaller {
		found.cells[inside] = true
	}
	return found
}

// narrow reports whether a cell has just two neighbours, and a robot can go both to and from each.
func narrow(g *mapf.Grid, c mapf.Cell) bool {
	return g.Degree(c) == 2 && len(g.Next(c)) == 2 && len(g.Prev(c)) == 2
}

// passageEnd follows a passage from one of its cells through the next. It returns the
// last narrow cell and the one beyond it, which in a ring is the first again.
func passageEnd(g *mapf.Grid, first, next mapf.Cell) (last, beyond mapf.Cell) {
	last, beyond = first, next
	for beyond != first && narrow(g, beyond) {
		neighbours := g.Next(beyond)
		last, beyond = beyond, neighbours[1-slices.Index(neighbours, last)]
	}
	return last, beyond
}

// cutOff returns a mouth and the cells behind it, seen from the cell in front of it.
// It returns nil if there is another way to them, or if they are too many for a pocket.
func cutOff(g *mapf.Grid, mouth, wayOut mapf.Cell) []mapf.Cell {
	anotherWay := false
	open := func(c mapf.Cell) bool {
		anotherWay = anotherWay || g.Manhattan(c, wayOut) == 1
		return c != wayOut && !anotherWay
	}
	cells := spread(g, []mapf.Cell{mouth}, largestPocket+1, open)
	if anotherWay || len(cells) > largestPocket {
		return nil
	}
	return cells
}

// pocketAt is findPocket, which it calls once for each cell. The cells of a passage share their pocket.
func (u *Untangler) pocketAt(c mapf.Cell) *pocket {
	found, known := u.pockets[c]
	if known {
		return found
	}
	found = findPocket(u.grid, c)
	if found != nil && u.pockets[found.mouth] != nil {
		found = u.pockets[found.mouth]
	}
	if found != nil {
		u.pockets[found.mouth] = found
	}
	u.pockets[c] = found
	return found
}

// pocketAhead returns the first pocket that robot i is about to enter or leave, or nil.
func (u *Untangler) pocketAhead(i int32) *pocket {
	route := &u.routes[i]
	goal := route.Field(0)
	at := route.Start
	for range callRadius {
		if left := goal.From(at); left == 0 || left == mapf.Unreachable {
			break
		}
		if p := u.pocketAt(at); p != nil && (p.enters(route) || p.leaves(route)) {
			return p
		}
		at = nearer(u.grid, goal, at)
	}
	return nil
}
