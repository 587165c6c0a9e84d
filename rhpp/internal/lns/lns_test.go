package lns

import (
	"reflect"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/search"
)

// prioritized plans the robots in their own order.
func prioritized(p *mapf.Problem) *mapf.Plan {
	plan, table := new(mapf.Plan), search.NewTable(p.Grid, p.Window)
	for i := range p.Routes {
		path, _, ok := new(search.Wave).Find(table, nil, &p.Routes[i], nil)
		if table.Reserve(path); !ok {
			path, plan.Infeasible = p.Routes[i].Extend(nil, p.Window), true
		}
		plan.Paths, plan.Failed = append(plan.Paths, path), append(plan.Failed, !ok)
	}
	return plan
}

// price returns the cost of a plan, having checked it.
func price(t *testing.T, p *mapf.Problem, plan *mapf.Plan) (cost int) {
	t.Helper()
	table := search.NewTable(p.Grid, p.Window)
	for i, path := range plan.Paths {
		route := &p.Routes[i]
		if plan.Failed[i] {
			cost += route.Length() + failure
			continue
		}
		endsEarly := len(path) <= p.Window && route.Done(path) < len(route.Goals)
		if path[0] != route.Start || !table.Admits(path) || endsEarly {
			t.Fatalf("the path of robot %d is wrong: %v", i, plan.Paths)
		}
		table.Reserve(path)
		cost += route.Cost(path)
	}
	if plan.Infeasible != slices.Contains(plan.Failed, true) {
		t.Fatalf("infeasible is %v, but failed is %v", plan.Infeasible, plan.Failed)
	}
	return cost
}

func TestPlansGetCheaperAndStayFreeOfConflictsOnAnyThreads(t *testing.T) {
	const trials, work = 90, 300
	searches, improved := []*Search{New(1), New(2), New(5)}, 0
	for trial := range trials {
		rng := seed.New(uint64(trial)).Rand
		p := testmap.Problem(rng, testmap.Random(rng, 8, 9, trial%2 == 0), 14, []int{4, 12, mapf.Unbounded}[trial%3], 4)
		var first *mapf.Plan
		for _, s := range searches {
			plan, meter := prioritized(p), mapf.StartMeter(t.Context(), mapf.Limit{Work: work})
			before := price(t, p, plan)
			saved := s.Improve(p, plan, &meter)
			if after := price(t, p, plan); saved < 0 || after != before-saved || meter.Work() > work {
				t.Fatalf("trial %d: the cost went from %d to %d in %d searches, said to save %d",
					trial, before, after, meter.Work(), saved)
			}
			if first == nil {
				first, improved = plan, improved+min(saved, 1)
			} else if !reflect.DeepEqual(plan, first) {
				t.Fatalf("trial %d: %d threads give another plan than 1", trial, len(s.workers))
			}
		}
	}
	if improved < trials*3/4 {
		t.Errorf("only %d of %d plans got cheaper", improved, trials)
	}
}

func TestItFindsAPathForAFailedRobotAndStopsWhenNoneIsDelayed(t *testing.T) {
	g := mapf.MustGrid(`
		...
		..@`)
	// Robot 0 has two shortest paths, and the one given is in the way of robot 1.
	p := &mapf.Problem{Grid: g, Window: 4, Routes: []mapf.Route{mapf.NewRoute(g, 0, 4), mapf.NewRoute(g, 2, 0)}}
	plan := &mapf.Plan{Paths: []mapf.Path{{0, 1, 4}, {2, 1, 0}}, Failed: []bool{false, true}, Infeasible: true}
	meter := mapf.StartMeter(t.Context(), mapf.Limit{Work: 100_000})
	New(1).Improve(p, plan, &meter)
	if cost := price(t, p, plan); cost != 4 || meter.Spent() {
		t.Errorf("after %d searches the plan costs %d: %v", meter.Work(), cost, plan)
	}
}

func TestParkedRobotsKeepTheirCells(t *testing.T) {
	improved := 0
	for trial := range 100 {
		rng := seed.New(uint64(trial)).Rand
		g := testmap.Random(rng, 7, 7, trial%2 == 0)
		starts, goals := g.Cells(), g.Cells()
		seed.Shuffle(rng, starts)
		seed.Shuffle(rng, goals)
		p, plan := &mapf.Problem{Grid: g, Window: mapf.Unbounded}, new(mapf.Plan)
		table := search.NewTable(g, p.Window)
		for i := range 12 {
			route := mapf.NewRoute(g, starts[i], goals[i])
			route.Stay = true
			if path, _, ok := new(search.Wave).Find(table, nil, &route, nil); ok {
				table.Park(path)
				p.Routes, plan.Paths = append(p.Routes, route), append(plan.Paths, path)
			}
		}
		meter := mapf.StartMeter(t.Context(), mapf.Limit{Work: 300})
		improved += min(1, New(1+trial%2).Improve(p, plan, &meter))
		if !mapf.NewChecker(g).Legal(plan.Paths, 100) {
			t.Fatalf("trial %d: the paths collide: %v", trial, plan.Paths)
		}
		for i, path := range plan.Paths {
			if path[len(path)-1] != p.Routes[i].Goals[0] {
				t.Fatalf("trial %d: the path %v does not end on its goal", trial, path)
			}
		}
	}
	if improved < 50 {
		t.Errorf("only %d plans got cheaper", improved)
	}
}
