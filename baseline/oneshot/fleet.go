package oneshot

import (
	"fmt"
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/search"
)

// trafficCells bounds the cells × steps in which ties are broken away from other robots.
const trafficCells = 1 << 22

// fleet is what the solvers with a reservation table share: where the robots
// are, how they got there, and what they intend. Times count from now.
type fleet struct {
	grid   *mapf.Grid
	routes []mapf.Route // each starts where its robot is
	past   []mapf.Path
	plans  []mapf.Path // never written to; a robot parks where its plan ends
	rng    *seed.Rand
	meter  *mapf.Meter

	planner search.Prioritized // its traffic holds all the plans
}

// withFleet makes a Solver of an algorithm that brings every plan to its goal without conflicts.
func withFleet(window int, algorithm func(*fleet) error) Solver {
	return Solver{func(p *mapf.Problem, meter *mapf.Meter) (answer, error) {
		if err := affordTable(p.Grid, min(window, longest(p))); err != nil {
			return answer{}, err
		}
		f := newFleet(p, window, meter)
		err := algorithm(f)
		for i, plan := range f.plans {
			f.past[i] = append(f.past[i], plan[1:]...)
		}
		return answer{paths: f.past}, err
	}}
}

// newFleet returns the robots on their starts, each with the plan that it would have if it were alone.
func newFleet(p *mapf.Problem, window int, meter *mapf.Meter) *fleet {
	trafficDepth := min(window, longest(p), trafficCells/p.Grid.Size())
	f := &fleet{
		grid:   p.Grid,
		routes: slices.Clone(p.Routes),
		plans:  make([]mapf.Path, len(p.Routes)),
		rng:    seed.New(p.Seed),
		meter:  meter,
		planner: search.Prioritized{
			Finder:  new(search.Wave),
			Table:   search.NewTable(p.Grid, window),
			Traffic: search.NewTraffic(p.Grid, trafficDepth),
		},
	}
	for i := range f.routes {
		f.past = append(f.past, mapf.Path{f.routes[i].Start})
		f.adopt(i, f.routes[i].Extend(nil, window))
	}
	return f
}

// find returns robot i's cheapest path that the table allows, or nil. Of the
// cheapest it takes one that meets few of the other plans.
func (f *fleet) find(i int) (path mapf.Path, cost int) {
	if f.meter.Spent() {
		return nil, mapf.Unreachable
	}
	f.meter.Spend(1)
	f.planner.Traffic.Remove(f.plans[i])
	path, cost, ok := f.planner.Finder.Find(f.planner.Table, f.planner.Traffic, &f.routes[i], nil)
	f.planner.Traffic.Add(f.plans[i])
	if !ok {
		return nil, mapf.Unreachable
	}
	return path, cost
}

// adopt makes a path the plan of robot i.
func (f *fleet) adopt(i int, plan mapf.Path) {
	f.planner.Traffic.Remove(f.plans[i])
	f.planner.Traffic.Add(plan)
	f.plans[i] = plan
}

// move executes some steps of the plans.
func (f *fleet) move(steps int) {
	for i, plan := range f.plans {
		for t := 1; t <= steps; t++ {
			f.past[i] = append(f.past[i], mapf.At(plan, t))
		}
		f.adopt(i, plan[min(steps, len(plan)-1):])
		f.routes[i].Start = f.plans[i][0]
	}
}

// distance returns the sum of the robots' distances to their goals.
func (f *fleet) distance() (sum int) {
	for i := range f.routes {
		sum += f.routes[i].Length()
	}
	return sum
}

// cycle repeats a cycle of planning and moving until every robot is on its goal.
// It gives up after a number of cycles in a row that bring the fleet no nearer than it has been.
func (f *fleet) cycle(patience int, once func() error) error {
	nearest := f.distance()
	fruitless := 0 // cycles in a row
	for nearest > 0 {
		if fruitless >= patience {
			return fmt.Errorf("the robots came no nearer to their goals in %d cycles", patience)
		}
		if err := once(); err != nil {
			return err
		}
		fruitless++
		if distance := f.distance(); distance < nearest {
			nearest = distance
			fruitless = 0
		}
	}
	// All are on their goals, so what is left of the plans is not needed.
	for i, plan := range f.plans {
		f.plans[i] = plan[:1]
	}
	return nil
}

// prioritize plans the robots in order, each around those before it, until one
// finds no path or the meter is spent. It returns how many have a new plan.
func (f *fleet) prioritize(order []int) (planned int) {
	if f.meter.Spent() {
		return 0
	}
	turn := func(rank int) search.Turn {
		i := order[rank]
		return search.Turn{Route: &f.routes[i], Expected: f.plans[i], Parks: true}
	}
	record := func(rank int, outcome search.Outcome) bool {
		i := order[rank]
		f.meter.Spend(1)
		if !outcome.Failed {
			f.plans[i] = outcome.Path
			planned++
		}
		f.planner.Traffic.Add(f.plans[i])
		return !outcome.Failed && !f.meter.Spent()
	}
	f.planner.Plan(len(order), turn, record)
	return planned
}
