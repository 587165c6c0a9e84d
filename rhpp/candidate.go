package rhpp

import (
	"math"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// candidate is the outcome, so far, of planning in one order.
type candidate struct {
	index    int   // among the orders of the planning step
	order    Order // after promotion
	paths    []mapf.Path
	costs    []int32 // e_i of Eq. 1
	failed   []bool  // s_i of Eq. 1
	failures int
	cost     float64

	rounds, searches int
	behind           Order // the memory of moveToFront
}

// begin makes c an order that has not been planned yet. Idle robots go last.
func (c *candidate) begin(p *mapf.Problem, order Order, index int) {
	n := len(order)
	c.index, c.cost, c.rounds, c.searches = index, math.Inf(1), 0, 0
	c.paths, c.costs, c.failed = resize(c.paths, n), resize(c.costs, n), resize(c.failed, n)
	c.order = append(c.order[:0], order...)
	c.moveToFront(func(i int32) bool { return !p.Routes[i].Idle })
}

// moveToFront is a stable partition of the order.
func (c *candidate) moveToFront(first func(robot int32) bool) {
	front := c.order[:0]
	c.behind = c.behind[:0]
	for _, i := range c.order {
		if first(i) {
			front = append(front, i)
		} else {
			c.behind = append(c.behind, i)
		}
	}
	copy(c.order[len(front):], c.behind)
}

// share returns robot i's term of Eq. 1.
func (c *candidate) share(i int, beta float64) float64 {
	if c.failed[i] {
		return float64(c.costs[i]) + beta
	}
	return float64(c.costs[i])
}

// total sets the cost: Eq. 1, as a sum to be minimised.
func (c *candidate) total(beta float64) {
	c.cost = 0
	for i := range c.costs {
		c.cost += c.share(i, beta)
	}
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
