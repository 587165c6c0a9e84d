package pbs

import (
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/search"
)

// oneShot gives each robot a goal of its own to park on.
func oneShot(p *mapf.Problem, goals ...mapf.Cell) *mapf.Problem {
	for i := range p.Routes {
		p.Routes[i] = mapf.NewRoute(p.Grid, p.Routes[i].Start, goals[i])
		p.Routes[i].Stay = true
	}
	return p
}

func TestSolutionsHaveNoConflictsAndKeepToTheLimit(t *testing.T) {
	const trials, work = 300, 400
	var s Search
	solutions := 0
	for trial := range trials {
		rng := seed.New(uint64(trial)).Rand
		g := testmap.Random(rng, 6, 7, trial%2 == 0)
		p := testmap.Problem(rng, g, 7, []int{3, 8, mapf.Unbounded}[trial%3], 3)
		if goals := g.Cells(); trial%5 < 2 {
			seed.Shuffle(rng, goals)
			oneShot(p, goals...)
		}
		meter := mapf.StartMeter(t.Context(), mapf.Limit{Work: work})
		paths, solved := s.Search(p, &meter)
		if meter.Work() > work {
			t.Fatalf("trial %d took %d searches", trial, meter.Work())
		}
		table := search.NewTable(g, p.Window)
		for i, path := range paths {
			route := &p.Routes[i]
			if path[0] != route.Start || !mapf.NewChecker(g).Legal(paths[i:i+1], len(path)) {
				t.Fatalf("trial %d: robot %d cannot follow %v", trial, i, path)
			}
			if len(path) <= p.Window && route.Remaining(path[len(path)-1], route.Done(path)) > 0 {
				t.Fatalf("trial %d: robot %d stops short: %v", trial, i, path)
			}
			if solved && !table.Admits(path) {
				t.Fatalf("trial %d: robot %d collides: %v", trial, i, paths)
			}
			table.Reserve(path)
		}
		if solved && p.Routes[0].Stay && !mapf.NewChecker(g).Legal(paths, min(p.Window, 200)) {
			t.Fatalf("trial %d: a robot runs into a parked one: %v", trial, paths)
		}
		if solved {
			solutions++
		}
	}
	if solutions < trials*2/3 {
		t.Errorf("only %d of %d problems were solved", solutions, trials)
	}
}

func TestItFindsTheOnlyOrderThatWorks(t *testing.T) {
	g := mapf.MustGrid(`
		.....
		@.@@@`)
	// Robot 0 would park in the way of robot 1.
	p := oneShot(&mapf.Problem{Grid: g, Window: mapf.Unbounded, Routes: []mapf.Route{{Start: 1}, {Start: 0}}}, 2, 4)
	meter := mapf.StartMeter(t.Context(), mapf.Limit{})
	paths, solved := new(Search).Search(p, &meter)
	if !solved || p.Routes[0].Cost(paths[0]) != 3 || p.Routes[1].Cost(paths[1]) != 4 {
		t.Errorf("solved is %v, with paths %v", solved, paths)
	}
}

func TestItEndsWhereThereIsNoSolution(t *testing.T) {
	ends := []mapf.Route{{Start: 0}, {Start: 3}}
	p := oneShot(&mapf.Problem{Grid: mapf.MustGrid("...."), Window: mapf.Unbounded, Routes: ends}, 3, 0)
	meter := mapf.StartMeter(t.Context(), mapf.Limit{})
	if paths, solved := new(Search).Search(p, &meter); solved || len(paths) != 2 {
		t.Errorf("solved is %v, with paths %v", solved, paths)
	}
}
