package rhpp

import (
	"context"

	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp/internal/lns"
)

// usualRounds is about what an order needs to become feasible. A small work limit
// is better spent on so many rounds of a few orders than on one round of many.
const usualRounds = 4

// planWithin is Plan for a solver with a limit. It plans as many of the orders as
// fit, and one more candidate that revises the last plan. What is left of the
// limit goes to large neighbourhood search on the best of them.
func (pl *Planner) planWithin(ctx context.Context, p *mapf.Problem, orders []Order, limit mapf.Limit, meter *mapf.Meter) (*mapf.Plan, error) {
	n := len(p.Routes)
	if err := pl.CheckOrders(orders, n); err != nil {
		return nil, err
	}
	pl.begin(p)
	allowed := allowance{meter: meter}
	if limit.Work > 0 { // equal shares, so that threads cannot change the outcome
		least := n * min(1+pl.options.Promote, usualRounds)
		orders = orders[:min(len(orders), max(1, limit.Work/(2*least)))]
		allowed.searches = max(min(least, limit.Work), limit.Work/(2*len(orders)))
	}
	if meter.Spend(pl.try(ctx, p, orders, allowed)); ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if c := pl.live[0]; p.Time > 0 && !meter.Late() && (limit.Work == 0 || meter.Work()+n <= limit.Work) {
		c.begin(p, pl.chosen.order, len(orders))
		pl.workers[0].revise(p, c, &pl.forecast, &pl.memory)
		meter.Spend(n)
		if c.total(pl.options.Beta); c.cost < pl.chosen.cost {
			pl.chosen, pl.live[0] = c, pl.chosen
		}
	}
	pl.improve(p, meter)

	plan := pl.finish(p)
	plan.TimedOut = plan.Infeasible
	return plan, ctx.Err()
}

// allowance is the effort that one order may take. The zero value allows any.
type allowance struct {
	meter    *mapf.Meter
	searches int
}

// permits reports whether there is time left, and room for so many searches in all.
func (a allowance) permits(searches int) bool {
	return a.meter == nil || !a.meter.Late() && (a.searches == 0 || searches <= a.searches)
}

// revise plans each robot in turn around the new paths of those before it and
// the rest of the last plan of those after it, so that what the search gained in
// earlier steps is not thrown away.
func (w *worker) revise(p *mapf.Problem, c *candidate, forecast *forecast, memory *Memory) {
	w.beginRound(p, c, forecast)
	for i := range p.Routes {
		if !memory.Failed[i] {
			w.table.Reserve(memory.ahead(i, p))
		}
	}
	for _, i := range c.order {
		if !memory.Failed[i] {
			w.table.Release(memory.ahead(int(i), p))
		}
		w.traffic.Remove(forecast.paths[i])
		w.search(p, c, i)
		w.reserve(c, i)
	}
}

// heat is the mean loss, in steps, that the search accepts at first. It measured best from 0 to 5.
const heat = 2.5

// improve anneals the chosen candidate, by large neighbourhood search, until the meter is spent.
func (pl *Planner) improve(p *mapf.Problem, meter *mapf.Meter) {
	if meter.Spent() {
		return
	}
	if pl.lns == nil {
		pl.lns = lns.New(pl.threads)
		pl.lns.Heat = heat
	}
	c := pl.chosen
	plan := mapf.Plan{Paths: c.paths, Failed: c.failed}
	pl.lns.Improve(p, &plan, meter)
	c.failures = 0
	for i, path := range plan.Paths {
		if c.paths[i], c.failed[i] = append(c.paths[i][:0], path...), plan.Failed[i]; c.failed[i] {
			c.failures++
		}
	}
}
