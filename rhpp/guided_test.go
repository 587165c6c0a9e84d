package rhpp

import (
	"reflect"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

func TestUnderAGuideThePlanHasTheBestPartsOfAllOrders(t *testing.T) {
	cheaper := 0
	for trial := range 100 {
		rng := seed.New(uint64(trial)).Rand
		g := testmap.Random(rng, 8, 14, trial%2 == 0)
		p := testmap.Problem(rng, g, len(g.Cells())/4, 8, 3)
		p.Guide = testmap.RandomGuide(rng, g)
		var first []mapf.Path
		for threads := 1; threads <= 2; threads++ {
			options := DefaultOptions()
			options.Beta = prohibitive
			planner, err := NewPlanner(options, threads)
			if err != nil {
				t.Fatal(err)
			}
			plan, err := (&Solver{Planner: planner, Orderer: Random(), K: 7}).Solve(t.Context(), p)
			if err != nil {
				t.Fatal(err)
			}
			if threads == 2 && !reflect.DeepEqual(plan.Paths, first) {
				t.Fatalf("trial %d: two threads give another plan than one", trial)
			}
			first = plan.Paths
			if plan.Infeasible {
				continue
			}
			cost := 0.0
			for i, path := range plan.Paths {
				cost += float64(p.Routes[i].Length()) + float64(p.Guide.Delay(&p.Routes[i], path))/mapf.CostUnit
			}
			best := slices.Min(planner.Costs())
			if cost != planner.Cost() || cost > best {
				t.Fatalf("trial %d: the paths cost %v, not %v; the best order %v", trial, cost, planner.Cost(), best)
			}
			if cost < best {
				cheaper++
			}
			if i, j := firstConflict(plan.Paths); i >= 0 {
				t.Fatalf("trial %d: %v and %v conflict", trial, plan.Paths[i], plan.Paths[j])
			}
		}
	}
	if cheaper < 50 {
		t.Errorf("only %d plans were cheaper than their best order", cheaper)
	}
}

// firstConflict returns two paths that conflict before either ends, or -1.
func firstConflict(paths []mapf.Path) (int, int) {
	for i, a := range paths {
		for j, b := range paths[:i] {
			for t := 1; t < min(len(a), len(b)); t++ {
				if a[t] == b[t] || a[t] == b[t-1] && b[t] == a[t-1] {
					return i, j
				}
			}
		}
	}
	return -1, -1
}
