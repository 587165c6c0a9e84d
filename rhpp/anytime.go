package rhpp

import (
	"context"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// usualRounds is about what an order needs to become feasible. A small work limit
// is better spent on so many rounds of a few orders than on one round of many.
const usualRounds = 4

// allowance is the effort that one order may take. The zero value allows any.
type allowance struct {
	meter    *mapf.Meter
	searches int // 0 for any number
}

// permits reports whether there is time left, and room for so many searches in all.
func (a allowance) permits(searches int) bool {
	if a.meter == nil {
		return true
	}
	return !a.meter.Late() && (a.searches == 0 || searches <= a.searches)
}

// planWithin is Plan for a solver with a limit. It plans as many of the orders as
// fit, and one more candidate that revises the last plan. What is left of the
// limit goes to large neighbourhood search on the best of them. At a period of 1, see Options.rolls.
func (pl *Planner) planWithin(
	ctx context.Context, p *mapf.Problem, orders []Order, limit mapf.Limit, meter *mapf.Meter,
) (*mapf.Plan, error) {
	robots := len(p.Routes)
	if err := pl.CheckOrders(orders, robots); err != nil {
		return nil, err
	}
	p = pl.begin(ctx, p, limit)
	if pl.options.rolls(p) {
		pl.roll(p, orders[0], meter)
		return pl.finish(p), ctx.Err()
	}
	pl.forecast.update(p, &pl.memory)

	allowed := allowance{meter: meter}
	if limit.Work > 0 {
		// The orders get half of the work, in equal shares, so that threads cannot change the outcome.
		usual := robots * min(1+pl.options.Promote, usualRounds)
		affordable := max(1, limit.Work/(2*usual))
		orders = orders[:min(len(orders), affordable)]
		allowed.searches = max(min(usual, limit.Work), limit.Work/(2*len(orders)))
	}
	searches := pl.chooseBest(ctx, p, orders, allowed)
	meter.Spend(searches)
	if err := ctx.Err(); err != nil {
		return nil, err
	}

	roundFits := limit.Work == 0 || meter.Work()+robots <= limit.Work
	if p.Time > 0 && roundFits && !meter.Late() {
		pl.reviseLastPlan(p, len(orders))
		meter.Spend(robots)
	}
	if !meter.Spent() {
		pl.improve(p, meter)
	}

	plan := pl.finish(p)
	plan.TimedOut = plan.Infeasible
	return plan, ctx.Err()
}

// reviseLastPlan makes one more candidate, of the given index, in the chosen order. It is chosen if it costs less.
func (pl *Planner) reviseLastPlan(p *mapf.Problem, index int) {
	c := pl.live[0]
	c.begin(p, pl.chosen.order, index)
	pl.workers[0].revise(p, c, &pl.forecast, &pl.memory)
	c.sumCosts(pl.options.Beta)
	pl.consider(p, 0)
}

// improve anneals the chosen candidate, by large neighbourhood search, until the meter is spent.
func (pl *Planner) improve(p *mapf.Problem, meter *mapf.Meter) {
	if pl.improver == nil {
		pl.improver = NewImprover(pl.threads, true)
	}
	c := pl.chosen
	plan := mapf.Plan{Paths: c.paths, Failed: c.failed}
	pl.improver.Improve(p, &plan, meter)
	c.adopt(&plan)
}
