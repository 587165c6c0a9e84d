package endpoint

import (
	"reflect"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

var solvers = map[string]func(mapf.Limit) mapf.Solver{"hold": Hold, "dummy": DummyPaths}

// simulate returns the trace of a run, and whether any plan timed out.
func simulate(t *testing.T, solver mapf.Solver, w *layout.Warehouse, e env.Episode) (trace *mapf.Trace, timedOut bool) {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	sim, err := env.NewSimulator(w, e)
	must(err)
	must(sim.Record())
	must(sim.Reset(1))
	for !sim.Over() {
		plan, err := solver.Solve(t.Context(), sim.Problem())
		must(err)
		if !mapf.NewChecker(w.Grid).Legal(plan.Paths, 150) {
			t.Fatalf("time %d: the whole paths have a conflict", sim.Time())
		}
		must(sim.Execute(plan))
		timedOut = timedOut || plan.TimedOut
	}
	return sim.Trace(), timedOut
}

func amazon(t *testing.T) *layout.Warehouse {
	t.Helper()
	w, err := layout.Named("amazon")
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func TestPathsDoNotDependOnThePeriod(t *testing.T) {
	for name, newSolver := range solvers {
		episode := env.Episode{Agents: 40, Window: 1, Period: 1, Steps: 90}
		each, _ := simulate(t, newSolver(mapf.Limit{}), amazon(t), episode)
		episode.Window, episode.Period = 20, 7
		seldom, _ := simulate(t, newSolver(mapf.Limit{}), amazon(t), episode)
		if !reflect.DeepEqual(each.Paths, seldom.Paths) || each.Finished() < 120 {
			t.Errorf("%s finished %d tasks with period 1, and %d with period 7",
				name, each.Finished(), seldom.Finished())
		}
	}
}

func TestRobotsBeyondTheLimitKeepTheirPaths(t *testing.T) {
	for name, newSolver := range solvers {
		episode := env.Episode{Agents: 20, Window: 5, Period: 5, Steps: 100}
		trace, timedOut := simulate(t, newSolver(mapf.Limit{Work: 1}), amazon(t), episode)
		if !timedOut || trace.Finished() == 0 || trace.Finished() > 100/5 {
			t.Errorf("%s finished %d tasks with one search a plan; timed out is %v", name, trace.Finished(), timedOut)
		}
	}
}

func TestRobotsThatWantEachOthersEndpointsGetThem(t *testing.T) {
	g := mapf.MustGrid(`
		e...e
		@r@r@`)
	tasks := &task.Lists{Goals: [][]mapf.Cell{{0, 4}, {4, 0}}}
	w := &layout.Warehouse{Grid: g, Starts: []mapf.Cell{6, 8}, FixedStarts: true, Tasks: tasks}
	for name, newSolver := range solvers {
		trace, _ := simulate(t, newSolver(mapf.Limit{}), w, env.Episode{Agents: 2, Window: 1, Period: 1, Steps: 20})
		if trace.Finished() != 4 {
			t.Errorf("%s finished %d tasks: %v", name, trace.Finished(), trace.Paths)
		}
	}
}

func TestRefusalsNameTheirCause(t *testing.T) {
	for _, c := range []struct {
		drawing string
		robots  int
		goal    mapf.Cell
		cause   string
	}{
		{"....", 1, 3, "no endpoints"},
		{"r.e.e", 1, 4, "from endpoint cell 0 (row 0, column 0) to endpoint cell 4"},
		{"r..e", 1, 2, "cell 2 (row 0, column 2), is not an endpoint"},
		{"r..e", 2, 3, "2 robots need a home cell"},
	} {
		p := &mapf.Problem{Grid: mapf.MustGrid(c.drawing), Window: 1, Period: 1}
		for start := range c.robots {
			p.Routes = append(p.Routes, mapf.NewRoute(p.Grid, mapf.Cell(start), c.goal))
		}
		for name, newSolver := range solvers {
			_, err := newSolver(mapf.Limit{}).Solve(t.Context(), p)
			if !bad.IsInput(err) || !strings.Contains(err.Error(), c.cause) {
				t.Errorf("%s on %s: got %v", name, c.drawing, err)
			}
		}
	}
}

func TestWellFormedAgreesWithAFloodFromEveryEndpoint(t *testing.T) {
	verdicts := map[bool]int{}
	for trial := range 300 {
		rng := seed.New(uint64(trial)).Rand
		plain := testmap.Random(rng, 5, 6, trial%2 == 0)
		rows, exits, cells := plain.Lines(), make([]mapf.Exits, plain.Size()), plain.Cells()
		seed.Shuffle(rng, cells)
		for k, c := range cells {
			if row, col := plain.Place(c); k < 4 {
				rows[row] = rows[row][:col] + "e" + rows[row][col+1:]
			}
			exits[c] = plain.Exits(c)
		}
		g, err := mapf.NewGrid(rows, exits)
		if err != nil {
			t.Fatal(err)
		}
		want := true
		for _, from := range cells[:4] {
			for _, to := range cells[:4] {
				want = want && flood(g, from, g.Next)[to]
			}
		}
		if verdicts[want]++; (checkWellFormed(g) == nil) != want {
			t.Fatalf("trial %d: well-formed should be %v for %v", trial, want, rows)
		}
	}
	if min(verdicts[true], verdicts[false]) < 30 {
		t.Errorf("the maps are one-sided: %v", verdicts)
	}
}
