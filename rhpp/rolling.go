package rhpp

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp/internal/lns"
)

const (
	// longestRoll is the longest window that is rolled. Every path fills the window, so it cannot be unbounded.
	longestRoll = 64
	// From longSearch searches for each robot on, annealing has the time to cool from longHeat, in place of guidedHeat.
	longSearch = 16
	longHeat   = 3
	// From rollingCrowding on, robots that stop at the end of the window would wall each other in.
	rollingCrowding = 0.3
)

// rolls reports whether a solver with a limit rolls its last plan on, in place of planning its orders.
//
// With a plan at every step, nearly all of the last one is still good, and the whole limit is better spent
// on annealing it further. It stays free of conflicts throughout, so no robot ever lacks a path.
// It takes PIBT to mend it, which keeps no slack, and the search under a guide to let robots roam.
func (o Options) rolls(p *mapf.Problem) bool {
	return p.Period == 1 && p.Window <= longestRoll && o.Repair == RepairPIBT && p.Slack == 0 && p.Guide != nil
}

// roller is the memory of Planner.roll.
type roller struct {
	problem  mapf.Problem // in which all robots roam
	repairer *Repairer
	search   *lns.Search
	searches int // of the last planning step
}

func newRoller(threads int) *roller {
	r := &roller{search: lns.New(threads)}
	r.repairer, _ = NewRepairer(RepairPIBT) // it knows that name
	r.repairer.swaps = true
	r.search.BlockersOnly = true
	return r
}

// roll makes the chosen candidate of the rest of the last plan, and one more step. Then it plans
// each delayed robot again, in the given order, and anneals the plan until the meter is spent.
func (pl *Planner) roll(p *mapf.Problem, order Order, meter *mapf.Meter) {
	if pl.roller == nil {
		pl.roller = newRoller(pl.threads)
	}
	pl.growLive(1)
	c := pl.chosen
	c.begin(p, order, 0)
	for i := range p.Routes {
		c.paths[i] = keptPath(p, i, pl.memory.Ahead[i], c.paths[i])
	}

	r := pl.roller
	roaming := r.roaming(p)
	r.fillWindow(roaming, c)
	r.search.Heat = guidedHeat
	if p.Time > 0 && r.searches >= longSearch*len(p.Routes) {
		r.search.Heat = longHeat
	}
	plan := mapf.Plan{Paths: c.paths}
	r.search.Sweep = c.order
	r.search.Improve(roaming, &plan, meter)
	r.searches = meter.Work()
	c.adopt(&plan)
}

// keptPath returns the path that robot i would like to keep to, written over a buffer. If a delay has made it
// miss the first step of its last plan, it makes up for that now. The path may conflict with others, or lack a turn.
func keptPath(p *mapf.Problem, i int, ahead, buffer mapf.Path) mapf.Path {
	route := &p.Routes[i]
	path := append(buffer[:0], route.Start)
	switch {
	case route.Pinned != nil:
		return append(path, route.Pinned[1:]...)
	case len(ahead) == 0:
		return path
	case ahead[0] == route.Start:
		return append(path, ahead[1:]...)
	case p.Grid.CanMove(route.Start, ahead[0]):
		return append(path, ahead...)
	}
	return path
}

// roaming returns p with robots that roam. Their paths must not end, since the next step may need them.
func (r *roller) roaming(p *mapf.Problem) *mapf.Problem {
	routes := append(r.problem.Routes[:0], p.Routes...)
	for i := range routes {
		routes[i] = withoutRests(p.Grid, routes[i])
		routes[i].Roams = true
	}
	r.problem = *p
	r.problem.Routes = routes
	return &r.problem
}

// withoutRests returns a route without the padding that only keeps the robot on the goal of its last task.
func withoutRests(g *mapf.Grid, route mapf.Route) mapf.Route {
	last := len(route.Goals) - route.Padding - 1
	if route.Padding == 0 || last < 0 || route.Goals[last+1] != route.Goals[last] {
		return route
	}
	ending := slices.Compact(slices.Clone(route.Goals[last:]))
	short := mapf.Route{Facing: route.Facing, Padding: len(ending) - 1, Reach: route.Reach, Pinned: route.Pinned}
	short.Set(g, route.Start, slices.Concat(route.Goals[:last], ending))
	return short
}

// fillWindow makes the paths of c as long as the window, and free of conflicts in it.
// On a roomy floor, robots just wait where their paths end, unless that is not safe.
func (r *roller) fillWindow(p *mapf.Problem, c *candidate) {
	whole := *p
	whole.Period = p.Window
	plan := mapf.Plan{Paths: c.paths, Order: c.order}
	if p.Time == 0 || guide.Crowding(p.Grid, len(p.Routes)) >= rollingCrowding {
		r.repairer.fit(&whole)
		r.repairer.drive(&whole, &plan)
	} else {
		r.repairer.Repair(&whole, &plan)
	}
	for i, path := range plan.Paths {
		inWindow := path[:min(len(path), p.Window+1)]
		c.paths[i] = mapf.Pad(append(c.paths[i][:0], inWindow...), p.Window)
	}
}
