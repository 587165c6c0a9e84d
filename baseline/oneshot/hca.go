package oneshot

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// HCA returns Hierarchical Cooperative A* (Silver, 2005) with one random order.
func HCA() Solver {
	return withFleet(mapf.Unbounded, func(f *fleet) error { return f.hca(f.rng.Perm(len(f.routes))) })
}

// HCALongestFirst returns HCA*pr, in which the robots with the longest way go first.
func HCALongestFirst() Solver {
	return withFleet(mapf.Unbounded, func(f *fleet) error {
		order := f.rng.Perm(len(f.routes))
		slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(f.routes[j].Length(), f.routes[i].Length()) })
		return f.hca(order)
	})
}

func (f *fleet) hca(order []int) error {
	switch at := f.prioritize(order); {
	case at < 0:
		return nil
	case f.meter.Spent():
		return errSpent
	default:
		return fmt.Errorf("robot %d has no path around the %d planned before it", order[at], at)
	}
}

// WHCA returns Windowed HCA* (Silver, 2005): each cycle reserves window steps and
// executes period of them, and the order turns round-robin. It gives up after
// the given number of cycles without progress. The period is from 1 to the window.
func WHCA(window, period, cycles int) Solver {
	return withFleet(window, func(f *fleet) error {
		order := f.rng.Perm(len(f.routes))
		return f.cycle(cycles, func() error {
			if err := f.planWindow(slices.Clone(order)); err != nil {
				return err
			}
			f.move(max(1, min(period, window)))
			order = append(order[1:], order[0])
			return nil
		})
	})
}

// planWindow gives every robot a plan that is free of conflicts in the window.
// A robot that those before it trap goes to the front. If it is trapped again it
// stands still and the others plan around it, so this always ends.
func (f *fleet) planWindow(order []int) error {
	promoted, still := map[int]bool{}, []int{}
	for {
		f.table.Reset(f.table.Window())
		for _, i := range still {
			f.table.Park(f.plans[i])
		}
		at := f.prioritize(order)
		if at < 0 {
			return nil
		}
		if f.meter.Spent() {
			return errSpent
		}
		i := order[at]
		if order = slices.Delete(order, at, at+1); promoted[i] {
			still = append(still, i)
			f.adopt(i, f.plans[i][:1])
		} else {
			order, promoted[i] = slices.Insert(order, 0, i), true
		}
	}
}
