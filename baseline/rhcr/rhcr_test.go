package rhcr

import (
	"testing"

	"github.com/rlrhpp/rlrhpp/baseline/internal/cbs"
	"github.com/rlrhpp/rlrhpp/baseline/internal/pbs"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// searches are the solvers that resolve conflicts.
var searches = map[string]func(Options) (mapf.Solver, error){
	"pbs": PBS, "cbs": CBS, "whca": WHCA,
	"ecbs": func(o Options) (mapf.Solver, error) { return ECBS(o, 1.5) },
}

func TestAPlanSaysWhyItWasRepaired(t *testing.T) {
	// Six robots cross in the middle. One search cannot even give each a path.
	g := mapf.MustGrid(`
		.....
		.....
		.....`)
	p := &mapf.Problem{Grid: g, Window: 8, Period: 3}
	for _, start := range []mapf.Cell{0, 5, 10, 4, 9, 14} {
		p.Routes = append(p.Routes, mapf.NewRoute(g, start, 14-start))
	}
	check := func(name string, newSolver func(Options) (mapf.Solver, error), work int, infeasible, timedOut bool) {
		o := DefaultOptions()
		o.Limit.Work = work
		solver, _ := newSolver(o)
		plan, err := solver.Solve(t.Context(), p)
		if err != nil || plan.Infeasible != infeasible || plan.TimedOut != timedOut ||
			!mapf.NewChecker(g).Legal(plan.Paths, p.Period) {
			t.Errorf("%s with work %d: %+v, %v", name, work, plan, err)
		}
	}
	for name, newSolver := range searches {
		check(name, newSolver, 1, true, true)
		check(name, newSolver, 100_000, false, false)
	}
	check("lra", LRA, 0, true, false)
}

func TestSearchesKeepToAWorkLimit(t *testing.T) {
	for trial := range 40 {
		rng := seed.New(uint64(trial)).Rand
		p, work := testmap.Problem(rng, testmap.Random(rng, 6, 6, trial%2 == 0), 15, 10, 3), 1+5*trial
		ecbs := &cbs.Searcher{Suboptimality: 1.5}
		for _, search := range []windowed{new(pbs.Search), new(restarts), new(cbs.Searcher), ecbs} {
			meter := mapf.StartMeter(t.Context(), mapf.Limit{Work: work})
			if paths, _ := search.Search(p, &meter); meter.Work() > work || len(paths) != len(p.Routes) {
				t.Errorf("trial %d: %T took %d searches of %d", trial, search, meter.Work(), work)
			}
		}
	}
}

func TestWHCARestartsUntilAnOrderWorks(t *testing.T) {
	g := mapf.MustGrid(`
		.....
		@@@.@`)
	// Planned first, robot 1 would shut robot 0 into the dead end.
	p := &mapf.Problem{Grid: g, Window: 5, Routes: []mapf.Route{mapf.NewRoute(g, 1, 4), mapf.NewRoute(g, 2, 0)}}
	restarted := false
	for p.Seed = range uint64(10) {
		meter := mapf.StartMeter(t.Context(), mapf.Limit{Work: 1000})
		if paths, solved := new(restarts).Search(p, &meter); !solved || len(paths[0]) != 4 {
			t.Fatalf("seed %d: solved is %v, with paths %v", p.Seed, solved, paths)
		}
		restarted = restarted || meter.Work() > len(p.Routes)
	}
	if !restarted {
		t.Error("the first order always worked")
	}
}

func TestAnIdleRobotDoesNotCountTowardsThePotential(t *testing.T) {
	g := mapf.MustGrid("....")
	p := &mapf.Problem{Grid: g, Window: 1, Routes: []mapf.Route{mapf.NewRoute(g, 0, 0, 0), mapf.NewRoute(g, 1, 3)}}
	p.Routes[0].Idle = true
	if nearer, busy := potential(p, []mapf.Path{{0, 0}, {1, 1}}); nearer != 0 || busy != 1 {
		t.Errorf("%d of %d robots get nearer", nearer, busy)
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	_, repair := PBS(Options{Repair: "hope"})
	_, threshold := PBS(Options{Repair: "wait", Potential: -1})
	_, factor := ECBS(DefaultOptions(), 0.9)
	for _, err := range []error{repair, threshold, factor} {
		if !bad.IsInput(err) {
			t.Errorf("got %v", err)
		}
	}
}
