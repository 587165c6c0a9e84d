package rhcr

import (
	"cmp"
	"context"
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// The work limit of a solver that is given no limit.
const (
	searchesPerRobot = 100
	leastSearches    = 5000
)

// How far a window grows.
const (
	// singleSteps is the growth up to which it takes one step at a time, as in the paper. Then the growth doubles.
	singleSteps = 32
	// mostGrowth bounds it on large maps.
	mostGrowth = 1024
)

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
	routes   []mapf.Route // the memory of parkIdle
	kept     []mapf.Path  // the last solution, while a longer window is tried
	plan     mapf.Plan
}

func newFrame(search windowed, o Options) (mapf.Solver, error) {
	repairer, err := rhpp.NewRepairer(o.Repair)
	if err != nil {
		return nil, err
	}
	if err := limit.Range("potential", o.Potential, 0, limit.Robots); err != nil {
		return nil, err
	}
	return &frame{search: search, options: o, repairer: repairer}, nil
}

// Solve implements mapf.Solver.
func (f *frame) Solve(ctx context.Context, p *mapf.Problem) (*mapf.Plan, error) {
	defaultLimit := mapf.Limit{Work: max(searchesPerRobot*len(p.Routes), leastSearches)}
	meter := p.StartMeter(ctx, cmp.Or(f.options.Limit, defaultLimit))
	parked := f.parkIdle(p)
	paths, solved := f.search.Search(&parked, &meter)
	if solved {
		paths = f.growWindow(parked, paths, &meter)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	f.plan = mapf.Plan{Paths: paths, Infeasible: !solved, TimedOut: !solved && meter.Spent()}
	f.repairer.Repair(p, &f.plan)
	return &f.plan, nil
}

// parkIdle returns p with its idle robots parked. If their paths just ended, a robot
// that needs the cell of one would plan, every time, to wait until it is gone.
func (f *frame) parkIdle(p *mapf.Problem) mapf.Problem {
	f.routes = append(f.routes[:0], p.Routes...)
	for i, route := range p.Routes {
		if route.Idle {
			f.routes[i] = mapf.NewRoute(p.Grid, route.Start, route.Goals[0])
			f.routes[i].Facing = route.Facing
			f.routes[i].Idle = true
			f.routes[i].Stay = true
		}
	}
	parked := *p
	parked.Routes = f.routes
	return parked
}

// growWindow avoids deadlocks as section 4.4 does: it solves p with ever longer
// windows until the robots make enough progress. It returns the last solution.
//
// A longer window helps by making a wait dearer than a detour. Once it has grown by a
// trip over the whole map and back, no detour is left to be found, so it stops there.
func (f *frame) growWindow(p mapf.Problem, paths []mapf.Path, meter *mapf.Meter) []mapf.Path {
	first := p.Window
	last := min(first+min(2*p.Grid.Size(), mostGrowth), mapf.Unbounded)
	for p.Window < last && !meter.Spent() {
		nearer, busy := potential(&p, paths)
		if nearer >= min(f.options.Potential, busy) {
			break
		}
		f.kept = f.kept[:0]
		for _, path := range paths {
			f.kept = append(f.kept, slices.Clone(path))
		}
		if growth := p.Window - first; growth < singleSteps {
			p.Window++
		} else {
			p.Window = min(p.Window+growth, last)
		}
		longer, solved := f.search.Search(&p, meter)
		if !solved {
			return f.kept
		}
		paths = longer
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
