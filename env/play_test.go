package env_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/internal/testing/testsolver"
	"github.com/rlrhpp/rlrhpp/mapf"
)

func simulator(t *testing.T, w *layout.Warehouse, agents, steps int, seed uint64) *env.Simulator {
	t.Helper()
	sim := must.Get(env.NewSimulator(w, small(agents, steps).Episode))
	must.Pass(t, sim.Reset(seed))
	return sim
}

func TestPlayReportsEachPlanningStepOnceItIsExecuted(t *testing.T) {
	sim := simulator(t, must.Get(layout.Named("amazon")), 3, 12, 0)
	seeds := map[uint64]bool{}
	var times []int
	solver := testsolver.Waiter(func(p *mapf.Problem) { seeds[p.Seed] = true })
	must.Pass(t, sim.Play(t.Context(), solver, func(env.PlanningStep) { times = append(times, sim.Time()) }))
	if !slices.Equal(times, []int{5, 10, 12}) || len(seeds) != 3 {
		t.Errorf("plans ended at %v, and their problems had %d different seeds", times, len(seeds))
	}
}

func TestNoSolverIsAskedOutsideAnEpisode(t *testing.T) {
	sim := must.Get(env.NewSimulator(must.Get(layout.Named("amazon")), small(3, 5).Episode))
	unwanted := testsolver.Waiter(func(*mapf.Problem) { t.Error("the solver was asked") })
	if err := sim.Play(t.Context(), unwanted, nil); !bad.IsInput(err) {
		t.Errorf("before the first reset: %v", err)
	}
	must.Pass(t, sim.Reset(0))
	must.Pass(t, sim.Play(t.Context(), testsolver.Waiter(func(*mapf.Problem) {}), nil))
	if _, err := sim.Step(t.Context(), unwanted); !bad.IsInput(err) {
		t.Errorf("after the last step: %v", err)
	}
}

func TestPlayStopsWithItsContextThoughTheSolverDoesNot(t *testing.T) {
	sim := simulator(t, must.Get(layout.Named("amazon")), 3, 20, 0)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := sim.Play(ctx, testsolver.Waiter(func(*mapf.Problem) { cancel() }), nil)
	if !errors.Is(err, context.Canceled) || sim.Time() != 0 {
		t.Errorf("time %d: %v", sim.Time(), err)
	}
}

func TestGoalsAreToppedUpUntilTheRouteIsLongerThanThePeriod(t *testing.T) {
	// The first goal is exactly one period away.
	sim := simulator(t, scripted("........", []mapf.Cell{0}, []mapf.Cell{5, 6, 7}), 1, 10, 0)
	if goals := sim.Problem().Routes[0].Goals; !slices.Equal(goals, []mapf.Cell{5, 6}) {
		t.Errorf("the goals are %v", goals)
	}
}

func TestTheSeedChoosesTheStarts(t *testing.T) {
	starts := func(seed uint64) (cells []mapf.Cell) {
		for _, route := range simulator(t, must.Get(layout.Named("amazon")), 5, 10, seed).Problem().Routes {
			cells = append(cells, route.Start)
		}
		return cells
	}
	if !slices.Equal(starts(1), starts(1)) || slices.Equal(starts(1), starts(2)) {
		t.Errorf("seed 1 gives %v, and seed 2 %v", starts(1), starts(2))
	}
}

// ruleFunc is a task rule in one function.
type ruleFunc func(*task.Request) mapf.Cell

func (next ruleFunc) Next(r *task.Request) (mapf.Cell, bool) { return next(r), true }

func TestATaskRuleIsToldOfThisEpisodesLoadsAndGoals(t *testing.T) {
	// The rule sends the robot to and fro, and loads and unloads it in turn. Waiting, it finishes nothing.
	w := scripted("...", []mapf.Cell{0})
	requests := 0
	w.Tasks = ruleFunc(func(r *task.Request) mapf.Cell {
		requests++
		unfinished := int(r.Heading[1] + r.Heading[2])
		if r.Loaded != (r.Issued%2 == 1) || unfinished != r.Issued {
			t.Errorf("after %d goals: loaded %v, %d unfinished", r.Issued, r.Loaded, unfinished)
		}
		r.Loaded = !r.Loaded
		return mapf.Cell(1 + r.Issued%2)
	})
	must.Pass(t, simulator(t, w, 1, 10, 0).Reset(1))
	if requests != 12 {
		t.Errorf("two resets made %d requests, want 6 each", requests)
	}
}
