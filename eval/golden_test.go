package eval

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"testing"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/internal/testing/golden"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// digest names a value by its JSON form.
func digest(t *testing.T, value any) string {
	t.Helper()
	data, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintf("%.8x", sha256.Sum256(data))
}

// goldenSettings are short runs that together reach promotion, both repairs,
// both searches, the anytime search, the exhaustion of a work limit, turning and slack.
var goldenSettings = []struct {
	name, layout string
	change       func(*Spec)
}{
	{"roomy", "kiva", func(s *Spec) { s.Agents = 30 }},
	{"crowded", "amazon-13x35", func(s *Spec) { s.Agents, s.WorkLimit = 70, 600 }},
	{"dead-ends", "symbotic-24x25", func(s *Spec) { s.Agents, s.WorkLimit = 60, 600 }},
	{"one-way", "sorting-13x41", func(s *Spec) { s.Agents, s.WorkLimit = 60, 400 }},
	{"wide", "amazon-9x79", func(s *Spec) { s.Agents, s.WorkLimit = 40, 300 }},
	{"paper", "symbotic-24x25", func(s *Spec) {
		s.Agents, s.WorkLimit = 40, 300
		s.Promote, s.Repair, s.Search = 0, "wait", "sipp"
		s.PIBT.Priority, s.PIBT.Swap = "oldest", false
	}},
	{"unbounded", "kiva", func(s *Spec) { s.Agents, s.Window, s.WorkLimit = 20, mapf.Unbounded, 300 }},
	{"turning", "symbotic-24x25", func(s *Spec) { s.Agents, s.WorkLimit, s.Turning = 40, 400, true }},
	{"rolling", "amazon-13x35", func(s *Spec) {
		s.Agents, s.WorkLimit, s.Turning, s.Period, s.Steps = 50, 150, true, 1, 40
	}},
	{"robust", "kiva", func(s *Spec) { s.Agents, s.WorkLimit, s.Robust = 40, 400, 2 }},
}

func TestGoldenTracesOfLifelongSolvers(t *testing.T) {
	for _, solver := range Solvers() {
		t.Run(solver, func(t *testing.T) {
			if DescribeSolver(solver).ReadsPolicy {
				golden.NeedExactKernels(t)
			}
			for _, setting := range goldenSettings {
				spec := DefaultSpec()
				spec.Episode = env.Episode{Window: 12, Period: 4, Steps: 60}
				spec.Solver, spec.Orders, spec.Seed = solver, 3, 11
				setting.change(&spec)
				golden.Check(t, "lifelong", solver+"/"+setting.name, goldenRun(t, setting.layout, spec))
			}
			if OnBackbone(solver) {
				spec := DefaultSpec()
				spec.Solver, spec.Agents, spec.Steps = solver, 130, 80
				golden.Check(t, "lifelong", solver+"/no-limit", goldenRun(t, "symbotic", spec))
			}
		})
	}
}

func goldenRun(t *testing.T, name string, spec Spec) string {
	t.Helper()
	w, err := layout.Named(name)
	if err != nil {
		t.Fatal(err)
	}
	result, trace, err := Run{Warehouse: w, Spec: spec, Record: true}.Do(t.Context())
	if err != nil {
		return "refused"
	}
	return fmt.Sprintf("tasks %d, infeasible %.2f, timeouts %.2f, trace %s",
		result.Tasks, result.InfeasibleRate, result.TimeoutRate, digest(t, trace))
}

func TestGoldenPlansOfOneShotSolvers(t *testing.T) {
	for _, solver := range OneShotSolvers() {
		for _, robots := range []int{8, 18, 40} {
			for seed := range uint64(3) {
				s := DefaultOneShot()
				s.Size, s.Agents, s.Seed = 14, []int{robots}, seed
				s.Solver, s.Window = []string{solver}, []int{6}
				s.TimeLimit, s.WorkLimit = 0, 1500
				results, err := s.Do(t.Context(), nil)
				if err != nil {
					t.Fatal(err)
				}
				golden.Check(t, "one-shot", fmt.Sprintf("%s/%d/%d", solver, robots, seed), goldenPlan(t, results[0]))
			}
		}
	}
}

func goldenPlan(t *testing.T, r OneShotResult) string {
	t.Helper()
	if !r.Solved {
		return fmt.Sprintf("searches %d, %s", r.Searches, r.Reason)
	}
	trace, err := r.Trace()
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintf("searches %d, cost %d, trace %s", r.Searches, *r.SOC, digest(t, trace))
}
