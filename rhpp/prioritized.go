package rhpp

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/search"
)

// keepDelay is the greatest delay at which a robot keeps its path through a
// promotion, if that path is still free. Searching again would gain next to nothing.
const keepDelay = 2

// candidate is the outcome of planning in one order.
type candidate struct {
	order    Order // after promotion
	paths    []mapf.Path
	costs    []int32 // e_i of Eq. 1
	failed   []bool  // s_i of Eq. 1
	failures int
	cost     float64
	index    int // among the orders of the planning step
}

func (c *candidate) resize(robots int) {
	c.paths, c.costs, c.failed = resize(c.paths, robots), resize(c.costs, robots), resize(c.failed, robots)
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

// beats is a strict total order, so the winner does not depend on which thread planned what.
func (c *candidate) beats(other *candidate) bool {
	return c.cost < other.cost || c.cost == other.cost && c.index < other.index
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// worker plans orders on one thread, and keeps the best that it has seen.
type worker struct {
	finder        search.Finder
	table         *search.Table
	traffic       *search.Traffic // where the robots not yet planned are expected
	current, best *candidate
	behind        Order
	searches      int
}

// plan is prioritized planning with promotion. It leaves its result in w.current.
func (w *worker) plan(p *mapf.Problem, order Order, forecast *forecast, options *Options, allowed allowance) {
	c, before := w.current, w.searches
	c.resize(len(order))
	c.order = append(c.order[:0], order...)
	w.moveToFront(c.order, func(i int32) bool { return !p.Routes[i].Idle })
	w.round(p, forecast, false)
	for range options.Promote {
		if c.failures == 0 || !allowed.permits(w.searches-before+len(order)) {
			break
		}
		w.moveToFront(c.order, func(i int32) bool { return c.failed[i] })
		w.round(p, forecast, true)
	}
	c.total(options.Beta)
}

// round plans each robot against the reservations of those before it.
func (w *worker) round(p *mapf.Problem, forecast *forecast, again bool) {
	c := w.current
	w.beginRound(p, forecast)
	for _, i := range c.order {
		w.traffic.Remove(forecast.paths[i])
		keep := again && !c.failed[i] && int(c.costs[i]) <= p.Routes[i].Length()+keepDelay && w.table.Admits(c.paths[i])
		if !keep {
			w.search(p, i)
		}
		w.reserve(i)
	}
}

func (w *worker) beginRound(p *mapf.Problem, forecast *forecast) {
	w.current.failures = 0
	w.table.Reset(p.Window)
	w.traffic.CopyFrom(forecast.traffic)
}

// search gives robot i its cheapest path, or if it has none its shortest.
func (w *worker) search(p *mapf.Problem, i int32) {
	c, route := w.current, &p.Routes[i]
	path, cost, ok := w.finder.Find(w.table, w.traffic, route, c.paths[i])
	if w.searches++; !ok {
		path, cost = route.Extend(path[:0], p.Window), route.Length()
		c.failures++
	}
	c.paths[i], c.costs[i], c.failed[i] = path, int32(cost), !ok
}

// reserve takes robot i's path. A robot that found none reserves nothing.
func (w *worker) reserve(i int32) {
	if !w.current.failed[i] {
		w.table.Reserve(w.current.paths[i])
	}
}

// moveToFront is a stable partition of an order.
func (w *worker) moveToFront(order Order, first func(robot int32) bool) {
	front := order[:0]
	w.behind = w.behind[:0]
	for _, i := range order {
		if first(i) {
			front = append(front, i)
		} else {
			w.behind = append(w.behind, i)
		}
	}
	copy(order[len(front):], w.behind)
}
