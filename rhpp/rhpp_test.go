package rhpp_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

func planner(t *testing.T, promote int, repair string, threads int) *rhpp.Planner {
	t.Helper()
	options := rhpp.DefaultOptions()
	options.Promote, options.Repair = promote, repair
	pl, err := rhpp.NewPlanner(options, threads)
	if err != nil {
		t.Fatal(err)
	}
	return pl
}

func plan(t *testing.T, pl *rhpp.Planner, p *mapf.Problem, orders ...rhpp.Order) *mapf.Plan {
	t.Helper()
	result, err := pl.Plan(t.Context(), p, orders)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// aisle is the paper's Figure 21 in small: robot 0 wants to the end of a dead end, from which robot 1 wants out.
func aisle() *mapf.Problem {
	g := mapf.MustGrid(`
		..@@@
		.....
		..@@@`)
	return &mapf.Problem{Grid: g, Window: 10, Period: 2, Routes: []mapf.Route{
		mapf.NewRoute(g, 7, 9, 0),
		mapf.NewRoute(g, 9, 5),
	}}
}

func TestTheDeeperRobotNeedsPriority(t *testing.T) {
	pl := planner(t, 0, rhpp.RepairWait, 1)
	result := plan(t, pl, aisle(), rhpp.Order{0, 1}, rhpp.Order{1, 0})
	// Eq. 1: in the first order robot 1 is trapped, and costs its shortest path plus beta.
	if want := []float64{7 + 4 + 100, 12 + 4}; !slices.Equal(pl.Costs(), want) {
		t.Errorf("costs %v, want %v", pl.Costs(), want)
	}
	if result.Infeasible || !slices.Equal(result.Order, rhpp.Order{1, 0}) {
		t.Errorf("chose %v", result.Order)
	}
}

func TestPromotionRescuesATrappedRobot(t *testing.T) {
	for promote, want := range []rhpp.Order{{0, 1}, {1, 0}} {
		result := plan(t, planner(t, promote, rhpp.RepairPIBT, 1), aisle(), rhpp.Order{0, 1})
		trapped := promote == 0
		if result.Infeasible != trapped || result.Failed[1] != trapped || !slices.Equal(result.Order, want) {
			t.Errorf("promote %d: %+v", promote, result)
		}
	}
}

func TestRepairsOfAHeadOnPair(t *testing.T) {
	g := mapf.MustGrid(".....")
	p := &mapf.Problem{Grid: g, Window: 4, Period: 1, Routes: []mapf.Route{
		mapf.NewRoute(g, 2, 4),
		mapf.NewRoute(g, 3, 0),
		mapf.NewRoute(g, 4, 0),
	}}
	for kind, want := range map[string][]mapf.Path{
		rhpp.RepairWait: {{2, 2}, {3, 3}, {4, 4}}, // both wait, and so does the follower
		rhpp.RepairPIBT: {{2, 1}, {3, 2}, {4, 3}}, // the failed robot pushes through
	} {
		repairer, _ := rhpp.NewRepairer(kind)
		result := &mapf.Plan{
			Paths:  []mapf.Path{{2, 3}, {3, 2}, {4, 3}},
			Order:  rhpp.Order{0, 1, 2},
			Failed: []bool{false, true, false},
		}
		if repairer.Repair(p, result); !reflect.DeepEqual(result.Paths, want) {
			t.Errorf("%s: got %v, want %v", kind, result.Paths, want)
		}
	}
}

func TestIdleRobotsGoLast(t *testing.T) {
	p := aisle()
	p.Routes[0] = mapf.NewRoute(p.Grid, 7, 7, 7, 7)
	p.Routes[0].Idle = true
	if result := plan(t, planner(t, 0, rhpp.RepairWait, 1), p, rhpp.Order{0, 1}); len(result.Paths[1]) != 5 {
		t.Errorf("the busy robot was held up: %v", result.Paths)
	}
}

func TestPlansAreSafeAndIndependentOfThreads(t *testing.T) {
	infeasible := 0
	for trial := range uint64(300) {
		rng := seed.New(trial).Rand
		g := testmap.Random(rng, 7, 7, trial%2 == 0)
		period, window := 1+rng.IntN(5), []int{5, 12, mapf.Unbounded}[rng.IntN(3)]
		p := testmap.Problem(rng, g, 1+rng.IntN(25), window, period)
		promote, repair := rng.IntN(3), []string{rhpp.RepairPIBT, rhpp.RepairWait}[rng.IntN(2)]
		limit := mapf.Limit{Work: rng.IntN(2) * rng.IntN(400)}
		var plans []*mapf.Plan
		for threads := 1; threads <= 3; threads++ {
			pl := planner(t, promote, repair, threads)
			solver := rhpp.Solver{Planner: pl, Orderer: rhpp.Random(), K: 4, Limit: limit}
			result, err := solver.Solve(t.Context(), p)
			if err != nil || !mapf.NewChecker(g).Legal(result.Paths, period) {
				t.Fatalf("trial %d: unsafe plan (%v)", trial, err)
			}
			if plans = append(plans, result); !reflect.DeepEqual(result, plans[0]) {
				t.Fatalf("trial %d: %d threads give another plan", trial, threads)
			}
		}
		if plans[0].Infeasible {
			infeasible++
		}
	}
	if infeasible < 50 {
		t.Errorf("only %d trials needed a repair", infeasible)
	}
}

func TestMoreWorkGivesACheaperPlan(t *testing.T) {
	rng := seed.New(1).Rand
	p := testmap.Problem(rng, testmap.Random(rng, 16, 16, false), 40, 12, 3)
	var costs []int
	for _, work := range []int{0, 3000} {
		solver := rhpp.Solver{Planner: planner(t, 8, rhpp.RepairPIBT, 1), Orderer: rhpp.Random(), K: 2}
		solver.Limit.Work = work
		result, err := solver.Solve(t.Context(), p)
		if err != nil || result.Infeasible {
			t.Fatalf("work %d: infeasible (%v)", work, err)
		}
		cost := 0
		for i, path := range result.Paths {
			cost += p.Routes[i].Cost(path)
		}
		costs = append(costs, cost)
	}
	if costs[1] >= costs[0] {
		t.Errorf("costs %v", costs)
	}
}

func TestBadOrdersAreRefused(t *testing.T) {
	for cause, orders := range map[string][]rhpp.Order{
		"number of orders is 0":       {},
		"order 0 lists 1 robots":      {{0}},
		"order 1 lists robot 1 twice": {{0, 1}, {1, 1}},
		"lists robot 2, but":          {{0, 2}},
	} {
		_, err := planner(t, 0, rhpp.RepairWait, 1).Plan(t.Context(), aisle(), orders)
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%v: got %v, want %q", orders, err, cause)
		}
	}
}

func TestCancelledPlanReturnsTheCause(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := planner(t, 0, rhpp.RepairWait, 1).Plan(ctx, aisle(), []rhpp.Order{{0, 1}})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestDistanceRules(t *testing.T) {
	obs := &rhpp.Observation{Robots: 3, Lengths: []int32{5, 9, 2}}
	for orderer, want := range map[rhpp.Orderer]rhpp.Order{
		rhpp.LongestFirst():  {1, 0, 2},
		rhpp.ShortestFirst(): {2, 0, 1},
	} {
		orders := rhpp.NewOrders(1, 3)
		if err := orderer.Orders(obs, seed.New(0).Rand, orders); err != nil || !slices.Equal(orders[0], want) {
			t.Errorf("got %v (%v), want %v", orders[0], err, want)
		}
	}
}

func TestASolverWithoutItsPartsSaysSo(t *testing.T) {
	_, err := (&rhpp.Solver{Orderer: rhpp.Random(), K: 1}).Solve(t.Context(), &mapf.Problem{})
	if err == nil || !strings.Contains(err.Error(), "Planner") {
		t.Errorf("got %v", err)
	}
}

func Example() {
	g := mapf.MustGrid(`
		...
		@.@`)
	problem := &mapf.Problem{Grid: g, Window: 10, Period: 1, Routes: []mapf.Route{
		mapf.NewRoute(g, 1, 2, 0),
		mapf.NewRoute(g, 0, 4),
	}}

	planner, _ := rhpp.NewPlanner(rhpp.DefaultOptions(), 1)
	solver := rhpp.Solver{Planner: planner, Orderer: rhpp.ShortestFirst(), K: 1}
	plan, _ := solver.Solve(context.Background(), problem)
	fmt.Println(plan.Order, plan.Paths)
	// Output: [1 0] [[1 2 1 0] [0 1 4]]
}
