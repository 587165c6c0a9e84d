package rhpp

import (
	"context"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp/internal/untangle"
)

// Untangler is the backbone's way to get stalled robots moving again (see Options.Untangle), for any
// solver whose plans are free of conflicts. The nil Untangler does nothing. One goroutine uses it at a time.
type Untangler struct {
	steps    untangle.Untangler
	state    untangle.State
	grid     *mapf.Grid
	repairer *Repairer
}

// NewUntangler returns an Untangler, or nil if it is to be off.
func NewUntangler(on bool) *Untangler {
	if !on {
		return nil
	}
	repairer, _ := NewRepairer(RepairPIBT) // it knows that name
	return &Untangler{repairer: repairer}
}

// Begin returns the problem that the solver is to plan in place of p. That is p itself
// unless some robots are stalled. It takes at most a quarter of the limit's time.
func (u *Untangler) Begin(ctx context.Context, p *mapf.Problem, limit mapf.Limit) *mapf.Problem {
	if u == nil {
		return p
	}
	if p.Time == 0 || p.Grid != u.grid || len(p.Routes) != len(u.state.Stalls) {
		u.grid = p.Grid
		u.state.Reset()
	}
	return u.steps.Begin(ctx, p, &u.state, limit.Time)
}

// Finish takes the plan for the problem that Begin returned, and keeps all other robots
// clear of the pinned ones. It may point plan.Paths at memory that is valid until the next call.
func (u *Untangler) Finish(p *mapf.Problem, plan *mapf.Plan) {
	if u == nil {
		return
	}
	plan.Untangled = u.steps.Steered()
	if plan.Untangled > 0 {
		u.repairer.Repair(p, plan)
	}
	u.steps.Finish(plan.Paths, &u.state)
}

// Untangles reports whether stalled robots are untangled. With the paper's repair they never are.
func (o Options) Untangles() bool { return o.Untangle && o.Repair != RepairWait }

// findPinned lists the robots that are pinned to paths.
func (r *Repairer) findPinned(p *mapf.Problem) {
	r.pinned = r.pinned[:0]
	for i := range p.Routes {
		if p.Routes[i].Pinned != nil {
			r.pinned = append(r.pinned, int32(i))
		}
	}
}

// stepAroundPinned is the PIBT step that ends at a time, in which pinned robots keep to their paths.
// No other may enter a cell that one of them still needs, so none is ever driven into a corner.
func (r *Repairer) stepAroundPinned(p *mapf.Problem, time int) {
	for i := range r.robots {
		r.robots[i].Next = mapf.NoCell
	}
	r.closed = r.closed[:0]
	for _, i := range r.pinned {
		path := p.Routes[i].Pinned
		rest := path[min(time, len(path)-1):]
		r.robots[i].Next = rest[0]
		r.closed = append(r.closed, rest...)
	}
	r.stepper.StepAround(r.closed, r.robots, r.order, r.rng.Rand)
}

// pinnedFirst moves the pinned robots to the front of the order.
func (c *candidate) pinnedFirst(p *mapf.Problem) {
	pinned := func(i int32) bool { return p.Routes[i].Pinned != nil }
	if slices.ContainsFunc(c.order, pinned) {
		c.behind = moveToFront(c.order, c.behind, pinned)
	}
}

// pin gives robot i the part of its pinned path that lies in the window, and returns that.
func (c *candidate) pin(p *mapf.Problem, i int32) mapf.Path {
	route := &p.Routes[i]
	steps := min(len(route.Pinned)-1, p.Window)
	c.paths[i] = append(c.paths[i][:0], route.Pinned[:steps+1]...)
	c.costs[i] = float64(route.Cost(c.paths[i]))
	c.failed[i] = false
	return c.paths[i]
}
