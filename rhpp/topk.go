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
	live    []*candidate
	queue   chan *candidate // the live candidates that wait for a round
	chosen  *candidate

	costs  []float64 // of each order; infinite for one that the limit left out
	shares []float32 // each robot's part of those
}

// try plans the first order and as many more as are allowed, and leaves the best in
// pl.chosen. It returns the number of searches that it took.
func (pl *Planner) try(ctx context.Context, p *mapf.Problem, orders []Order, allowed allowance) (searches int) {
	threads, n := min(pl.threads, len(orders)), len(p.Routes)
	pl.equip(p, threads, min(len(orders), 1+liveOrders*(threads-1)))
	pl.costs, pl.shares = resize(pl.costs, len(orders)), resize(pl.shares, len(orders)*n)
	pl.chosen.cost = math.Inf(1)
	for first := 0; first < len(orders); first += len(pl.live) {
		live := pl.live[:min(len(pl.live), len(orders)-first)]
		for k, c := range live {
			c.begin(p, orders[first+k], first+k)
			pl.queue <- c
		}
		if threads == 1 { // a closure would be allocated
			pl.work(ctx, p, pl.workers[0], allowed)
		} else {
			parallel.For(threads, threads, func(w, _ int) { pl.work(ctx, p, pl.workers[w], allowed) })
		}
		for k, c := range live {
			searches, pl.costs[c.index] = searches+c.searches, c.cost
			for i := range n {
				pl.shares[c.index*n+i] = float32(c.share(i, pl.options.Beta))
			}
			if c.cost < pl.chosen.cost {
				pl.chosen, live[k] = c, pl.chosen
			}
		}
	}
	return searches
}

// equip makes sure of so many workers and live candidates.
func (pl *Planner) equip(p *mapf.Problem, workers, live int) {
	for len(pl.workers) < workers {
		pl.workers = append(pl.workers, &worker{
			finder:  finders[pl.options.Search](),
			table:   search.NewTable(p.Grid, p.Window),
			traffic: search.NewTraffic(p.Grid, pl.forecast.depth),
		})
	}
	if len(pl.live) < live {
		pl.live, pl.queue, pl.chosen = make([]*candidate, live), make(chan *candidate, live), new(candidate)
		for k := range pl.live {
			pl.live[k] = new(candidate)
		}
	}
}

// work plans rounds until no candidate waits for one.
func (pl *Planner) work(ctx context.Context, p *mapf.Problem, w *worker, allowed allowance) {
	for {
		select {
		case c := <-pl.queue:
			mandatory := c.index == 0 && c.rounds == 0
			if ctx.Err() != nil || !mandatory && !allowed.permits(c.searches+len(c.order)) {
				continue
			}
			w.round(p, c, &pl.forecast)
			if c.total(pl.options.Beta); c.failures > 0 && c.rounds <= pl.options.Promote {
				pl.queue <- c
			}
		default:
			return
		}
	}
}
