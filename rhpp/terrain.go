package rhpp

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// terrain describes the shape of a map around each cell.
type terrain struct {
	corridor []bool      // the cell has at most two free neighbours
	depth    []int32     // how far it lies inside a dead end; 0 outside
	mouth    []mapf.Cell // the outermost cell of that dead end, or NoCell
}

func newTerrain(g *mapf.Grid) terrain {
	t := terrain{
		corridor: make([]bool, g.Size()),
		depth:    make([]int32, g.Size()),
		mouth:    slices.Repeat([]mapf.Cell{mapf.NoCell}, g.Size()),
	}
	degree := degrees(g)
	for c, neighbours := range degree {
		t.corridor[c] = neighbours <= 2
	}
	// Go from the mouths inwards.
	peeled, outward := peelDeadEnds(g, degree)
	for _, c := range slices.Backward(peeled) {
		out := outward[c]
		if out == mapf.NoCell {
			continue
		}
		t.depth[c] = t.depth[out] + 1
		t.mouth[c] = t.mouth[out]
		if t.depth[c] == 1 {
			t.mouth[c] = c
		}
	}
	return t
}

// degrees returns the number of free cells beside each free cell, whichever way the edges go.
func degrees(g *mapf.Grid) []int {
	degree := make([]int, g.Size())
	for _, c := range g.Cells() {
		for d := mapf.Up; d <= mapf.Left; d++ {
			if g.Free(g.Step(c, d)) {
				degree[c]++
			}
		}
	}
	return degree
}

// peelDeadEnds takes the cells with one neighbour off the map, one after another, and
// lowers degree as it goes. What comes off are the dead ends. It returns their cells
// in that order, and for each cell the neighbour that it hung on, or NoCell.
func peelDeadEnds(g *mapf.Grid, degree []int) (peeled, outward []mapf.Cell) {
	outward = slices.Repeat([]mapf.Cell{mapf.NoCell}, g.Size())
	for c, neighbours := range degree {
		if neighbours == 1 {
			peeled = append(peeled, mapf.Cell(c))
		}
	}
	for i := 0; i < len(peeled); i++ {
		tip := peeled[i]
		degree[tip] = 0
		for d := mapf.Up; d <= mapf.Left; d++ {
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
