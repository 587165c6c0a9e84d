package oneshot

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// calm is the agitation at which a blocked robot steps aside at random half of the time.
const calm = 4

// LRA returns Local Repair A*: robots follow their own shortest paths, and one
// that is about to collide plans again around its neighbours and the parked
// robots, which never make way. It gives up after the given number of steps without progress.
func LRA(cycles int) Solver {
	return withFleet(mapf.Unbounded, func(f *fleet) error {
		agitation := make([]int, len(f.routes)) // Silver's: it grows with each repair, and breaks cycles
		return f.cycle(cycles, func() error {
			for _, i := range f.blocked() {
				if f.meter.Spent() {
					return errSpent
				}
				f.adopt(i, f.repair(i, f.rng.IntN(calm+agitation[i]) >= calm))
				agitation[i]++
			}
			for _, i := range f.blocked() {
				f.adopt(i, slices.Concat(f.plans[i][:1], f.plans[i]))
			}
			if f.move(1); f.meter.Late() {
				return errSpent
			}
			return nil
		})
	})
}

// blocked returns the robots that cannot take their next step. If they wait, the others' steps are legal.
func (f *fleet) blocked() (blocked []int) {
	taker := map[mapf.Cell]int{} // the robot that moves onto a cell
	var standing []int
	for _, i := range f.rng.Perm(len(f.plans)) {
		from, to := f.plans[i][0], mapf.At(f.plans[i], 1)
		_, taken := taker[to]
		oncoming, entered := taker[from]
		switch {
		case from == to:
			standing = append(standing, i)
		case taken || entered && f.plans[oncoming][0] == to:
			standing, blocked = append(standing, i), append(blocked, i)
		default:
			taker[to] = i
		}
	}
	for k := 0; k < len(standing); k++ {
		if i, entered := taker[f.plans[standing[k]][0]]; entered {
			standing, blocked = append(standing, i), append(blocked, i)
		}
	}
	return blocked
}

// repair returns a new plan for a blocked robot. If it is agitated, or walled in, it first steps aside at random.
func (f *fleet) repair(i int, agitated bool) mapf.Path {
	here := f.plans[i][0]
	aside := slices.Clone(f.grid.Next(here))
	f.table.Reset(mapf.Unbounded)
	for other, plan := range f.plans {
		beside := f.grid.Manhattan(plan[0], here) == 1
		if other != i && (beside || len(plan) == 1) && plan[0] != f.routes[i].Goals[0] {
			f.table.Park(plan[:1])
		}
		if beside {
			aside = slices.DeleteFunc(aside, func(c mapf.Cell) bool { return c == plan[0] })
		}
	}
	if path, _ := f.find(i); path != nil && !agitated {
		return path
	}
	aside = slices.DeleteFunc(aside, func(c mapf.Cell) bool { return f.routes[i].Remaining(c, 0) >= mapf.Unreachable })
	if len(aside) == 0 {
		return f.plans[i]
	}
	return f.routes[i].Extend(mapf.Path{here, aside[f.rng.IntN(len(aside))]}, mapf.Unbounded)
}
