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
					part, seen[c] = append(part, c), true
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

func postOrder(g *mapf.Grid) []mapf.Cell {
	var order, stack []mapf.Cell
	seen := make([]bool, g.Size())
	for _, root := range g.Cells() {
		if !seen[root] {
			stack, seen[root] = append(stack, root), true
		}
		for len(stack) > 0 {
			top := stack[len(stack)-1]
			if i := slices.IndexFunc(g.Next(top), func(c mapf.Cell) bool { return !seen[c] }); i >= 0 {
				stack, seen[g.Next(top)[i]] = append(stack, g.Next(top)[i]), true
			} else {
				order, stack = append(order, top), stack[:len(stack)-1]
			}
		}
	}
	return order
}
