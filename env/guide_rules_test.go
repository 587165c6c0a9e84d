package env_test

import (
	"context"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// retracer is a solver that drives the paths of an earlier run.
type retracer []mapf.Path

func (paths retracer) Solve(_ context.Context, p *mapf.Problem) (*mapf.Plan, error) {
	plan := new(mapf.Plan)
	for _, path := range paths {
		plan.Paths = append(plan.Paths, path[p.Time:])
	}
	return plan, nil
}

// traceUnder returns the trace of a short episode under a guide, which may be nil.
func traceUnder(t *testing.T, w *layout.Warehouse, g *mapf.Guide, solver mapf.Solver) *mapf.Trace {
	t.Helper()
	sim := must.Get(env.NewSimulator(w, small(30, 120).Episode))
	must.Pass(t, sim.Record())
	must.Pass(t, sim.SetGuide(g))
	must.Pass(t, sim.Reset(3))
	sim.Prepare(2)
	must.Pass(t, sim.Play(t.Context(), solver, nil))
	must.Pass(t, sim.Trace().Check())
	if sim.Finished() == 0 || sim.Finished() != sim.Trace().Finished() {
		t.Fatalf("the score is %d, and the trace has %d finished tasks", sim.Finished(), sim.Trace().Finished())
	}
	return sim.Trace()
}

// Symbotic has dead ends, where a guided route has a goal that is no task. Sorting's rule looks at the fleet.
func TestTheSameMovesGetTheSameTasksAndScoreWithAndWithoutAGuide(t *testing.T) {
	for _, name := range []string{"amazon", "symbotic", "sorting-13x23"} {
		w := must.Get(layout.Named(name))
		planner := must.Get(rhpp.NewPlanner(rhpp.DefaultOptions(), 1))
		solver := &rhpp.Solver{Planner: planner, Orderer: rhpp.Random(), K: 1}
		guided := traceUnder(t, w, randomGuide(w, 1), solver)
		unguided := traceUnder(t, w, nil, retracer(guided.Paths))
		if !reflect.DeepEqual(guided.Tasks, unguided.Tasks) {
			t.Errorf("%s: the guide changes which tasks are given or credited, or when", name)
		}
	}
}

func TestAGuideStaysTheSameWhenUnrevealedTasksChange(t *testing.T) {
	digestWith := func(goals ...mapf.Cell) string {
		g := mapf.MustGrid("e..e .@@. e..e")
		w := &layout.Warehouse{Grid: g, Starts: g.Cells(), Tasks: &task.Lists{Goals: [][]mapf.Cell{goals}}}
		return must.Get(load.GuideFile(t.Context(), w, load.GuideRequest{Name: guide.MethodFlow, Robots: 4})).Digest()
	}
	there, elsewhere := slices.Repeat([]mapf.Cell{0, 3}, 50), slices.Repeat([]mapf.Cell{8, 11}, 50)
	if digestWith(there...) != digestWith(elsewhere...) {
		t.Error("the guide depends on the run's tasks")
	}
}

func TestAGuideMustBeForAnEqualMap(t *testing.T) {
	sim := simulator(t, must.Get(layout.Named("symbotic")), 3, 10, 0)
	equal := randomGuide(must.Get(layout.Named("symbotic")), 1)
	must.Pass(t, sim.SetGuide(equal))
	err := sim.SetGuide(randomGuide(must.Get(layout.Named("symbotic-switch")), 1))
	if !bad.IsInput(err) || !strings.Contains(err.Error(), "another map") || sim.Problem().Guide != equal {
		t.Errorf("with other roles: %v", err)
	}
	must.Pass(t, sim.SetGuide(nil))
	if sim.Problem().Guide != nil {
		t.Error("the guide was not taken away")
	}
}
