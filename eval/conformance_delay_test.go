package eval

import (
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Delays leave robots where no solver planned them, and a pool changes their goals on the way.
func TestConformanceUnderDelaysAndAPool(t *testing.T) {
	forEachSolver(t, func(t *testing.T, spec Spec) {
		spec.Delay, spec.DelaySteps, spec.Steps = 0.1, "1-4", 60
		for trial, clock := range clocks[:3] {
			w := wellFormed(t, seed.New(uint64(trial)).Rand, trial == 0)
			spec.Seed, spec.Window, spec.Period = uint64(trial), clock.window, clock.period
			spec.TaskPool = float64(trial)
			if play(t, w, spec, nil).Finished() == 0 {
				t.Errorf("trial %d: no task was finished", trial)
			}
		}
	})
}

// A delay can leave two robots face to face in the corridor, with their goals behind each other.
// Solvers that neither untangle nor plan whole paths can lock up there without delays too.
func TestConformanceWhenDelaysStopRobotsInACorridor(t *testing.T) {
	forEachSolver(t, func(t *testing.T, spec Spec) {
		if slices.Contains([]string{"pbs", "cbs", "ecbs", "whca", "lra"}, spec.Solver) {
			return
		}
		g := mapf.MustGrid(`
			r@e@@@e@r
			.........
			e@@@e@@@e`)
		goals := [][]mapf.Cell{{26, 18, 26, 2}, {18, 26, 18, 6}}
		w := &layout.Warehouse{
			Name: "corridor", Grid: g, Starts: g.Cells(mapf.Home), FixedStarts: true, Tasks: &task.Lists{Goals: goals},
		}
		spec.Agents, spec.Steps, spec.Window = 2, 250, 12
		spec.Delay, spec.DelaySteps = 0.1, "1-3"
		for trial := range uint64(2) {
			spec.Seed = trial
			if finished := play(t, w, spec, nil).Finished(); finished != 8 {
				t.Errorf("trial %d: only %d tasks were finished", trial, finished)
			}
		}
	})
}
