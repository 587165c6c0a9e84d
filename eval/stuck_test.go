package eval

import (
	"flag"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/joint"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

var crowdedFloors = flag.Int("crowded-floors", 100, "the floors of TestEveryTaskOnASolvableFloorIsFinished")

// untanglers are the solvers that must never stand still.
func untanglers() []string {
	names := []string{"rl", "rhpp", "pibt", "wppl", "epibt", "auto"}
	return slices.DeleteFunc(names, func(name string) bool { return DescribeSolver(name).Name == "" })
}

func sourceSpec(t *testing.T, source load.Source, solver string, steps int) (*layout.Warehouse, Spec) {
	t.Helper()
	w, err := load.Warehouse(source)
	if err != nil {
		t.Fatal(err)
	}
	spec := DefaultSpec()
	spec.Solver, spec.Steps, spec.Threads = solver, steps, 1
	spec.Agents = load.Agents(w, spec.Agents)
	return w, spec
}

var puzzles = []string{"pocket", "comb", "hook", "siding"}

func puzzle(name string) load.Source {
	path := filepath.Join("testdata", "stuck", name)
	return load.Source{Map: path + ".map", Scen: path + ".scen"}
}

// finishedFrom counts the tasks that were finished after a time.
func finishedFrom(trace *mapf.Trace, time int) (tasks int) {
	for _, task := range trace.Tasks {
		if task.Finished != nil && *task.Finished > time {
			tasks++
		}
	}
	return tasks
}

func TestPuzzlesAreSolved(t *testing.T) {
	for _, name := range puzzles {
		for _, solver := range untanglers() {
			w, spec := sourceSpec(t, puzzle(name), solver, 200)
			if tasks := play(t, w, spec, nil).Finished(); tasks != spec.Agents {
				t.Errorf("%s on %s finishes %d tasks of %d", solver, name, tasks, spec.Agents)
			}
		}
	}
}

func TestPuzzlesAreSolvedByRobotsThatTurn(t *testing.T) {
	for _, name := range puzzles {
		for _, solver := range []string{"rhpp", "pibt", "wppl"} {
			for _, period := range []int{1, 5} {
				w, spec := sourceSpec(t, puzzle(name), solver, 400)
				spec.Turning, spec.Period, spec.Window, spec.WorkLimit = true, period, 10, 20
				if tasks := play(t, w, spec, nil).Finished(); tasks != spec.Agents {
					t.Errorf("%s on %s at period %d finishes %d tasks of %d", solver, name, period, tasks, spec.Agents)
				}
			}
		}
	}
}

// delayed has each robot stand still for about a third of the time.
func delayed(spec Spec) Spec {
	spec.Delay, spec.DelaySteps = 0.2, "1-3"
	return spec
}

func TestPuzzlesAreSolvedUnderDelays(t *testing.T) {
	for _, name := range puzzles {
		for _, solver := range untanglers() {
			w, spec := sourceSpec(t, puzzle(name), solver, 200)
			for _, spec := range []Spec{delayed(spec), turning(delayed(spec))} {
				if tasks := finishAll(t, w, spec); tasks != spec.Agents {
					t.Errorf("%s on %s finishes %d tasks of %+v", solver, name, tasks, spec.Episode)
				}
			}
		}
	}
}

func TestTheFlagAndThePapersRepairTurnUntanglingOff(t *testing.T) {
	for _, solver := range []string{"rhpp", "pibt", "wppl"} {
		w, off := sourceSpec(t, puzzle("comb"), solver, 200)
		papers := off
		off.Untangle, papers.Repair = false, "wait"
		for _, spec := range []Spec{off, papers} {
			if tasks := play(t, w, spec, nil).Finished(); tasks == spec.Agents {
				t.Errorf("%s with untangle %v and repair %s finishes every task", solver, spec.Untangle, spec.Repair)
			}
		}
	}
}

// Without a bound on the window, these runs would go on until the limit, which is hours away.
func TestAWindowStopsGrowingWhenThatCannotHelp(t *testing.T) {
	for name, solver := range map[string]string{"pocket": "pbs", "siding": "whca"} {
		w, spec := sourceSpec(t, puzzle(name), solver, 200)
		if solver == "pbs" { // whca also restarts until the limit
			spec.WorkLimit = 1 << 30
		}
		if trace := play(t, w, spec, nil); trace.Steps() != spec.Steps || trace.Finished() == spec.Agents {
			t.Errorf("%s on %s: %d tasks in %d steps", solver, name, trace.Finished(), trace.Steps())
		}
	}
}

func TestRobotsGetPastRestingOnes(t *testing.T) {
	path := testmap.Data(t, "movingai/warehouse-10-20-10-2-1.map")
	source := load.Source{Map: path, Scen: strings.TrimSuffix(path, ".map") + "-random-1.scen"}
	w, spec := sourceSpec(t, source, "wppl", 400)
	spec.Agents = 40
	if tasks := play(t, w, spec, nil).Finished(); tasks != spec.Agents {
		t.Errorf("%d tasks of %d", tasks, spec.Agents)
	}
}

func TestRobotsDoNotPushEachOtherToAndFroForEver(t *testing.T) {
	source := load.Source{Map: testmap.Data(t, "pogema/puzzles-maps.yaml") + ":puzzle-09"}
	w, spec := sourceSpec(t, source, "pibt", 800)
	spec.Agents = 4
	if tasks := finishedFrom(play(t, w, spec, nil), 600); tasks < 4 {
		t.Errorf("%d tasks in the last 200 steps", tasks)
	}
}

func TestAislesDoNotLockUp(t *testing.T) {
	for _, c := range []struct {
		layout, solver string
		agents         int
		steps, least   int // the tasks of the last 400 steps
	}{
		{layout: "symbotic", solver: "pibt", agents: 120, steps: 3000, least: 400},
		{layout: "symbotic-long", solver: "rhpp", agents: 120, steps: 1200, least: 850},
		{layout: "symbotic", solver: "rl", agents: 160, steps: 1600, least: 950},
	} {
		if testing.Short() && c.solver != "pibt" {
			continue
		}
		w, spec := sourceSpec(t, load.Source{Map: c.layout}, c.solver, c.steps)
		spec.Agents = c.agents
		tasks := finishedFrom(play(t, w, spec, nil), c.steps-400)
		if tasks < c.least {
			t.Errorf("%s on %s finishes %d tasks in the last 400 steps, want %d", c.solver, c.layout, tasks, c.least)
		}
	}
}

// Without a drain, the maze's lower right fills up after 1,500 steps, and in the end no robot moves.
func TestAPocketDoesNotFillUpForGood(t *testing.T) {
	w, spec := sourceSpec(t, load.Source{Map: testmap.Data(t, "movingai/maze-32-32-2.map")}, "pibt", 4000)
	spec.Agents, spec.Seed = 200, 2_000_001
	result, _, err := Run{Warehouse: w, Spec: spec}.Do(t.Context())
	if err != nil || result.LongestStall > 1500 || result.TasksByTenth[9] < 350 {
		t.Errorf("%+v, %v", result.Progress, err)
	}
}

// If the robots that give way to a drain rested, they would jam the maze, and finish 4,500 tasks.
func TestADrainingPocketDoesNotJamTheBackbone(t *testing.T) {
	w, spec := sourceSpec(t, load.Source{Map: testmap.Data(t, "movingai/maze-32-32-2.map")}, "rhpp", 4000)
	spec.Agents, spec.Seed, spec.Orders = 200, 2_000_000, 1
	result, _, err := Run{Warehouse: w, Spec: spec}.Do(t.Context())
	if err != nil || result.Tasks < 5200 {
		t.Errorf("%d tasks, %+v, %v", result.Tasks, result.Progress, err)
	}
}

// In so short a run the throughput hides the lock-up.
func TestWPPLLeavesNoRobotInALockedAisle(t *testing.T) {
	w, spec := sourceSpec(t, load.Source{Map: "symbotic"}, "wppl", 800)
	spec.Agents, spec.WorkLimit = 120, 3000
	result, _, err := Run{Warehouse: w, Spec: spec}.Do(t.Context())
	if err != nil || result.Stuck > 0 || result.LongestStall > 500 {
		t.Errorf("%+v, %v", result.Progress, err)
	}
}

// solvableFloor returns a small crowded floor on which each robot has one task, and all can be finished.
// Its edges are two-way, since on others a solver can spoil everything before any robot is stalled.
func solvableFloor(number int) *layout.Warehouse {
	rng := seed.New(2_000_000, uint64(number))
	for {
		p := joint.Crowded(rng.Rand)
		lists := new(task.Lists)
		w := &layout.Warehouse{Name: "crowded", Grid: p.Grid, FixedStarts: true, Tasks: lists}
		for i := range p.Routes {
			route := &p.Routes[i]
			route.Stay = false
			w.Starts = append(w.Starts, route.Start)
			lists.Goals = append(lists.Goals, route.Goals)
		}
		if !p.Grid.OneWay() && joint.OptimumOnFloor(p) != joint.None {
			return w
		}
	}
}

// finishAll plays until each robot has finished one task, or to the end, and returns the tasks.
func finishAll(t *testing.T, w *layout.Warehouse, spec Spec) int {
	t.Helper()
	sim, solver, err := Run{Warehouse: w, Spec: spec, Guide: guideOf(spec, w.Grid)}.prepare(t.Context())
	for err == nil && !sim.Over() && sim.Finished() < spec.Agents {
		_, err = sim.Step(t.Context(), solver)
	}
	if err != nil {
		t.Fatal(err)
	}
	return sim.Finished()
}

func TestEveryTaskOnASolvableFloorIsFinished(t *testing.T) {
	for number := range *crowdedFloors {
		w := solvableFloor(number)
		for _, solver := range untanglers() {
			spec := DefaultSpec()
			spec.Solver, spec.Agents, spec.Seed, spec.Threads = solver, len(w.Starts), uint64(number), 1
			if number%2 == 1 {
				clock := clocks[number%3]
				spec.Window, spec.Period = clock.window, clock.period
			}
			if number%5 == 0 {
				spec.Guide = randomGuide
			}
			for _, spec := range []Spec{spec, delayed(spec), turning(delayed(spec))} {
				if tasks := finishAll(t, w, spec); tasks != spec.Agents {
					t.Errorf("floor %d: %s finishes %d tasks of %+v, from %v to %v on\n%s",
						number, solver, tasks, spec.Episode, w.Starts, w.Tasks, strings.Join(w.Grid.Lines(), "\n"))
				}
			}
		}
	}
}
