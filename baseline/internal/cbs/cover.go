package cbs

import (
	"cmp"
	"slices"
)

// coverSteps bounds the search for the least cover of one component.
const coverSteps = 2000

// edge says that robots a and b must together pay at least its weight.
type edge struct {
	a, b   int32
	weight int
}

// leastCover returns the least total payment that satisfies every edge (the
// edge-weighted minimum vertex cover), or a lower bound where that is too hard to find.
func leastCover(edges []edge) (total int) {
	for len(edges) > 0 {
		var c cover
		edges = c.takeComponent(edges)
		total += c.solve()
	}
	return total
}

// cover is the branch-and-bound search on one connected component.
type cover struct {
	edges   []edge // the heaviest first, between indexes of paid
	paid    []int
	matched []bool
	steps   int
}

// takeComponent moves the component of the first edge into c, and returns the other edges.
func (c *cover) takeComponent(edges []edge) []edge {
	robots := []int32{edges[0].a}
	for i := int32(0); int(i) < len(robots); i++ {
		edges = slices.DeleteFunc(edges, func(e edge) bool {
			if e.a != robots[i] && e.b != robots[i] {
				return false
			}
			other := e.a
			if other == robots[i] {
				other = e.b
			}
			if !slices.Contains(robots, other) {
				robots = append(robots, other)
			}
			c.edges = append(c.edges, edge{a: i, b: int32(slices.Index(robots, other)), weight: e.weight})
			return true
		})
	}
	slices.SortStableFunc(c.edges, func(e, f edge) int { return cmp.Compare(f.weight, e.weight) })
	c.paid, c.matched = make([]int, len(robots)), make([]bool, len(robots))
	return edges
}

// solve raises the total until some payments reach it, so it is a lower bound at every moment.
func (c *cover) solve() int {
	total := c.matching()
	for !c.payable(total) && c.steps < coverSteps {
		total++
	}
	return total
}

// payable reports whether every edge can be satisfied by paying some amount more.
func (c *cover) payable(amount int) bool {
	c.steps++
	if c.steps >= coverSteps || c.matching() > amount {
		return false
	}
	i := slices.IndexFunc(c.edges, func(e edge) bool { return c.owed(e) > 0 })
	if i < 0 {
		return true
	}
	e := c.edges[i]
	owed := c.owed(e)
	for share := range owed + 1 {
		c.paid[e.a] += share
		c.paid[e.b] += owed - share
		ok := c.payable(amount - owed)
		c.paid[e.a] -= share
		c.paid[e.b] -= owed - share
		if ok {
			return true
		}
	}
	return false
}

func (c *cover) owed(e edge) int { return e.weight - c.paid[e.a] - c.paid[e.b] }

// matching returns what is owed on some edges that share no robot, which is a lower bound on the rest of the cover.
func (c *cover) matching() (sum int) {
	clear(c.matched)
	for _, e := range c.edges {
		if owed := c.owed(e); owed > 0 && !c.matched[e.a] && !c.matched[e.b] {
			sum += owed
			c.matched[e.a], c.matched[e.b] = true, true
		}
	}
	return sum
}
