package rhpp

import (
	"context"
	"math"

	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/search"
)

// liveOrders is how many more orders each further thread lets be under way at one time.
const liveOrders = 5

// topK plans the orders of a planning step and keeps the cheapest. Its threads
// share out single rounds, not whole orders, so that few orders keep all of them busy.
type topK struct {
	workers []*worker
	live    []*candidate    // the orders that are under way
	queue   chan *candidate // the live candidates that wait for a round
	chosen  *candidate      // the cheapest so far
	fuser   fuser

	costs      []float64 // of each order; infinite for one that the limit left out
	robotCosts []float32 // each robot's part of those
}

// chooseBest plans the first order and as many more as are allowed, and leaves the
// cheapest in pl.chosen. It returns the number of searches that it took.
func (pl *Planner) chooseBest(ctx context.Context, p *mapf.Problem, orders []Order, allowed allowance) (searches int) {
	threads := min(pl.threads, len(orders))
	pl.growWorkers(p, threads)
	pl.growLive(min(len(orders), 1+liveOrders*(threads-1)))
	pl.costs = resize(pl.costs, len(orders))
	pl.robotCosts = resize(pl.robotCosts, len(orders)*len(p.Routes))
	pl.chosen.cost = math.Inf(1)

	for first := 0; first < len(orders); first += len(pl.live) {
		batch := pl.live[:min(len(pl.live), len(orders)-first)]
		for k, c := range batch {
			c.begin(p, orders[first+k], first+k)
			pl.queue <- c
		}
		if threads == 1 { // a closure would be allocated
			pl.work(ctx, p, pl.workers[0], allowed)
		} else {
			parallel.For(threads, threads, func(w, _ int) { pl.work(ctx, p, pl.workers[w], allowed) })
		}
		for k, c := range batch {
			searches += c.searches
			pl.recordCosts(c)
			pl.consider(p, k)
		}
	}
	return searches
}

// work plans rounds until no candidate waits for one.
func (pl *Planner) work(ctx context.Context, p *mapf.Problem, w *worker, allowed allowance) {
	for {
		select {
		case c := <-pl.queue:
			mandatory := c.index == 0 && c.rounds == 0
			affordable := mandatory || allowed.permits(c.searches+len(c.order))
			if !affordable || ctx.Err() != nil {
				continue
			}
			w.round(p, c, &pl.forecast)
			c.sumCosts(pl.options.Beta)
			if c.failures > 0 && c.rounds <= pl.options.Promote {
				pl.queue <- c
			}
		default:
			return
		}
	}
}

// consider lets live candidate k trade places with the chosen one if it is better. So of two that
// are as good, the earlier stays. Under a guide, the chosen one then takes what is better in the other.
func (pl *Planner) consider(p *mapf.Problem, k int) {
	if pl.live[k].beats(pl.chosen, p.Guide != nil) {
		pl.chosen, pl.live[k] = pl.live[k], pl.chosen
	}
	if other := pl.live[k]; other.planned() && p.Guide != nil {
		pl.fuser.fuse(p, pl.chosen, other, pl.options.Beta)
	}
}

// recordCosts keeps what Costs and RobotCosts report of a candidate.
func (pl *Planner) recordCosts(c *candidate) {
	pl.costs[c.index] = c.cost
	robots := len(c.order)
	for i := range robots {
		pl.robotCosts[c.index*robots+i] = float32(c.robotCost(i, pl.options.Beta))
	}
}

// growWorkers makes sure that there are at least so many workers.
func (pl *Planner) growWorkers(p *mapf.Problem, workers int) {
	for len(pl.workers) < workers {
		pl.workers = append(pl.workers, &worker{search.Prioritized{
			Finder:  pl.options.newFinder(p.Guide),
			Table:   search.NewTable(p.Grid, p.Window),
			Traffic: search.NewTraffic(p.Grid, pl.forecast.depth),
		}})
	}
}

// growLive makes sure that at least so many candidates can be under way.
func (t *topK) growLive(candidates int) {
	if len(t.live) >= candidates {
		return
	}
	t.queue = make(chan *candidate, candidates)
	t.chosen = new(candidate)
	t.live = make([]*candidate, candidates)
	for k := range t.live {
		t.live[k] = new(candidate)
	}
}
