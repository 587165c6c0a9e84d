package rhpp

import (
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/search"
)

// keepDelay is the greatest delay at which a robot keeps its path through a
// promotion, if that path is still free. Searching again would gain next to nothing.
const keepDelay = 2

// worker does prioritized planning on one thread.
type worker struct {
	finder  search.Finder
	table   *search.Table
	traffic *search.Traffic // where the robots not yet planned are expected
}

// round plans each robot against the reservations of those before it. Every round
// but the first begins with promotion: the robots that failed move to the front.
func (w *worker) round(p *mapf.Problem, c *candidate, forecast *forecast) {
	again := c.rounds > 0
	if c.rounds++; again {
		c.moveToFront(func(i int32) bool { return c.failed[i] })
	}
	w.beginRound(p, c, forecast)
	for _, i := range c.order {
		w.traffic.Remove(forecast.paths[i])
		keep := again && !c.failed[i] && int(c.costs[i]) <= p.Routes[i].Length()+keepDelay && w.table.Admits(c.paths[i])
		if !keep {
			w.search(p, c, i)
		}
		w.reserve(c, i)
	}
}

func (w *worker) beginRound(p *mapf.Problem, c *candidate, forecast *forecast) {
	c.failures = 0
	w.table.Reset(p.Window)
	w.traffic.CopyFrom(forecast.traffic)
}

// search gives robot i its cheapest path, or if it has none its shortest.
func (w *worker) search(p *mapf.Problem, c *candidate, i int32) {
	route := &p.Routes[i]
	path, cost, ok := w.finder.Find(w.table, w.traffic, route, c.paths[i])
	if c.searches++; !ok {
		path, cost = route.Extend(path[:0], p.Window), route.Length()
		c.failures++
	}
	c.paths[i], c.costs[i], c.failed[i] = path, int32(cost), !ok
}

// reserve takes robot i's path. A robot that found none reserves nothing.
func (w *worker) reserve(c *candidate, i int32) {
	if !c.failed[i] {
		w.table.Reserve(c.paths[i])
	}
}
