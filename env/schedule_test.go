package env_test

import (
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

// pooled returns a simulator with a pool of two tasks, for two robots at the ends of a row of 8 cells.
func pooled(jobs ...[]mapf.Cell) *env.Simulator {
	w := scripted("........", []mapf.Cell{0, 7})
	w.Tasks = &task.RoundRobin{Jobs: jobs}
	return must.Get(env.NewSimulator(w, env.Episode{Agents: 2, Window: 5, Period: 1, Steps: 20, TaskPool: 1}))
}

func TestOnlyAWholeTaskScoresAndThePoolIsThenRefilled(t *testing.T) {
	sim := pooled([]mapf.Cell{5, 6}, []mapf.Cell{1, 1, 2}, []mapf.Cell{3})
	must.Pass(t, sim.Reset(0))
	for _, step := range []struct {
		path  mapf.Path
		left  []mapf.Cell
		score int
	}{
		{mapf.Path{0, 1}, []mapf.Cell{1, 2}, 0}, // one errand a step, though the next is on the same cell
		{mapf.Path{1, 1}, []mapf.Cell{2}, 0},
		{mapf.Path{1, 2}, []mapf.Cell{3}, 1},
		{mapf.Path{2, 3}, nil, 2},
	} {
		must.Pass(t, sim.Execute(&mapf.Plan{Paths: []mapf.Path{step.path, {7}}}))
		route := sim.Problem().Routes[0]
		left := route.Goals[:len(route.Goals)-route.Padding]
		if !slices.Equal(left, step.left) || sim.Finished() != step.score || route.Idle != (step.left == nil) {
			t.Fatalf("time %d: errands %v and a score of %d, want %+v", sim.Time(), left, sim.Finished(), step)
		}
	}
}

// swapper gives the two robots each other's task at every step.
type swapper struct{}

func (swapper) Schedule(p *task.Pool, assigned []int) error {
	assigned[0], assigned[1] = p.Time%2, 1-p.Time%2
	return nil
}

func TestATaskChangesHandsOnlyUntilItsFirstErrand(t *testing.T) {
	sim := pooled([]mapf.Cell{4, 5}, []mapf.Cell{1, 2})
	must.Pass(t, sim.SetScheduler(swapper{}))
	must.Pass(t, sim.Reset(0))
	must.Pass(t, sim.Execute(&mapf.Plan{Paths: []mapf.Path{{0}, {7}}}))
	if routes := sim.Problem().Routes; routes[0].Goals[0] != 1 || routes[1].Goals[0] != 4 {
		t.Errorf("after the swap the robots head for %v and %v", routes[0].Goals, routes[1].Goals)
	}
	err := sim.Execute(&mapf.Plan{Paths: []mapf.Path{{0, 1}, {7}}})
	if err == nil || !strings.Contains(err.Error(), "robot 0 cannot give up task 1") {
		t.Errorf("got %v", err)
	}
}

func TestOutOfTimeEachStepStillServesAFreeRobot(t *testing.T) {
	sim := pooled([]mapf.Cell{2}, []mapf.Cell{5})
	sim.SetTimeLimit(time.Nanosecond)
	must.Pass(t, sim.Reset(0))
	must.Pass(t, sim.Execute(&mapf.Plan{Paths: []mapf.Path{{0}, {7}}}))
	if routes := sim.Problem().Routes; routes[0].Idle || routes[1].Idle {
		t.Errorf("a robot has no task: %+v", routes)
	}
}

func TestAPoolNeedsTasksForAnyRobot(t *testing.T) {
	w := scripted("....", []mapf.Cell{0}, []mapf.Cell{3})
	_, err := env.NewSimulator(w, env.Episode{Agents: 1, Window: 5, Period: 1, Steps: 5, TaskPool: 1})
	if err == nil || !strings.Contains(err.Error(), "for any robot") {
		t.Errorf("got %v", err)
	}
}

func TestBuiltInLayoutsFillAPoolThatASnapshotHolds(t *testing.T) {
	for _, name := range []string{"amazon", "symbotic", "sorting"} {
		w, config := must.Get(layout.Named(name)), small(20, 120)
		config.TaskPool = 1.5
		original, other := recorded(t, w, config, 1), recorded(t, w, config, 2)
		play(t, original, rhpp.Random(), 8)
		snapshot := must.Get(original.Snapshot())
		must.Pass(t, other.Restore(snapshot))
		if !slices.Equal(play(t, original, rhpp.Random(), 100), play(t, other, rhpp.Random(), 100)) ||
			!reflect.DeepEqual(original.Simulator().Trace(), other.Simulator().Trace()) {
			t.Errorf("%s: the episodes part", name)
		}
		if finished := original.Simulator().Finished(); finished < 20 {
			t.Errorf("%s: %d tasks", name, finished)
		}
		if recorded(t, w, small(20, 120), 1).Restore(snapshot) == nil {
			t.Errorf("%s: an environment without a pool takes the snapshot", name)
		}
	}
}
