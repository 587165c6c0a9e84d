package rhcr

import (
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/search"
)

// trafficDepth bounds the steps in which ties are broken away from other robots.
const trafficDepth = 64

// restarts is windowed CA* with random restarts.
type restarts struct {
	grid              *mapf.Grid
	table             *search.Table
	expected, traffic *search.Traffic // the direct paths of all robots, and of those not yet planned
	wave              search.Wave
	direct            []mapf.Path
}

// Search tries random orders until one leaves no robot without a path. Failing
// that it returns the plan that leaves the fewest, and those take a shortest path.
func (r *restarts) Search(p *mapf.Problem, meter *mapf.Meter) ([]mapf.Path, bool) {
	r.reset(p)
	rng := seed.New(p.Seed, uint64(p.Window))
	best, fewest := r.direct, len(p.Routes)
	for fewest > 0 && !meter.Spent() {
		if paths, failures := r.plan(p, rng.Perm(len(p.Routes)), fewest, meter); failures < fewest {
			best, fewest = paths, failures
		}
	}
	return best, fewest == 0
}

func (r *restarts) reset(p *mapf.Problem) {
	if p.Grid != r.grid || p.Window != r.table.Window() {
		depth := min(p.Window, trafficDepth)
		*r = restarts{grid: p.Grid, table: search.NewTable(p.Grid, p.Window), expected: search.NewTraffic(p.Grid, depth), traffic: search.NewTraffic(p.Grid, depth)}
	}
	for _, path := range r.direct {
		r.expected.Remove(path)
	}
	r.direct = directPaths(p)
	for _, path := range r.direct {
		r.expected.Add(path)
	}
}

// plan plans each robot around those before it, and counts those that get no path. It gives up at a number of them.
func (r *restarts) plan(p *mapf.Problem, order []int, giveUp int, meter *mapf.Meter) (paths []mapf.Path, failures int) {
	r.table.Reset(p.Window)
	r.traffic.CopyFrom(r.expected)
	paths = make([]mapf.Path, len(order))
	for _, i := range order {
		found := false
		if r.traffic.Remove(r.direct[i]); !meter.Spent() {
			meter.Spend(1)
			paths[i], _, found = r.wave.Find(r.table, r.traffic, &p.Routes[i], nil)
		}
		switch {
		case !found:
			if paths[i], failures = r.direct[i], failures+1; failures == giveUp {
				return nil, failures
			}
		case p.Routes[i].Stay:
			r.table.Park(paths[i])
		default:
			r.table.Reserve(paths[i])
		}
	}
	return paths, failures
}
