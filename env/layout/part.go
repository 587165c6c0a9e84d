package layout

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// LargestPart returns, in order, the largest set of cells that can all reach each other.
func LargestPart(g *mapf.Grid) []mapf.Cell {
	// Kosaraju's algorithm: flood backwards from the cells that a depth-first search leaves last.
	var largest []mapf.Cell
	seen := make([]bool, g.Size())
	for _, root := range slices.Backward(postOrder(g)) {
		if seen[root] {
			continue
		}
		part := []mapf.Cell{root}
		seen[root] = true
		for i := 0; i < len(part); i++ {
			for _, c := range g.Prev(part[i]) {
				if !seen[c] {
					seen[c] = true
					part = append(part, c)
				}
			}
		}
		if len(part) >= len(largest) {
			largest = part
		}
	}
	slices.Sort(largest)
	return largest
}

// postOrder returns the free cells in the order in which a depth-first search leaves them.
func postOrder(g *mapf.Grid) []mapf.Cell {
	var order, stack []mapf.Cell
	seen := make([]bool, g.Size())
	unseen := func(c mapf.Cell) bool { return !seen[c] }
	enter := func(c mapf.Cell) {
		seen[c] = true
		stack = append(stack, c)
	}
	for _, root := range g.Cells() {
		if unseen(root) {
			enter(root)
		}
		for len(stack) > 0 {
			top := stack[len(stack)-1]
			next := g.Next(top)
			if i := slices.IndexFunc(next, unseen); i >= 0 {
				enter(next[i])
				continue
			}
			order = append(order, top)
			stack = stack[:len(stack)-1]
		}
	}
	return order
}
