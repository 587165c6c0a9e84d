package rhpp

import (
	"context"

	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/search"
	"github.com/rlrhpp/rlrhpp/rhpp/internal/untangle"
)

// Planner turns priority orders into safe plans, for the successive problems of
// one run. One goroutine uses it at a time. Its results do not depend on its
// number of threads, and once warm it allocates nothing on one thread, unless it untangles.
type Planner struct {
	options   Options
	threads   int
	repairer  *Repairer
	improver  *Improver
	roller    *roller
	untangler untangle.Untangler

	grid     *mapf.Grid
	guide    *mapf.Guide
	forecast forecast
	foreseen *mapf.Problem // the one of the forecast, if the last call was to Anticipate
	memory   Memory
	observer observer
	listed   []bool // the memory of CheckOrders
	plan     mapf.Plan
	topK
}

// NewPlanner returns a planner that plans orders on some threads; 0 means one for each core.
func NewPlanner(options Options, threads int) (*Planner, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	repairer, err := NewRepairer(options.Repair)
	if err != nil {
		return nil, err
	}
	return &Planner{options: options, threads: parallel.Threads(threads), repairer: repairer}, nil
}

// Plan plans in each order, keeps the plan of lowest cost, and makes its first p.Period steps
// safe. Under a guide it keeps the best parts of all the plans. The plan is valid until the next call.
func (pl *Planner) Plan(ctx context.Context, p *mapf.Problem, orders []Order) (*mapf.Plan, error) {
	if err := pl.CheckOrders(orders, len(p.Routes)); err != nil {
		return nil, err
	}
	foreseen := pl.foreseen
	p = pl.begin(ctx, p, mapf.Limit{})
	if p != foreseen {
		pl.forecast.update(p, &pl.memory)
	}
	pl.chooseBest(ctx, p, orders, allowance{})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return pl.finish(p), nil
}

// Anticipate does the part of Plan that needs no orders, for a caller who is waiting for them.
// It changes no plan. The problem must stay as it is until the planner's next call.
func (pl *Planner) Anticipate(p *mapf.Problem) {
	pl.adopt(p)
	pl.forecast.update(p, &pl.memory)
	pl.foreseen = p
}

// Costs returns the cost of each order in the last call to Plan: the sum of its
// path lengths, plus beta for each robot without a path. That is Eq. 1 times -N.
func (pl *Planner) Costs() []float64 { return pl.costs }

// Cost returns the cost of the last plan, before any repair. Without a guide it is the least of Costs.
func (pl *Planner) Cost() float64 { return pl.chosen.cost }

// RobotCosts returns each robot's part of each of those costs: robot i of order k has index k×N + i.
func (pl *Planner) RobotCosts() []float32 { return pl.robotCosts }

// CheckOrders returns the error with which Plan would refuse some orders, or nil.
func (pl *Planner) CheckOrders(orders []Order, robots int) error {
	if err := limit.Range("the number of orders", len(orders), 1, limit.Orders); err != nil {
		return err
	}
	pl.listed = resize(pl.listed, robots)
	for k, order := range orders {
		if len(order) != robots {
			return bad.Input("order %d lists %d robots, but there are %d", k, len(order), robots)
		}
		clear(pl.listed)
		for _, i := range order {
			if i < 0 || int(i) >= robots {
				return bad.Input("order %d lists robot %d, but robots are numbered 0 to %d", k, i, robots-1)
			}
			if pl.listed[i] {
				return bad.Input("order %d lists robot %d twice", k, i)
			}
			pl.listed[i] = true
		}
	}
	return nil
}

// Memory returns a copy of what the planner remembers on its way to problem p.
func (pl *Planner) Memory(p *mapf.Problem) Memory {
	pl.adopt(p)
	return pl.memory.clone()
}

// Restore replaces the planner's memory with that of a fleet on g.
func (pl *Planner) Restore(m Memory, g *mapf.Grid, robots int) error {
	if err := m.check(g, robots); err != nil {
		return err
	}
	pl.useGrid(g)
	pl.memory = m.clone()
	pl.foreseen = nil
	return nil
}

// useGrid drops all that belongs to another map than g.
func (pl *Planner) useGrid(g *mapf.Grid) {
	if g == pl.grid {
		return
	}
	pl.grid = g
	pl.workers = nil
	pl.forecast = forecast{}
	pl.memory = Memory{}
	pl.observer = observer{}
}

// adopt fits the planner to a problem's map, guide, window and fleet.
func (pl *Planner) adopt(p *mapf.Problem) {
	pl.foreseen = nil
	pl.useGrid(p.Grid)
	if p.Guide != pl.guide {
		pl.guide = p.Guide
		pl.workers = nil // their searches have the old one
	}
	if p.Time == 0 || len(p.Routes) != len(pl.memory.Rank) {
		pl.memory.reset(len(p.Routes))
	}
	if depth := forecastDepth(p); depth != pl.forecast.depth {
		pl.forecast = forecast{traffic: search.NewTraffic(p.Grid, depth), depth: depth}
		pl.workers = nil // their traffic has the old depth
	}
}

// begin readies the planner to plan orders for a problem. It returns the
// problem to plan, which is another one while robots are being untangled.
func (pl *Planner) begin(ctx context.Context, p *mapf.Problem, limit mapf.Limit) *mapf.Problem {
	pl.adopt(p)
	if pl.options.Untangles() {
		// Without a guide, robots at rest jam the corridors, which in a maze costs a third of the throughput.
		pl.untangler.DriveOn = p.Guide == nil
		p = pl.untangler.Begin(ctx, p, &pl.memory.Untangling, limit.Time)
	}
	return p
}

// finish makes a safe plan of the chosen candidate, and remembers it.
func (pl *Planner) finish(p *mapf.Problem) *mapf.Plan {
	c := pl.chosen
	pl.plan = mapf.Plan{Paths: c.paths, Infeasible: c.failures > 0, Order: c.order, Failed: c.failed}
	pl.repairer.Repair(p, &pl.plan)
	pl.memory.record(c, pl.plan.Paths, p.Period)
	if pl.options.Untangles() {
		pl.plan.Untangled = pl.untangler.Steered()
		pl.untangler.Finish(pl.plan.Paths, &pl.memory.Untangling)
	}
	return &pl.plan
}
