package rhpp

import (
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/search"
)

// keepDelay is the greatest delay at which a robot keeps its path through a
// promotion, if that path is still free. Searching again would gain next to nothing.
const keepDelay = 2

// largeFleet is the size above which, under a guide, every robot keeps a path that is still free. Most
// are then far from any promoted robot: with 550 robots on rooms-47x47 this halves the time, for 1% of the tasks.
const largeFleet = 300

// worker does prioritized planning on one thread.
type worker struct{ search.Prioritized }

// round plans each robot against the reservations of those before it. Every round
// but the first begins with promotion: the robots that failed move to the front.
func (w *worker) round(p *mapf.Problem, c *candidate, forecast *forecast) {
	again := c.rounds > 0
	c.rounds++
	if again {
		c.promote()
	}
	keepAll := p.Guide != nil && len(p.Routes) > largeFleet
	w.Table.ResetFor(p)
	forecast.starts.Reserve(w.Table)
	w.planOrder(p, c, forecast, func(i int32) (held, keep mapf.Path) {
		if again && !c.failed[i] && (keepAll || c.costs[i] <= float64(p.Routes[i].Length())+keepDelay) {
			keep = c.paths[i]
		}
		return forecast.starts.Stay(i), keep
	})
}

// revise plans each robot in turn around the new paths of those before it and
// the rest of the last plan of those after it, so that what the search gained in
// earlier steps is not thrown away.
func (w *worker) revise(p *mapf.Problem, c *candidate, forecast *forecast, memory *Memory) {
	w.Table.ResetFor(p)
	for i := range p.Routes {
		w.Table.Reserve(memory.reserved(i, p))
	}
	w.planOrder(p, c, forecast, func(i int32) (held, keep mapf.Path) {
		return memory.reserved(int(i), p), nil
	})
}

// planOrder plans the robots of c in its order. For each, old returns the Held and Keep of its search.Turn.
func (w *worker) planOrder(p *mapf.Problem, c *candidate, forecast *forecast, old func(i int32) (_, _ mapf.Path)) {
	c.pinnedFirst(p)
	turn := func(rank int) search.Turn {
		i := c.order[rank]
		held, keep := old(i)
		if p.Routes[i].Pinned != nil {
			keep = c.pin(p, i)
		}
		return search.Turn{Route: &p.Routes[i], Expected: forecast.paths[i], Held: held, Keep: keep, Buffer: c.paths[i]}
	}
	record := func(rank int, outcome search.Outcome) bool {
		if !outcome.Kept {
			c.record(p, c.order[rank], outcome)
		}
		return true
	}
	c.failures = 0
	w.Traffic.CopyFrom(forecast.traffic)
	w.Plan(len(c.order), turn, record)
}
