package eval

import (
	"context"
	"fmt"
	"time"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Result is what one run measured.
type Result struct {
	Map    string `json:"map"`
	Agents int    `json:"agents"`
	Solver string `json:"solver"`
	Seed   uint64 `json:"seed"`
	Steps  int    `json:"steps"`

	Tasks          int     `json:"tasks"`
	TPA            float64 `json:"tpa"`             // tasks per agent
	Throughput     float64 `json:"throughput"`      // tasks per step
	SolveMS        float64 `json:"solve_ms"`        // mean wall time of a planning step, inference included
	SolveP95MS     float64 `json:"solve_p95_ms"`    // its 95th percentile, to within 1%
	InfeasibleRate float64 `json:"infeasible_rate"` // share of planning steps that left conflicts to the repair
	TimeoutRate    float64 `json:"timeout_rate"`    // share of planning steps that reached the limit without a solution
}

// Run is one episode of one solver.
type Run struct {
	Warehouse *layout.Warehouse
	Spec      Spec
	Solver    mapf.Solver     // if nil, the one that Spec names
	Record    bool            // keep a trace
	Progress  func(steps int) // if not nil, called with the steps executed so far
}

// Do plays the episode. The trace is nil unless Record is set.
func (r Run) Do(ctx context.Context) (Result, *mapf.Trace, error) {
	sim, solver, err := r.prepare()
	if err != nil {
		return Result{}, nil, err
	}
	var spent time.Duration
	var times histogram
	var plans, infeasible, timeouts float64
	for ; !sim.Over(); plans++ {
		began := time.Now()
		plan, err := solver.Solve(ctx, sim.Problem())
		took := time.Since(began)
		spent += took
		times.add(took)
		if err == nil {
			err = sim.Execute(plan)
		}
		if ctx.Err() != nil {
			err = ctx.Err()
		}
		if err != nil {
			return Result{}, nil, fmt.Errorf("%s: %w", r.Spec.Solver, err)
		}
		if plan.Infeasible {
			infeasible++
		}
		if plan.TimedOut {
			timeouts++
		}
		if r.Progress != nil {
			r.Progress(sim.Time())
		}
	}

	spec, tasks := r.Spec, sim.Finished()
	if r.Record {
		// The map's name is left out, so that one map gives one trace whatever file holds it.
		sim.Trace().Title = fmt.Sprintf("%s, %d robots, seed %d", spec.Solver, spec.Agents, spec.Seed)
	}
	return Result{
		Map: r.Warehouse.Name, Agents: spec.Agents, Solver: spec.Solver, Seed: spec.Seed, Steps: spec.Steps,
		Tasks: tasks, TPA: float64(tasks) / float64(spec.Agents), Throughput: float64(tasks) / float64(spec.Steps),
		SolveMS: spent.Seconds() * 1000 / plans, SolveP95MS: times.quantile(0.95).Seconds() * 1000,
		InfeasibleRate: infeasible / plans, TimeoutRate: timeouts / plans,
	}, sim.Trace(), nil
}

// Check returns the error that would keep Do from beginning, or nil. A solver may
// refuse a map only when it meets it, so it gets the first problem, with the least effort.
func (r Run) Check() error {
	if err := r.Spec.Validate(); err != nil {
		return err
	}
	r.Spec.Orders, r.Spec.Promote, r.Spec.WorkLimit, r.Spec.TimeLimit = 1, 0, 1, 0
	sim, solver, err := r.prepare()
	if err != nil {
		return err
	}
	if _, err := solver.Solve(context.Background(), sim.Problem()); bad.IsInput(err) {
		return err
	}
	return nil
}

func (r Run) prepare() (sim *env.Simulator, solver mapf.Solver, err error) {
	sim, err = env.NewSimulator(r.Warehouse, r.Spec.Episode)
	if err == nil && r.Record {
		err = sim.Record()
	}
	if solver = r.Solver; err == nil && solver == nil {
		solver, err = NewSolver(r.Warehouse, r.Spec)
	}
	if err == nil {
		err = sim.Reset(r.Spec.Seed)
	}
	return sim, solver, err
}
