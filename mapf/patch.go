package mapf

import "slices"

// patch is the part of a distance table that lies in a rectangle.
type patch struct {
	grid *Grid
	goal Cell
	rectangle
	steps []int16 // row by row
}

// rectangle is a range of rows and of columns, both ends included.
type rectangle struct{ top, left, bottom, right int }

func (r rectangle) width() int  { return r.right - r.left + 1 }
func (r rectangle) height() int { return r.bottom - r.top + 1 }

func (r rectangle) covers(other rectangle) bool {
	return r.top <= other.top && r.left <= other.left && r.bottom >= other.bottom && r.right >= other.right
}

// square returns the rows and columns within a radius of a cell.
func (g *Grid) square(around Cell, radius int) rectangle {
	row, col := g.Place(around)
	return rectangle{
		top:    max(row-radius, 0),
		left:   max(col-radius, 0),
		bottom: min(row+radius, g.rows-1),
		right:  min(col+radius, g.cols-1),
	}
}

// cutPatch returns a Field that holds only the distances within a radius of a
// cell. It answers for any other cell too, by asking the grid again.
func (g *Grid) cutPatch(goal, around Cell, radius int) *Field {
	p := &patch{grid: g, goal: goal, rectangle: g.square(around, radius)}
	p.steps = slices.Repeat([]int16{-1}, p.height()*p.width())
	if g.fields.get(goal) == nil && p.search() {
		return &Field{patch: p}
	}
	whole := g.DistanceTo(goal)
	if whole.steps == nil {
		return whole
	}
	for row := p.top; row <= p.bottom; row++ {
		first, last := g.At(row, p.left), g.At(row, p.right)
		copy(p.steps[(row-p.top)*p.width():], whole.steps[first:last+1])
	}
	return &Field{patch: p}
}

// serves reports whether p, which may be nil, holds the distances to goal within a radius of a cell.
func (p *patch) serves(g *Grid, goal, around Cell, radius int) bool {
	return p != nil && p.grid == g && p.goal == goal && p.covers(g.square(around, radius))
}

// from is Field.From.
func (p *patch) from(c Cell) int {
	if c == p.goal {
		return 0
	}
	row, col := p.grid.Place(c)
	if row < p.top || row > p.bottom || col < p.left || col > p.right {
		return p.grid.Distance(c, p.goal)
	}
	return int(p.steps[(row-p.top)*p.width()+col-p.left]) & Unreachable
}
