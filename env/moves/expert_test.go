package moves

import (
	"reflect"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
)

// forEachExpert runs a test on every solver, and again with turning on those that can.
func forEachExpert(t *testing.T, test func(*testing.T, *Env, *Expert, eval.Run)) {
	w := must.Get(layout.Named("amazon"))
	for _, name := range eval.Solvers() {
		for _, turning := range slices.Compact([]bool{false, eval.DescribeSolver(name).Turns}) {
			spec := eval.DefaultSpec()
			spec.Solver, spec.Guide, spec.Seed, spec.Threads, spec.WorkLimit = name, "none", 1, 1, 100
			spec.Agents, spec.Period, spec.Steps, spec.Turning = 25, 1, 40, turning
			t.Run(name, func(t *testing.T) {
				e := begin(t, w, func(c *Config) { c.Episode = spec.Episode })
				expert := NewExpert(must.Get(eval.NewSolver(w, spec)), int(spec.Resolve(w).Window))
				test(t, e, expert, eval.Run{Warehouse: w, Spec: spec, Record: true})
			})
		}
	}
}

func TestRobotsThatFollowAnExpertRepeatItsRun(t *testing.T) {
	forEachExpert(t, func(t *testing.T, e *Env, expert *Expert, run eval.Run) {
		sim := e.Simulator()
		for !sim.Over() {
			must.Get(expert.Moves(t.Context(), sim.Problem())) // asking twice changes nothing
			must.Get(e.Step(t.Context(), must.Get(expert.Moves(t.Context(), sim.Problem()))))
		}
		_, want, err := run.Do(t.Context())
		must.Pass(t, err)
		if !reflect.DeepEqual(sim.Trace().Paths, want.Paths) {
			t.Error("the paths differ from those of the solver's own run")
		}
	})
}

func TestAnExpertGoesOnFromWhereverTheRobotsAre(t *testing.T) {
	forEachExpert(t, func(t *testing.T, e *Env, expert *Expert, run eval.Run) {
		rng := seed.New(4).Rand
		for sim := e.Simulator(); !sim.Over(); {
			if rng.IntN(2) == 0 {
				must.Get(e.Step(t.Context(), randomWishes(rng, run.Spec.Agents)))
				continue
			}
			advice := must.Get(expert.Moves(t.Context(), sim.Problem()))
			if made := must.Get(e.Step(t.Context(), advice)).Moves; !slices.Equal(made, advice) {
				t.Fatalf("time %d: the advice %s became %s", sim.Time(), spell(advice), spell(made))
			}
		}
	})
}
