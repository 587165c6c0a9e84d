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
		slices.SortStableFunc(order, func(i, j int) int {
			return cmp.Compare(f.routes[j].Length(), f.routes[i].Length())
		})
		return f.hca(order)
	})
}

// hca plans every robot to its goal, once, in order.
func (f *fleet) hca(order []int) error {
	planned := f.prioritize(order)
	switch {
	case planned == len(order):
		return nil
	case f.meter.Spent():
		return errSpent
	default:
		return fmt.Errorf("robot %d has no path around the %d planned before it", order[planned], planned)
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
	promoted := map[int]bool{}
	var still []int
	for {
		f.planner.Table.Reset(f.planner.Table.Window())
		for _, i := range still {
			f.planner.Table.Park(f.plans[i])
		}
		planned := f.prioritize(order)
		if planned == len(order) {
			return nil
		}
		if f.meter.Spent() {
			return errSpent
		}
		trapped := order[planned]
		order = slices.Delete(order, planned, planned+1)
		if promoted[trapped] {
			still = append(still, trapped)
			f.adopt(trapped, f.plans[trapped][:1])
		} else {
			promoted[trapped] = true
			order = slices.Insert(order, 0, trapped)
		}
	}
}
