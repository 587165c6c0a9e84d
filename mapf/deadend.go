package mapf

import "slices"

// DeadEnds describes the parts of a map that a robot can leave only the way it came.
type DeadEnds struct {
	depth  []int32
	mouth  []Cell
	wayOut []Cell
}

// DeadEnds returns those of the grid.
func (g *Grid) DeadEnds() *DeadEnds { return g.deadEnds() }

// Depth returns how far a cell lies inside a dead end; 0 outside.
func (d *DeadEnds) Depth(c Cell) int { return int(d.depth[c]) }

// Mouth returns the outermost cell of the dead end that holds c, or NoCell.
func (d *DeadEnds) Mouth(c Cell) Cell { return d.mouth[c] }

// WayOut returns the cell in front of that mouth. It is NoCell too if one-way edges keep a robot on c from there.
func (d *DeadEnds) WayOut(c Cell) Cell { return d.wayOut[c] }

func (g *Grid) findDeadEnds() *DeadEnds {
	none := slices.Repeat([]Cell{NoCell}, g.Size())
	d := &DeadEnds{depth: make([]int32, g.Size()), mouth: none, wayOut: slices.Clone(none)}
	peeled, outward := g.peel()
	for _, c := range slices.Backward(peeled) { // from the mouths inwards
		out := outward[c]
		if out == NoCell {
			continue
		}
		d.depth[c] = d.depth[out] + 1
		d.mouth[c], d.wayOut[c] = d.mouth[out], d.wayOut[out]
		if d.depth[c] == 1 {
			d.mouth[c], d.wayOut[c] = c, out
		}
		if !g.CanMove(c, out) {
			d.wayOut[c] = NoCell
		}
	}
	return d
}

// Degree returns the number of free cells beside c, whichever way the edges go.
func (g *Grid) Degree(c Cell) (neighbours int) {
	for d := Up; d <= Left; d++ {
		if g.Free(g.Step(c, d)) {
			neighbours++
		}
	}
	return neighbours
}

// peel takes the cells with one neighbour off the map, one after another. What comes off are the
// dead ends. It returns their cells in that order, and for each cell the neighbour that it hung on, or NoCell.
func (g *Grid) peel() (peeled, outward []Cell) {
	outward = slices.Repeat([]Cell{NoCell}, g.Size())
	degree := make([]int, g.Size()) // among the cells that are left
	for _, c := range g.Cells() {
		degree[c] = g.Degree(c)
		if degree[c] == 1 {
			peeled = append(peeled, c)
		}
	}
	for i := 0; i < len(peeled); i++ {
		tip := peeled[i]
		degree[tip] = 0
		for d := Up; d <= Left; d++ {
			next := g.Step(tip, d)
			if !g.Free(next) || degree[next] == 0 {
				continue
			}
			outward[tip] = next
			degree[next]--
			if degree[next] == 1 {
				peeled = append(peeled, next)
			}
		}
	}
	return peeled, outward
}
