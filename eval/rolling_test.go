package eval

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// wholeWindow fails a run unless each plan could be executed to the end of its window.
type wholeWindow struct{ mapf.Solver }

func (s wholeWindow) Solve(ctx context.Context, p *mapf.Problem) (*mapf.Plan, error) {
	plan, err := s.Solver.Solve(ctx, p)
	if err != nil || plan.Untangled > 0 {
		return plan, err
	}
	for i, path := range plan.Paths {
		if len(path) != p.Window+1 || !p.Guide.CanFollow(&p.Routes[i], path) {
			return nil, errors.New("a path does not fill the window, or lacks a turn")
		}
	}
	if plan.Infeasible || !mapf.NewChecker(p.Grid).Legal(plan.Paths, p.Window) {
		return nil, errors.New("the plan has a conflict")
	}
	return plan, nil
}

func rollingSpec(agents int, turning bool) Spec {
	spec := DefaultSpec()
	spec.Episode = env.Episode{Agents: agents, Window: 8, Period: 1, Steps: 40, Turning: turning, Reveal: 1}
	spec.Guide, spec.WorkLimit, spec.Threads = randomGuide, 60, 1
	return spec
}

func TestARolledPlanIsSafeForItsWholeWindow(t *testing.T) {
	for trial := range 24 {
		g := testmap.Random(seed.New(uint64(trial)).Rand, 5, 7, trial%4 == 0)
		w := &layout.Warehouse{Name: "random", Grid: g, Starts: g.Cells(), Tasks: task.Uniform(g.Cells())}
		spec := rollingSpec(len(w.Starts)/(1+2*(trial%3)), trial%2 == 0) // up to every cell
		spec.Seed = uint64(trial)
		want := play(t, w, spec, wholeWindow{must.Get(NewSolver(w, spec))})
		spec.Threads = 2
		if !slices.EqualFunc(play(t, w, spec, nil).Paths, want.Paths, slices.Equal) {
			t.Errorf("trial %d: two threads give other paths than one", trial)
		}
	}
}

func TestUnderARolledPlanIdleRobotsGiveWayAndThenRest(t *testing.T) {
	g := mapf.MustGrid("r.r.r.. ....... .......")
	tasks := &task.Lists{Goals: [][]mapf.Cell{{2, 4, 6}}}
	w := &layout.Warehouse{Name: "row", Grid: g, Starts: g.Cells(mapf.Home), FixedStarts: true, Tasks: tasks}
	for _, turning := range []bool{false, true} {
		trace := play(t, w, rollingSpec(3, turning), nil)
		if trace.Finished() != 3 {
			t.Errorf("only %d tasks were finished", trace.Finished())
		}
		for i, path := range trace.Paths {
			if len(slices.Compact(slices.Clone(path[30:]))) > 1 {
				t.Errorf("robot %d never rests: %v", i, path)
			}
		}
	}
}
