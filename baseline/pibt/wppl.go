package pibt

import (
	"cmp"
	"context"

	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// searchesPerRobot is the work limit of WPPL when it is given no limit.
const searchesPerRobot = 50

type wppl struct {
	fleet fleet
	limit mapf.Limit
	lns   *rhpp.Improver
	plan  mapf.Plan

	untangler *rhpp.Untangler
}

// WPPL returns Windowed Parallel PIBT-LNS. It fills the window with PIBT steps that
// prefer the rest of the last plan, and improves them by large neighbourhood search
// up to the limit. Without one it takes 50 single-robot searches for each robot.
//
// It runs on some threads, where 0 means one for each core. Under a work limit
// its plans do not depend on their number.
func WPPL(o Options, limit mapf.Limit, threads int) (mapf.Solver, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	return &wppl{
		fleet:     fleet{options: o},
		limit:     limit,
		lns:       rhpp.NewImprover(threads, o.Anneal),
		untangler: rhpp.NewUntangler(o.Untangle),
	}, nil
}

func (s *wppl) Solve(ctx context.Context, p *mapf.Problem) (*mapf.Plan, error) {
	meter := p.StartMeter(ctx, cmp.Or(s.limit, mapf.Limit{Work: searchesPerRobot * len(p.Routes)}))
	p = s.untangler.Begin(ctx, p, s.limit)
	bounded := *p
	bounded.Window = window(p)
	s.plan = mapf.Plan{Paths: s.fleet.roll(p, bounded.Window)}
	s.lns.Improve(&bounded, &s.plan, &meter)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s.untangler.Finish(p, &s.plan)
	s.fleet.commit(p, s.plan.Paths)
	return &s.plan, nil
}

// window returns p's window, cut to twice its longest route, since PIBT may never finish the routes.
func window(p *mapf.Problem) int {
	longest := p.Period
	for i := range p.Routes {
		longest = max(longest, p.Routes[i].Length())
	}
	return min(p.Window, 2*longest)
}
