package oneshot

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/compute/wait"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// calm is the agitation at which a blocked robot steps aside at random half of the time.
const calm = 4

// LRA returns Local Repair A*: robots follow their own shortest paths, and one
// that is about to collide plans again around its neighbours and the parked
// robots, which never make way. It gives up after the given number of steps without progress.
func LRA(cycles int) Solver {
	return withFleet(mapf.Unbounded, func(f *fleet) error {
		l := &localRepair{fleet: f, waiter: wait.New(f.grid.Size()), agitation: make([]int, len(f.routes))}
		return f.cycle(cycles, l.step)
	})
}

// localRepair is one run of LRA*.
type localRepair struct {
	*fleet
	waiter    *wait.Repair
	agitation []int // Silver's, for each robot: it grows with each repair, and breaks cycles
}

// step lets the blocked robots plan again, makes those wait that are still blocked, and moves the fleet one step.
func (l *localRepair) step() error {
	for _, i := range l.blocked() {
		if l.meter.Spent() {
			return errSpent
		}
		agitated := l.rng.IntN(calm+l.agitation[i]) >= calm
		l.adopt(int(i), l.repair(int(i), agitated))
		l.agitation[i]++
	}
	for _, i := range l.blocked() {
		waitFirst := slices.Concat(l.plans[i][:1], l.plans[i])
		l.adopt(int(i), waitFirst)
	}
	l.move(1)
	if l.meter.Late() {
		return errSpent
	}
	return nil
}

// blocked returns the robots that cannot take their next step. Chance decides between two that want one cell.
func (l *localRepair) blocked() []int32 {
	moves := make([]wait.Move, len(l.plans))
	order := make([]int32, len(l.plans))
	for i, plan := range l.plans {
		moves[i] = wait.Move{From: plan[0], To: mapf.At(plan, 1)}
		order[i] = int32(i)
	}
	seed.Shuffle(l.rng.Rand, order)
	return l.waiter.Blocked(moves, order)
}

// repair returns a new plan for a blocked robot. If it is agitated, or walled in, it first steps aside at random.
func (l *localRepair) repair(i int, agitated bool) mapf.Path {
	route, here := &l.routes[i], l.plans[i][0]
	aside := slices.Clone(l.grid.Next(here)) // the cells to which it could step
	l.planner.Table.Reset(mapf.Unbounded)
	for other, plan := range l.plans {
		beside := l.grid.Manhattan(plan[0], here) == 1
		parked := len(plan) == 1
		if other != i && (beside || parked) && plan[0] != route.Goals[0] {
			l.planner.Table.Park(plan[:1])
		}
		if beside {
			aside = slices.DeleteFunc(aside, func(c mapf.Cell) bool { return c == plan[0] })
		}
	}
	path, _ := l.find(i)
	if path != nil && !agitated {
		return path
	}
	aside = slices.DeleteFunc(aside, func(c mapf.Cell) bool { return route.Remaining(c, 0) >= mapf.Unreachable })
	if len(aside) == 0 {
		return l.plans[i]
	}
	step := mapf.Path{here, aside[l.rng.IntN(len(aside))]}
	return route.Extend(step, mapf.Unbounded)
}
