package eval

import (
	"math"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// switchRun is a run of 12 planning steps, the last of them short.
func switchRun(t *testing.T, solver string, at int) Run {
	t.Helper()
	w, err := layout.Named("amazon")
	if err != nil {
		t.Fatal(err)
	}
	spec := DefaultSpec()
	spec.Solver, spec.SwitchAt, spec.Agents, spec.Steps, spec.Orders = solver, at, 20, 58, 2
	return Run{Warehouse: w, Spec: spec, Record: true}
}

func TestOrdersAreRandomUntilTheSwitch(t *testing.T) {
	plans := func(solver string, at int) []mapf.Planned {
		_, trace, err := switchRun(t, solver, at).Do(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		return trace.Plans
	}
	random, switched := plans("rhpp", 0), plans("shortest-first", 4)
	for step := range random {
		if same := slices.Equal(random[step].Order, switched[step].Order); same != (step < 4) {
			t.Errorf("planning step %d: the order is the random one: %v", step, same)
		}
	}
}

func TestOnBackboneAgreesWithTheTableOfSolvers(t *testing.T) {
	w, err := layout.Named("kiva")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range Solvers() {
		spec := DefaultSpec()
		spec.Solver = name
		solver, err := NewSolver(w, spec)
		if _, is := solver.(*rhpp.Solver); err == nil && is != OnBackbone(spec.Resolve(w).Solver) {
			t.Errorf("%s is a %T, but OnBackbone says %v", name, solver, OnBackbone(name))
		}
	}
}

func TestSamplingPrioritiesLeavesTheRunAsItIs(t *testing.T) {
	run := switchRun(t, "shortest-first", 4)
	result, trace, err := run.Do(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	found, err := run.Priorities(t.Context(), []int{11, 3, 4}, 200)
	if err != nil {
		t.Fatal(err)
	}
	done := 0
	for _, count := range found.Done {
		done += count
	}
	if done != result.Tasks || len(found.Done) != 12 || len(found.Pauses) != 3 {
		t.Fatalf("tasks %v at %d pauses; the run has %d tasks", found.Done, len(found.Pauses), result.Tasks)
	}
	for step, count := range found.Done {
		want := 0
		for _, task := range trace.Tasks {
			if task.Finished != nil && 5*step < *task.Finished && *task.Finished <= 5*step+5 {
				want++
			}
		}
		if count != want {
			t.Errorf("planning step %d is given %d tasks, want %d", step, count, want)
		}
	}
	for _, pause := range found.Pauses {
		for robot, cell := range pause.Cells {
			if cell != trace.Paths[robot][5*pause.Step] || found.ByCell[cell] == nil {
				t.Errorf("planning step %d: robot %d is misplaced, or its cell has no mean", pause.Step, robot)
			}
		}
		// Random orders leave every robot near the middle, 9.5. A rule sends some to each end.
		reach := math.Max(slices.Max(pause.Ranks)-9.5, 9.5-slices.Min(pause.Ranks))
		if random := pause.Step < 4; random && reach > 2 || !random && reach < 8 {
			t.Errorf("planning step %d has mean ranks %v", pause.Step, pause.Ranks)
		}
	}
}
