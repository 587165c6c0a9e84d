package epibt

import (
	"context"

	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

const (
	// drySteps without any goal reached are a lock-up.
	drySteps = 50
	// So is a stall of one robot that is longer than a queue can explain, within these bounds.
	leastStarved, mostStarved = 250, 2000
	// smallFleet is the most robots that an untangler may watch all the time.
	smallFleet = 100
)

// untangling is the solver with an untangler. In a crowd robots far from their goals wait by design, and
// an untangler that always watched would take that for a lock-up. So there it is called only once there is one.
type untangling struct {
	*solver
	untangler *rhpp.Untangler // nil while all is well
	dry       int             // the steps since a robot last reached a goal
	steered   bool            // whether the untangler had robots in hand at the last planning step
}

func (u *untangling) Solve(ctx context.Context, p *mapf.Problem) (*mapf.Plan, error) {
	if p.Time == 0 {
		*u = untangling{solver: u.solver}
	}
	needed := p.Time > 0 && u.fleet != nil && (u.watched() || u.lockedUp())
	switch {
	case needed && u.untangler == nil:
		u.untangler = rhpp.NewUntangler(true)
	case !needed && !u.steered:
		u.untangler = nil
	}
	steered := u.untangler.Begin(ctx, p, u.options.Limit)
	plan, err := u.solver.Solve(ctx, steered)
	if err != nil {
		return nil, err
	}
	if steered != p {
		plan = u.withNextMoves()
	}
	u.untangler.Finish(steered, plan)
	u.steered = steered != p
	u.countDry(p, plan)
	return plan, nil
}

// watched reports whether the fleet is small and has room. The untangler then acts as early as for any other solver.
func (u *untangling) watched() bool { return u.size() <= smallFleet && !u.crowded }

func (u *untangling) lockedUp() bool {
	starved := min(max(u.size(), leastStarved), mostStarved)
	if u.crowded {
		starved = int(u.patience) + u.cycle // by then it has had its turn as the first
	}
	for i := range u.everyRobot() {
		if u.robots[i].stall >= starved {
			return true
		}
	}
	return u.dry >= drySteps
}

// withNextMoves returns the plan with the rest of each operation, so that a repair knows why robots turn.
func (u *untangling) withNextMoves() *mapf.Plan {
	plan := &mapf.Plan{Paths: make([]mapf.Path, u.size())}
	for i, path := range u.plan.Paths {
		plan.Paths[i] = append(path, u.robots[i+1].kept.cells[:u.length]...)
	}
	return plan
}

func (u *untangling) countDry(p *mapf.Problem, plan *mapf.Plan) {
	u.dry += p.Period
	for i := range p.Routes {
		if route := &p.Routes[i]; !route.Idle && route.Done(plan.Paths[i][:p.Period+1]) > 0 {
			u.dry = 0
		}
	}
}
