package eval

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// slackChecked fails a run in which a plan that is said to be feasible lacks its slack.
type slackChecked struct {
	mapf.Solver
	feasible *int
}

func (s slackChecked) Solve(ctx context.Context, p *mapf.Problem) (*mapf.Plan, error) {
	plan, err := s.Solver.Solve(ctx, p)
	if err != nil || plan.Infeasible || plan.Untangled > 0 {
		return plan, err
	}
	*s.feasible++
	type visit struct{ robot, time int }
	visits := map[mapf.Cell][]visit{}
	for robot, path := range plan.Paths {
		for time, c := range path[:min(len(path), p.Window+1)] {
			for _, v := range visits[c] {
				if v.robot != robot && max(time-v.time, v.time-time) <= p.Slack {
					return nil, fmt.Errorf("%v and %v come too close on cell %d", plan.Paths[v.robot], path, c)
				}
			}
			visits[c] = append(visits[c], visit{robot, time})
		}
	}
	return plan, nil
}

func TestConformanceToSlack(t *testing.T) {
	forEachSolver(t, func(t *testing.T, spec Spec) {
		feasible := 0
		for trial := range 4 {
			w := wellFormed(t, seed.New(uint64(trial)).Rand, trial == 0)
			spec.Seed, spec.Robust, spec.Window = uint64(trial), 1+trial%2, 10
			solver, err := NewSolver(w, spec)
			if !DescribeSolver(spec.Solver).KeepsSlack {
				if !bad.IsInput(err) || !strings.Contains(err.Error(), spec.Solver+" cannot plan with the slack") {
					t.Fatalf("got %v, not a refusal", err)
				}
				return
			}
			if play(t, w, spec, slackChecked{solver, &feasible}).Finished() == 0 {
				t.Errorf("trial %d: no task was finished", trial)
			}
		}
		if feasible < 20 {
			t.Errorf("only %d plans were feasible", feasible)
		}
	})
}
