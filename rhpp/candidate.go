package rhpp

import (
	"math"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/search"
)

// candidate is the outcome, so far, of planning in one order.
type candidate struct {
	index    int   // among the orders of the planning step
	order    Order // after promotion
	paths    []mapf.Path
	costs    []float64 // e_i of Eq. 1: the route's length and the path's delay, in steps
	failed   []bool    // s_i of Eq. 1
	failures int
	cost     float64 // see sumCosts

	rounds, searches int
	behind           Order // the memory of moveToFront
}

// begin makes c an order that has not been planned yet. Idle robots go last.
func (c *candidate) begin(p *mapf.Problem, order Order, index int) {
	c.index = index
	c.cost = math.Inf(1)
	c.rounds, c.searches = 0, 0
	c.paths = resize(c.paths, len(order))
	c.costs = resize(c.costs, len(order))
	c.failed = resize(c.failed, len(order))
	c.order = append(c.order[:0], order...)
	c.behind = moveToFront(c.order, c.behind, func(i int32) bool { return !p.Routes[i].Idle })
}

// promote moves the robots that found no path to the front of the order.
func (c *candidate) promote() {
	c.behind = moveToFront(c.order, c.behind, func(i int32) bool { return c.failed[i] })
}

// record notes the outcome of a search for robot i. If it has no path, it takes its cheapest way.
func (c *candidate) record(p *mapf.Problem, i int32, outcome search.Outcome) {
	path, cost := outcome.Path, outcome.Cost
	if outcome.Failed {
		route := &p.Routes[i]
		path, cost = p.Guide.Extend(route, path[:0], p.Window), p.Guide.LeastCost(route)
		c.failures++
	}
	c.searches++
	c.paths[i] = path
	c.costs[i] = float64(cost) / float64(p.Guide.Unit())
	c.failed[i] = outcome.Failed
}

// adopt copies the paths and the failures of a plan.
func (c *candidate) adopt(plan *mapf.Plan) {
	c.failures = 0
	for i, path := range plan.Paths {
		c.paths[i] = append(c.paths[i][:0], path...)
		c.failed[i] = plan.Failed != nil && plan.Failed[i]
		if c.failed[i] {
			c.failures++
		}
	}
}

// reserved returns the path of robot i that the others avoid.
func (c *candidate) reserved(i int32) mapf.Path {
	if c.failed[i] {
		return nil
	}
	return c.paths[i]
}

// robotCost returns robot i's term of Eq. 1.
func (c *candidate) robotCost(i int, beta float64) float64 {
	if c.failed[i] {
		return c.costs[i] + beta
	}
	return c.costs[i]
}

// sumCosts sets the cost: Eq. 1, as a sum to be minimised.
func (c *candidate) sumCosts(beta float64) {
	c.cost = 0
	for i := range c.costs {
		c.cost += c.robotCost(i, beta)
	}
}

func (c *candidate) planned() bool { return !math.IsInf(c.cost, 1) }

// beats reports whether c is a better plan than other. That is the cheaper, but under
// a guide first the one with fewer failures: no saving is worth a dead end that locks up.
func (c *candidate) beats(other *candidate, guided bool) bool {
	if guided && c.planned() && other.planned() && c.failures != other.failures {
		return c.failures < other.failures
	}
	return c.cost < other.cost
}

// moveToFront is a stable partition of an order. It returns the buffer, which it may have grown.
func moveToFront(order, buffer Order, first func(robot int32) bool) Order {
	front, behind := order[:0], buffer[:0]
	for _, i := range order {
		if first(i) {
			front = append(front, i)
		} else {
			behind = append(behind, i)
		}
	}
	copy(order[len(front):], behind)
	return behind
}

// resize returns s with length n. It keeps old elements where it can, so that their memory is used again.
func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
