package rhpp

import "github.com/rlrhpp/rlrhpp/mapf"

// terrain describes the shape of a map around each cell.
type terrain struct {
	corridor []bool      // the cell has at most two free neighbours
	depth    []int32     // how far it lies inside a dead end; 0 outside
	mouth    []mapf.Cell // the outermost cell of that dead end, or NoCell
}

func newTerrain(g *mapf.Grid) terrain {
	t := terrain{corridor: make([]bool, g.Size()), depth: make([]int32, g.Size()), mouth: make([]mapf.Cell, g.Size())}
	degree, outward := make([]int, g.Size()), make([]mapf.Cell, g.Size())
	var tips []mapf.Cell
	for c := range mapf.Cell(g.Size()) {
		for d := mapf.Up; d <= mapf.Left; d++ {
			if g.Free(c) && g.Free(g.Step(c, d)) {
				degree[c]++
			}
		}
		t.corridor[c], t.mouth[c], outward[c] = degree[c] <= 2, mapf.NoCell, mapf.NoCell
		if degree[c] == 1 {
			tips = append(tips, c)
		}
	}
	// Dead ends are what can be peeled off the map, one tip after another.
	for i := 0; i < len(tips); i++ {
		c := tips[i]
		degree[c] = 0
		for d := mapf.Up; d <= mapf.Left; d++ {
			if next := g.Step(c, d); g.Free(next) && degree[next] > 0 {
				if outward[c], degree[next] = next, degree[next]-1; degree[next] == 1 {
					tips = append(tips, next)
				}
			}
		}
	}
	for i := len(tips) - 1; i >= 0; i-- {
		if c, out := tips[i], outward[tips[i]]; out != mapf.NoCell {
			if t.depth[c], t.mouth[c] = t.depth[out]+1, t.mouth[out]; t.depth[c] == 1 {
				t.mouth[c] = c
			}
		}
	}
	return t
}
