package eval

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// The conformance suite holds every name in the solver table to the contract of
// mapf.Solver. The simulator checks each step that it executes, and the trace is
// checked again on its own, so a run that ends has had no conflict.

// randomGuide is the Spec.Guide for which play draws random costs from the seed.
const randomGuide = "random"

// forEachSolver runs a test on every solver, again under random guides on those
// that take one, and again with turning, both with a guide and without, on those that turn.
func forEachSolver(t *testing.T, test func(t *testing.T, spec Spec)) {
	for _, name := range Solvers() {
		spec := DefaultSpec()
		spec.Solver, spec.Orders, spec.Threads, spec.WorkLimit = name, 2, 1, 150
		spec.Episode = env.Episode{Agents: 6, Window: 6, Period: 3, Steps: 31}
		t.Run(name, func(t *testing.T) { test(t, spec) })
		row := DescribeSolver(name)
		if row.Turns {
			t.Run(name+" turning", func(t *testing.T) { test(t, turning(spec)) })
		}
		spec.Guide, spec.PIBT.Anneal = randomGuide, true
		if row.TakesGuide {
			t.Run(name+" guided", func(t *testing.T) { test(t, spec) })
		}
		if row.TakesGuide && row.Turns {
			t.Run(name+" guided turning", func(t *testing.T) { test(t, turning(spec)) })
		}
	}
}

func turning(spec Spec) Spec {
	spec.Turning = true
	return spec
}

func guideOf(spec Spec, g *mapf.Grid) *mapf.Guide {
	if spec.Guide != randomGuide {
		return nil
	}
	return testmap.RandomGuide(seed.New(spec.Seed).Rand, g)
}

// wellFormed returns a warehouse that every solver accepts: a random map, with
// dead ends and perhaps one-way edges, in whose walls are 6 homes and some endpoints.
func wellFormed(t *testing.T, rng *rand.Rand, oneWay bool) *layout.Warehouse {
	t.Helper()
	for {
		g := testmap.Random(rng, 7, 9, oneWay)
		rows, exits := g.Lines(), make([]mapf.Exits, g.Size())
		for _, c := range g.Cells() {
			exits[c] = g.Exits(c)
		}
		walls, niches := g.Cells(mapf.Blocked), 0
		seed.Shuffle(rng, walls)
		for _, c := range walls {
			door := mapf.Direction(rng.IntN(4))
			if outside := g.Step(c, door); g.Free(outside) {
				row, col := g.Place(c)
				rows[row] = rows[row][:col] + string("re"[min(niches/6, 1)]) + rows[row][col+1:]
				exits[c], exits[outside] = 1<<door, exits[outside]|1<<door.Opposite()
				niches++
			}
		}
		if niches < 10 {
			continue
		}
		g, err := mapf.NewGrid(rows, exits)
		if err != nil {
			t.Fatal(err)
		}
		return &layout.Warehouse{
			Name: "niches", Grid: g, Starts: g.Cells(mapf.Home), Tasks: task.Uniform(g.Cells(mapf.Endpoint)),
		}
	}
}

// watched fails a run whose solver changes its problem.
type watched struct{ mapf.Solver }

func (w watched) Solve(ctx context.Context, p *mapf.Problem) (*mapf.Plan, error) {
	before := fmt.Sprint(*p)
	plan, err := w.Solver.Solve(ctx, p)
	if fmt.Sprint(*p) != before {
		return nil, errors.New("the solver changed its problem")
	}
	return plan, err
}

// play runs a solver, or if that is nil a new one, and returns the checked trace.
func play(t *testing.T, w *layout.Warehouse, spec Spec, solver mapf.Solver) *mapf.Trace {
	t.Helper()
	if solver == nil {
		solver = must.Get(NewSolver(w, spec))
	}
	run := Run{Warehouse: w, Spec: spec, Solver: watched{solver}, Guide: guideOf(spec, w.Grid), Record: true}
	_, trace, err := run.Do(t.Context())
	if err == nil {
		err = trace.Check()
	}
	if err != nil {
		t.Fatalf("%+v, seed %d, on\n%s\n%v", spec.Episode, spec.Seed, strings.Join(w.Grid.Lines(), "\n"), err)
	}
	return trace
}

// clocks are windows and periods, from the least to the greatest.
var clocks = []struct {
	window env.Window
	period int
}{{1, 1}, {4, 4}, {8, 3}, {mapf.Unbounded, 5}, {1 << 20, 2}}

func TestConformanceOnWellFormedMaps(t *testing.T) {
	forEachSolver(t, func(t *testing.T, spec Spec) {
		for trial := range 2 * len(clocks) {
			w, clock := wellFormed(t, seed.New(uint64(trial)).Rand, trial%2 == 0), clocks[trial%len(clocks)]
			spec.Seed, spec.Window, spec.Period = uint64(trial), clock.window, clock.period
			if play(t, w, spec, nil).Finished() == 0 {
				t.Errorf("trial %d: no task was finished", trial)
			}
		}
	})
}

func TestConformanceOnCrowdedMaps(t *testing.T) {
	forEachSolver(t, func(t *testing.T, spec Spec) {
		for trial := range 6 * len(clocks) {
			g, clock := testmap.Random(seed.New(uint64(trial)).Rand, 4, 6, trial%2 == 0), clocks[trial%len(clocks)]
			w := &layout.Warehouse{Name: "random", Grid: g, Starts: g.Cells(), Tasks: task.Uniform(g.Cells())}
			spec.Seed, spec.Window, spec.Period, spec.Steps = uint64(trial), clock.window, clock.period, 4*clock.period
			spec.Agents = len(w.Starts) / (1 + trial%3) // up to every cell
			spec.Repair = []string{"pibt", "wait"}[trial/2%2]
			if !DescribeSolver(spec.Solver).NeedsWellFormed {
				play(t, w, spec, nil)
			} else if _, _, err := (Run{Warehouse: w, Spec: spec}).Do(t.Context()); !bad.IsInput(err) {
				t.Fatalf("a map without endpoints gave %v, not a refusal", err)
			}
		}
	})
}

func TestConformanceWhenTasksRunOut(t *testing.T) {
	forEachSolver(t, func(t *testing.T, spec Spec) {
		g := mapf.MustGrid(`
			r.e.e.r
			.......
			r.e.e.r`)
		// Robot 0 has a goal twice running, robot 3 has none, and robots 1 and 2 end where robot 0 has to go.
		goals := [][]mapf.Cell{{16, 16, 4, 18, 2}, {2}, {4, 18}}
		w := &layout.Warehouse{
			Name: "lists", Grid: g, Starts: g.Cells(mapf.Home), FixedStarts: true, Tasks: &task.Lists{Goals: goals},
		}
		spec.Agents, spec.Steps = 4, 90
		windows := []env.Window{spec.Window}
		if spec.Guide == randomGuide {
			windows = slices.Repeat([]env.Window{spec.Window, mapf.Unbounded}, 4)
		}
		for trial, window := range windows {
			spec.Seed, spec.Window = uint64(trial), window
			if finished := play(t, w, spec, nil).Finished(); finished != len(slices.Concat(goals...)) {
				t.Errorf("trial %d: only %d tasks were finished", trial, finished)
			}
		}
	})
}

func TestConformanceOfResultsToTheSeed(t *testing.T) {
	forEachSolver(t, func(t *testing.T, spec Spec) {
		for trial := range 2 {
			w := wellFormed(t, seed.New(uint64(trial)).Rand, trial == 0)
			spec.Threads, spec.Seed = 1, 7
			used := must.Get(NewSolver(w, spec))
			want := play(t, w, spec, used)
			if !reflect.DeepEqual(play(t, w, spec, used).Paths, want.Paths) {
				t.Errorf("trial %d: the solver remembers an earlier run", trial)
			}
			if spec.Threads = 2; !reflect.DeepEqual(play(t, w, spec, nil).Paths, want.Paths) {
				t.Errorf("trial %d: two threads give other paths than one", trial)
			}
		}
	})
}

// The robots cannot all have their way here, so a solver that searches on until
// they can, or until it has proved that they cannot, would hang this test.
func TestConformanceToLimits(t *testing.T) {
	limits := []mapf.Limit{
		{}, {Work: 1}, {Time: time.Nanosecond},
		{Time: 5 * time.Millisecond, Work: 1 << 50}, {Time: time.Hour, Work: 50},
	}
	forEachSolver(t, func(t *testing.T, spec Spec) {
		g := mapf.MustGrid(`
			rrrrrrrrrrrr@@@@@e
			..................
			rrrrrrrrrrrr@@@@@e`)
		w := &layout.Warehouse{
			Name: "funnel", Grid: g, Starts: g.Cells(mapf.Home), Tasks: task.Uniform(g.Cells(mapf.Endpoint)),
		}
		spec.Agents, spec.Window, spec.Period, spec.Steps = len(w.Starts), 30, 15, 15
		for _, limit := range limits {
			spec.TimeLimit, spec.WorkLimit = limit.Time, limit.Work
			play(t, w, spec, nil)
		}
	})
}

func TestConformanceToCancellation(t *testing.T) {
	forEachSolver(t, func(t *testing.T, spec Spec) {
		w := wellFormed(t, seed.New(0).Rand, false)
		p := &mapf.Problem{Grid: w.Grid, Guide: guideOf(spec, w.Grid), Window: 4, Period: 1}
		for _, start := range w.Starts {
			p.Routes = append(p.Routes, mapf.NewRoute(w.Grid, start, w.Grid.Cells(mapf.Endpoint)...))
		}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := must.Get(NewSolver(w, spec)).Solve(ctx, p); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	})
}

func TestConformanceOfSolversThatTakeNoGuide(t *testing.T) {
	w := wellFormed(t, seed.New(0).Rand, false)
	for _, name := range SolversWhere(func(row SolverInfo) bool { return !row.TakesGuide }) {
		spec := DefaultSpec()
		spec.Solver, spec.Agents = name, 2
		given := Run{Warehouse: w, Spec: spec, Guide: testmap.RandomGuide(seed.New(0).Rand, w.Grid)}
		spec.Guide = "lanes"
		for _, run := range []Run{{Warehouse: w, Spec: spec}, given} {
			_, _, err := run.Do(t.Context())
			if !bad.IsInput(err) || !strings.Contains(err.Error(), name+" takes no guide") {
				t.Errorf("%s: got %v", name, err)
			}
		}
	}
}

func TestConformanceOfSolversThatDoNotTurn(t *testing.T) {
	w := wellFormed(t, seed.New(0).Rand, false)
	for _, name := range SolversWhere(func(row SolverInfo) bool { return !row.Turns }) {
		spec := turning(DefaultSpec())
		spec.Solver, spec.Agents = name, 2
		_, _, err := Run{Warehouse: w, Spec: spec}.Do(t.Context())
		if !bad.IsInput(err) || !strings.Contains(err.Error(), name+" cannot plan for robots that turn") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// A robot that is alone takes the cheapest way, however long that is.
func TestConformanceToAGuide(t *testing.T) {
	forEachSolver(t, func(t *testing.T, spec Spec) {
		if spec.Guide != randomGuide {
			return
		}
		g := mapf.MustGrid("...... ...... ...... ......")
		tasks := &task.Lists{Goals: [][]mapf.Cell{{23}}}
		w := &layout.Warehouse{Name: "open", Grid: g, Starts: []mapf.Cell{0}, FixedStarts: true, Tasks: tasks}
		spec.Agents = 1
		for trial := range 4 {
			spec.Seed = uint64(trial)
			guide, route := guideOf(spec, g), mapf.NewRoute(g, 0, 23)
			if spec.Turning {
				guide, route.Facing = guide.WithTurning(), mapf.StartFacing
			}
			path := play(t, w, spec, nil).Paths[0]
			if route.Done(path) != 1 || guide.Delay(&route, path) != 0 {
				t.Errorf("trial %d: %v is not the cheapest way, %v", trial, path, guide.Extend(&route, nil, 100))
			}
		}
	})
}
