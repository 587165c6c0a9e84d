package env_test

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

func small(agents, steps int) env.Config {
	config := env.DefaultConfig()
	config.Agents, config.Steps, config.Observation, config.PathLength = agents, steps, "features", 6
	return config
}

// recorded returns an environment at the start of an episode, keeping a trace.
func recorded(t *testing.T, w *layout.Warehouse, config env.Config, seed uint64) *env.Env {
	t.Helper()
	e := must.Get(env.New(w, config))
	must.Pass(t, e.Simulator().Record())
	must.Pass(t, e.Reset(seed))
	return e
}

func play(t *testing.T, e *env.Env, orderer rhpp.Orderer, periods int) (results []env.Result) {
	for ; periods > 0 && !e.Simulator().Over(); periods-- {
		results = append(results, must.Get(e.Step(t.Context(), must.Get(e.Ask(orderer, 2)))))
	}
	return results
}

func scripted(drawing string, starts []mapf.Cell, goals ...[]mapf.Cell) *layout.Warehouse {
	return &layout.Warehouse{
		Name: "test", Grid: mapf.MustGrid(drawing), Starts: starts, FixedStarts: true, Tasks: &task.Lists{Goals: goals},
	}
}

func TestEveryLayoutGivesALegalTraceThatEndsAtT(t *testing.T) {
	for _, name := range layout.Names() {
		e := recorded(t, must.Get(layout.Named(name)), small(60, 103), 1)
		results, tasks := play(t, e, rhpp.Random(), 1000), 0
		for i, r := range results {
			if tasks += r.Tasks; r.Truncated != (i == 20) {
				t.Errorf("%s: step %d has truncated = %t", name, i, r.Truncated)
			}
		}
		trace := e.Simulator().Trace()
		if err := trace.Check(); err != nil || trace.Steps() != 103 || trace.Finished() != tasks || tasks < 60 {
			t.Errorf("%s: %d steps, %d and %d tasks, %v", name, trace.Steps(), trace.Finished(), tasks, err)
		}
		if _, err := e.Ask(rhpp.Random(), 1); err == nil {
			t.Errorf("%s: the episode goes on after its end", name)
		}
	}
}

func TestSolversMeetTheSameTasks(t *testing.T) {
	goals := func(orderer rhpp.Orderer) (first [30][]mapf.Cell) {
		e := recorded(t, must.Get(layout.Named("symbotic")), small(30, 600), 7)
		play(t, e, orderer, 1000)
		for _, task := range e.Simulator().Trace().Tasks {
			if len(first[task.Agent]) < 4 {
				first[task.Agent] = append(first[task.Agent], task.Cell)
			}
		}
		return first
	}
	if a, b := goals(rhpp.Random()), goals(rhpp.ShortestFirst()); !reflect.DeepEqual(a, b) {
		t.Errorf("%v\n%v", a, b)
	}
}

func TestRewardIsEquation2AfterTheMove(t *testing.T) {
	config := small(3, 10)
	config.Period, config.Promote, config.Repair, config.Kappa, config.Sigma = 2, 0, rhpp.RepairWait, 30, 600
	w := scripted("...... @@@@@@ ......", []mapf.Cell{4, 5, 12}, []mapf.Cell{5, 0}, []mapf.Cell{0}, []mapf.Cell{13, 17})
	rewards := map[string]float64{
		"paper": -(float64(2.5+5+3) + 2*30 + 600) / 3,
		"tasks": 1,
		"cost":  -(6 + 5 + 100 + 5) / 3.0,
	}
	for reward, want := range rewards {
		config.Reward = reward
		e := recorded(t, w, config, 0)
		// Robots 0 and 1 block each other, and 1 has no path. Robot 2 finishes a task and moves on.
		r := must.Get(e.Step(t.Context(), []rhpp.Order{{0, 1, 2}}))
		if diff := r.Reward - want; diff*diff > 1e-18 || r.Stalled != 2.0/3 || r.Failed != 1.0/3 || r.Distance != 3.5 {
			t.Errorf("%s: %+v, want reward %v", reward, r, want)
		}
		if at := e.Observation().Paths[2*config.PathLength]; at != 14 {
			t.Errorf("robot 2 is observed on %d", at)
		}
	}
}

func TestOnlyARobotWithATaskThatNeverMovesIsStalled(t *testing.T) {
	// Robot 0 finishes its only task and then waits. Robot 1 has no task.
	e := recorded(t, scripted(".....", []mapf.Cell{0, 4}, []mapf.Cell{1}), small(2, 10), 0)
	if result := must.Get(e.Step(t.Context(), []rhpp.Order{{0, 1}})); result.Stalled != 0 {
		t.Errorf("without tasks, the share %v is stalled", result.Stalled)
	}
	// Robot 0 takes two steps towards its goal, and then waits behind robot 1, which stays on its own goal.
	config := small(2, 10)
	config.Promote, config.Repair = 0, rhpp.RepairWait
	w := scripted("....", []mapf.Cell{0, 3}, []mapf.Cell{3}, slices.Repeat([]mapf.Cell{3}, 50))
	e = recorded(t, w, config, 0)
	result := must.Get(e.Step(t.Context(), []rhpp.Order{{1, 0}}))
	if path := e.Simulator().Trace().Paths[0]; !slices.Equal(path, mapf.Path{0, 1, 2, 2, 2, 2}) {
		t.Fatalf("robot 0 takes the path %v", path)
	}
	if result.Stalled != 0.5 {
		t.Errorf("the share %v is stalled, want robot 1 alone", result.Stalled)
	}
}

func TestCostIsThatOfTheCheapestOrder(t *testing.T) {
	w, config := must.Get(layout.Named("amazon")), small(150, 10)
	cost := func(orders ...rhpp.Order) float64 {
		return must.Get(recorded(t, w, config, 0).Step(t.Context(), orders)).Cost
	}
	orders := must.Get(recorded(t, w, config, 0).Ask(rhpp.Random(), 2))
	first, second := cost(orders[0]), cost(orders[1])
	if both := cost(orders...); first == second || both != min(first, second) {
		t.Errorf("the orders cost %v and %v alone, and %v together", first, second, both)
	}
}

func TestRepeatedGoalsAndListsThatRunOut(t *testing.T) {
	// Robot 1 has no tasks, and stands in the way of robot 0, whose first goal is under it.
	e := recorded(t, scripted("..... @@@.@", []mapf.Cell{0, 2}, []mapf.Cell{0, 0, 4}), small(2, 30), 0)
	play(t, e, rhpp.ShortestFirst(), 1000)
	var times []int
	for _, task := range e.Simulator().Trace().Tasks {
		times = append(times, *task.Finished)
	}
	if !slices.Equal(times, []int{1, 2, 6}) {
		t.Errorf("tasks finished at %v", times)
	}
}

func TestIllegalPlansAreNamedAndNotExecuted(t *testing.T) {
	w := scripted("....@", []mapf.Cell{0, 2}, []mapf.Cell{3}, []mapf.Cell{0})
	for cause, paths := range map[string][]mapf.Path{
		"time 1: robots 0 and 1 share cell 1": {{0, 1}, {2, 1}},
		"time 2: robots 0 and 1 swap cell 1":  {{0, 1, 2}, {2, 2, 1}},
		"time 5: robots 0 and 1 share cell 1": {{0, 1}, {2, 2, 2, 2, 2, 1}}, // the last step of the period
		"time 1: robot 1 cannot move":         {{0}, {2, 0}},
		"time 2: robot 1 is on cell 4":        {{0}, {2, 3, 4}},
		"robot 0 does not begin":              {{1}, {2}},
		"one path for each robot":             {{0}},
	} {
		sim := recorded(t, w, small(2, 10), 0).Simulator()
		err := sim.Execute(&mapf.Plan{Paths: paths})
		if err == nil || !strings.Contains(err.Error(), cause) || sim.Time() != 0 {
			t.Errorf("%v: got %v, want %q", paths, err, cause)
		}
	}
}

func TestPoolMatchesSingleEnvironments(t *testing.T) {
	w, config := must.Get(layout.Named("amazon")), small(40, 50)
	pool := must.Get(env.NewPool(w, config, 3, 2))
	must.Pass(t, pool.Reset([]uint64{5, 6, 7}))
	single := recorded(t, w, config, 7)
	for range 5 {
		actions := [][]rhpp.Order{
			must.Get(pool.Envs[0].Ask(rhpp.Random(), 1)), nil, must.Get(single.Ask(rhpp.Random(), 2)),
		}
		if err := pool.Step(t.Context(), [][]rhpp.Order{actions[0], {{0}}, actions[2]}); err == nil {
			t.Fatal("a bad action was taken")
		}
		must.Pass(t, pool.Step(t.Context(), actions))
		result, obs := must.Get(single.Step(t.Context(), actions[2])), single.Observation()
		if pool.Results[2] != result || !slices.Equal(pool.Paths[2*len(obs.Paths):], obs.Paths) ||
			!slices.Equal(pool.Values[2*len(obs.Values):], obs.Values) {
			t.Fatal("the pool's third environment differs")
		}
	}
	if a, b := pool.Envs[0].Simulator().Time(), pool.Envs[1].Simulator().Time(); a != 25 || b != 0 {
		t.Errorf("times %d and %d", a, b)
	}
}

func TestAnticipatingChangesNoResult(t *testing.T) {
	w, config := must.Get(layout.Named("amazon")), small(40, 200)
	config.Observation = "paths" // features would renew the forecast themselves
	eager, plain := must.Get(env.NewPool(w, config, 3, 2)), must.Get(env.NewPool(w, config, 3, 1))
	play := func(pool *env.Pool, pause func()) (results []env.Result) {
		must.Pass(t, pool.Reset([]uint64{5, 6, 7}))
		actions := make([][]rhpp.Order, len(pool.Envs))
		for i, e := range pool.Envs {
			actions[i] = slices.Clone(must.Get(e.Ask(rhpp.Random(), 1)))
		}
		for step := range 30 {
			must.Pass(t, pool.Step(t.Context(), actions))
			results = append(results, pool.Results...)
			pause()
			if step%7 == 6 { // what was anticipated is now void
				must.Pass(t, pool.Envs[0].Reset(uint64(step)))
			}
		}
		return results
	}
	got := play(eager, func() {
		stop := eager.Anticipate()
		time.Sleep(200 * time.Microsecond)
		stop()
	})
	if !slices.Equal(got, play(plain, func() {})) || !slices.Equal(eager.Paths, plain.Paths) {
		t.Error("the pools differ")
	}
}

func TestAWarmStepAllocatesNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector allocates")
	}
	for _, name := range []string{"amazon", "symbotic"} {
		config := small(120, 1_000_000)
		config.Promote = 0
		config.Untangle = false // with one order for ever the last robots stall, and a remedy does allocate
		e := must.Get(env.New(must.Get(layout.Named(name)), config))
		must.Pass(t, e.Reset(1))
		orders := must.Get(e.Ask(rhpp.Random(), 1))
		step := func() { must.Get(e.Step(t.Context(), orders)) }
		for range 300 {
			step()
		}
		if allocations := testing.AllocsPerRun(50, step); allocations > 0 {
			t.Errorf("%s: %v allocations a step", name, allocations)
		}
	}
}

func Example() {
	warehouse, _ := layout.Named("amazon")
	config := env.DefaultConfig()
	config.Agents, config.Steps = 3, 20

	e, _ := env.New(warehouse, config)
	_ = e.Reset(0)
	for done := false; !done; {
		result, _ := e.Step(context.Background(), []rhpp.Order{{2, 0, 1}})
		done = result.Truncated
	}
	fmt.Println(e.Simulator().Time(), len(e.Observation().Paths))
	// Output: 20 120
}
