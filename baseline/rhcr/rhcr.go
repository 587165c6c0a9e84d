package rhcr

import (
	"cmp"
	"context"
	"slices"

	"github.com/rlrhpp/rlrhpp/baseline/internal/cbs"
	"github.com/rlrhpp/rlrhpp/baseline/internal/pbs"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// The work limit of a solver that is given no limit.
const (
	searchesPerRobot = 100
	leastSearches    = 5000
)

// Options configure the frame that the solvers share.
type Options struct {
	// Limit bounds one planning step, the growth of its window included. Without
	// one, a step may take 100 single-robot searches for each robot, or 5,000 if that is more.
	Limit mapf.Limit
	// Potential is p of section 4.4: the window grows until this many robots, or
	// all that have a task, get nearer to their goals in it. At 0 it never grows.
	Potential int
	// Repair names the rhpp repair that makes an unsolved plan safe.
	Repair string
}

// DefaultOptions returns the paper's potential threshold, and the repair of the RH-PP backbone.
func DefaultOptions() Options { return Options{Potential: 1, Repair: rhpp.RepairPIBT} }

// PBS returns RHCR with Priority-Based Search.
func PBS(o Options) (mapf.Solver, error) { return newFrame(new(pbs.Search), o) }

// CBS returns RHCR with Conflict-Based Search, which solves each window at the least sum of costs.
func CBS(o Options) (mapf.Solver, error) { return ECBS(o, 1) }

// ECBS returns RHCR with Enhanced CBS, whose sum of costs in each window is at most suboptimality times the least.
func ECBS(o Options, suboptimality float64) (mapf.Solver, error) {
	if err := limit.Range("suboptimality", suboptimality, 1, 100); err != nil {
		return nil, err
	}
	return newFrame(&cbs.Searcher{Suboptimality: suboptimality}, o)
}

// WHCA returns RHCR with Cooperative A*, which starts again in a new random order until every robot has a path.
func WHCA(o Options) (mapf.Solver, error) { return newFrame(new(restarts), o) }

// LRA returns Local Repair A*: each robot takes a shortest path, and every conflict is left to the repair.
func LRA(o Options) (mapf.Solver, error) { return newFrame(new(shortest), o) }

// windowed is a solver of Windowed MAPF.
type windowed interface {
	// Search returns paths of legal moves, the best that it has seen, and whether
	// they are free of conflicts in the window. They are valid until the next call.
	Search(p *mapf.Problem, meter *mapf.Meter) (paths []mapf.Path, solved bool)
}

// frame makes a lifelong solver of a windowed one.
type frame struct {
	search   windowed
	options  Options
	repairer *rhpp.Repairer
	routes   []mapf.Route
	kept     []mapf.Path
	plan     mapf.Plan
}

func newFrame(search windowed, o Options) (mapf.Solver, error) {
	repairer, err := rhpp.NewRepairer(o.Repair)
	if err = cmp.Or(err, limit.Range("potential", o.Potential, 0, limit.Robots)); err != nil {
		return nil, err
	}
	return &frame{search: search, options: o, repairer: repairer}, nil
}

func (f *frame) Solve(ctx context.Context, p *mapf.Problem) (*mapf.Plan, error) {
	meter := mapf.StartMeter(ctx, cmp.Or(f.options.Limit, mapf.Limit{Work: max(searchesPerRobot*len(p.Routes), leastSearches)}))
	posed := f.pose(p)
	paths, solved := f.search.Search(&posed, &meter)
	if solved {
		paths = f.grow(posed, paths, &meter)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	f.plan = mapf.Plan{Paths: paths, Infeasible: !solved, TimedOut: !solved && meter.Spent()}
	f.repairer.Repair(p, &f.plan)
	return &f.plan, nil
}

// pose returns p with its idle robots parked. If their paths just ended, a robot
// that needs the cell of one would plan, every time, to wait until it is gone.
func (f *frame) pose(p *mapf.Problem) mapf.Problem {
	f.routes = append(f.routes[:0], p.Routes...)
	for i, route := range p.Routes {
		if route.Idle {
			f.routes[i] = mapf.NewRoute(p.Grid, route.Start, route.Goals[0])
			f.routes[i].Idle, f.routes[i].Stay = true, true
		}
	}
	posed := *p
	posed.Routes = f.routes
	return posed
}

// grow avoids deadlocks as section 4.4 does: it solves p with ever longer windows
// until the robots make enough progress. It returns the last solution.
func (f *frame) grow(p mapf.Problem, paths []mapf.Path, meter *mapf.Meter) []mapf.Path {
	for p.Window < mapf.Unbounded && !meter.Spent() {
		if nearer, busy := potential(&p, paths); nearer >= min(f.options.Potential, busy) {
			break
		}
		f.kept = f.kept[:0]
		for _, path := range paths {
			f.kept = append(f.kept, slices.Clone(path))
		}
		p.Window++
		var solved bool
		if paths, solved = f.search.Search(&p, meter); !solved {
			return f.kept
		}
	}
	return paths
}

// potential returns P(w), the number of robots that have fewer steps to go at the
// end of the window than at its start, and the number that have a task at all.
func potential(p *mapf.Problem, paths []mapf.Path) (nearer, busy int) {
	for i, path := range paths {
		route := &p.Routes[i]
		if route.Idle {
			continue
		}
		busy++
		end := min(p.Window, len(path)-1)
		if route.Remaining(path[end], route.Done(path[:end+1])) < route.Length() {
			nearer++
		}
	}
	return nearer, busy
}
