package eval

import (
	"context"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// marcher moves every robot to the right. It calls its first three plans infeasible, and its first one late.
type marcher struct{}

func (marcher) Solve(_ context.Context, p *mapf.Problem) (*mapf.Plan, error) {
	plan := &mapf.Plan{Infeasible: planningStep(p) < 3, TimedOut: planningStep(p) < 1}
	for _, route := range p.Routes {
		plan.Paths = append(plan.Paths, mapf.Path{route.Start, route.Start + 1, route.Start + 2})
	}
	return plan, nil
}

func TestAResultDividesByRobotsStepsAndPlanningSteps(t *testing.T) {
	w := &layout.Warehouse{
		Grid:        mapf.MustGrid(".........."),
		Starts:      []mapf.Cell{0, 1},
		FixedStarts: true,
		Tasks:       &task.Lists{Goals: [][]mapf.Cell{{3, 8}, {4}}},
	}
	spec := Spec{Episode: env.Episode{Agents: 2, Window: 2, Period: 2, Steps: 8}}
	got, _, err := Run{Warehouse: w, Spec: spec, Solver: marcher{}}.Do(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	got.SolveMS, got.SolveP95MS, got.MaxSolveMS, got.PrepareMS = 0, 0, 0, 0
	want := Result{
		Guide: "none", Agents: 2, Steps: 8,
		Tasks: 3, TPA: 1.5, Throughput: 0.375, InfeasibleRate: 0.75, TimeoutRate: 0.25,
		Progress: env.Progress{LongestTask: 5, TasksByTenth: [10]int{2: 2, 8: 1}},
	}
	if got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestEachRuleOrdersAsItsNameSays(t *testing.T) {
	for name, want := range map[string]rhpp.Order{"dq": {1, 2, 0}, "shortest-first": {0, 2, 1}} {
		orderer, err := NewOrderer(nil, name, "")
		if err != nil {
			t.Fatal(err)
		}
		orders := rhpp.NewOrders(1, 3)
		err = orderer.Orders(&rhpp.Observation{Robots: 3, Lengths: []int32{4, 9, 6}}, seed.New(0).Rand, orders)
		if err != nil || !slices.Equal(orders[0], want) {
			t.Errorf("%s gives %v, want %v: %v", name, orders[0], want, err)
		}
	}
}

func TestEachRowHasItsOwnNameASummaryAndOneConstructor(t *testing.T) {
	if names := Solvers(); len(slices.Compact(names)) != len(solvers) {
		t.Errorf("a name stands twice in %v", Solvers())
	}
	for _, row := range solvers {
		missing := func(has bool) bool { return !has }
		constructors := slices.DeleteFunc([]bool{row.orderer != nil, row.solver != nil, row.choose != nil}, missing)
		if row.Summary == "" || len(constructors) != 1 {
			t.Errorf("the row of %s is incomplete or has two constructors", row.Name)
		}
	}
}
