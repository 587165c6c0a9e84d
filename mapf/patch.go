package mapf

// patch is the part of a distance table that lies in a rectangle.
type patch struct {
	grid                     *Grid
	goal                     Cell
	top, left, bottom, right int // inclusive
	steps                    []int16
}

// cutPatch returns a Field that holds only the distances within a radius of a
// cell. It answers for any other cell too, by asking the grid again.
func (g *Grid) cutPatch(goal, around Cell, radius int) *Field {
	p, whole := &patch{grid: g, goal: goal}, g.DistanceTo(goal)
	if whole.steps == nil {
		return whole
	}
	p.top, p.left, p.bottom, p.right = g.square(around, radius)
	p.steps = make([]int16, 0, (p.bottom-p.top+1)*(p.right-p.left+1))
	for row := p.top; row <= p.bottom; row++ {
		p.steps = append(p.steps, whole.steps[g.At(row, p.left):g.At(row, p.right)+1]...)
	}
	return &Field{patch: p}
}

// square returns the rows and columns within a radius of a cell.
func (g *Grid) square(around Cell, radius int) (top, left, bottom, right int) {
	row, col := g.Place(around)
	return max(row-radius, 0), max(col-radius, 0), min(row+radius, g.rows-1), min(col+radius, g.cols-1)
}

// serves reports whether p holds the distances to goal within a radius of a cell.
func (p *patch) serves(g *Grid, goal, around Cell, radius int) bool {
	top, left, bottom, right := g.square(around, radius)
	return p != nil && p.grid == g && p.goal == goal && p.top <= top && p.left <= left && p.bottom >= bottom && p.right >= right
}

func (p *patch) from(c Cell) int {
	if c == p.goal {
		return 0
	}
	row, col := p.grid.Place(c)
	if row < p.top || row > p.bottom || col < p.left || col > p.right {
		return p.grid.Distance(c, p.goal)
	}
	return int(p.steps[(row-p.top)*(p.right-p.left+1)+col-p.left]) & Unreachable
}
