package rhpp

import (
	"context"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Solver is the whole of RH-PP as a mapf.Solver: at each planning step its
// Orderer proposes K orders to its Planner.
type Solver struct {
	Planner *Planner
	Orderer Orderer
	K       int
	// Limit, unless zero, makes the solver anytime: it spends the whole limit on
	// improving its plan. However small the limit, one order is planned once.
	Limit mapf.Limit

	obs    Observation
	orders []Order
	rng    *seed.Rand
}

// Solve implements mapf.Solver.
func (s *Solver) Solve(ctx context.Context, p *mapf.Problem) (*mapf.Plan, error) {
	meter := p.StartMeter(ctx, s.Limit)
	orders, err := s.Propose(p)
	if err != nil {
		return nil, err
	}
	if s.Limit != (mapf.Limit{}) {
		return s.Planner.planWithin(ctx, p, orders, s.Limit, &meter)
	}
	return s.Planner.Plan(ctx, p, orders)
}

// Propose returns the K orders that Solve would plan, and changes nothing. They are valid until the next call.
func (s *Solver) Propose(p *mapf.Problem) ([]Order, error) {
	if s.Planner == nil || s.Orderer == nil {
		return nil, bad.Input("an rhpp.Solver needs a Planner and an Orderer")
	}
	if s.rng == nil {
		s.rng = seed.New(0)
	}
	if len(s.orders) != s.K || s.K > 0 && len(s.orders[0]) != len(p.Routes) {
		s.orders = NewOrders(max(s.K, 0), len(p.Routes))
	}
	s.rng.Reset(p.Seed, streamOrders)
	s.obs.View = s.Orderer.View()
	s.Planner.Observe(p, &s.obs)
	err := s.Orderer.Orders(&s.obs, s.rng.Rand, s.orders)
	return s.orders, err
}
