package rhcr

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/search"
)

// trafficDepth bounds the steps in which ties are broken away from other robots.
const trafficDepth = 64

// restarts is windowed CA* with random restarts.
type restarts struct {
	grid     *mapf.Grid
	guide    *mapf.Guide
	planner  search.Prioritized
	direct   []mapf.Path     // the path of each robot if it were alone
	expected *search.Traffic // of those paths
	starts   search.Starts
}

// Search tries random orders until one leaves no robot without a path. Failing
// that it returns the plan that leaves the fewest, and those take their direct ones.
func (r *restarts) Search(p *mapf.Problem, meter *mapf.Meter) ([]mapf.Path, bool) {
	r.reset(p)
	rng := seed.New(p.Seed, uint64(p.Window))
	best, fewest := r.direct, len(p.Routes)
	for fewest > 0 && !meter.Spent() {
		order := rng.Perm(len(p.Routes))
		paths, failures := r.plan(p, order, fewest, meter)
		if failures < fewest {
			best, fewest = paths, failures
		}
	}
	return best, fewest == 0
}

// reset fits the tables to a problem, and expects each robot on its direct path.
func (r *restarts) reset(p *mapf.Problem) {
	newFloor := p.Grid != r.grid || p.Guide != r.guide
	finder := r.planner.Finder // under a guide its memory is too dear to renew as a window grows
	if newFloor {
		finder = search.NewFinder(p.Guide)
	}
	if newFloor || p.Window != r.planner.Table.Window() {
		depth := min(p.Window, trafficDepth)
		*r = restarts{grid: p.Grid, guide: p.Guide, expected: search.NewTraffic(p.Grid, depth)}
		r.planner = search.Prioritized{
			Finder:  finder,
			Table:   search.NewTable(p.Grid, p.Window),
			Traffic: search.NewTraffic(p.Grid, depth),
		}
	}
	for _, path := range r.direct {
		r.expected.Remove(path)
	}
	r.starts.Update(p)
	r.direct = directPaths(p)
	for _, path := range r.direct {
		r.expected.Add(path)
	}
}

// plan plans each robot around those before it, until giveUp of them have found no path
// or the meter is spent. It counts the robots without a path, which keep their direct ones.
func (r *restarts) plan(p *mapf.Problem, order []int, giveUp int, meter *mapf.Meter) ([]mapf.Path, int) {
	paths := slices.Clone(r.direct)
	failures := 0
	turn := func(rank int) search.Turn {
		i := order[rank]
		route := &p.Routes[i]
		return search.Turn{Route: route, Expected: r.direct[i], Held: r.starts.Stay(int32(i)), Parks: route.Stay}
	}
	record := func(rank int, outcome search.Outcome) bool {
		meter.Spend(1)
		if outcome.Failed {
			failures++
		} else {
			paths[order[rank]] = outcome.Path
		}
		return failures < giveUp && !meter.Spent()
	}
	r.planner.Table.ResetFor(p)
	r.starts.Reserve(r.planner.Table)
	r.planner.Traffic.CopyFrom(r.expected)
	turns := r.planner.Plan(len(order), turn, record)
	return paths, failures + len(order) - turns
}
