package eval

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Result is what one run measured.
type Result struct {
	Map    string `json:"map"`
	Agents int    `json:"agents"`
	Solver string `json:"solver"`
	Guide  string `json:"guide"` // as Spec names it, or "none"; "custom" for a Run.Guide that it does not name
	Seed   uint64 `json:"seed"`
	Steps  int    `json:"steps"`

	Tasks          int     `json:"tasks"`
	TPA            float64 `json:"tpa"`             // tasks per agent
	Throughput     float64 `json:"throughput"`      // tasks per step
	SolveMS        float64 `json:"solve_ms"`        // mean wall time of a planning step, inference included
	SolveP95MS     float64 `json:"solve_p95_ms"`    // its 95th percentile, to within 1%
	MaxSolveMS     float64 `json:"max_solve_ms"`    // its maximum
	PrepareMS      float64 `json:"prepare_ms"`      // all wall time before the first planning step
	InfeasibleRate float64 `json:"infeasible_rate"` // share of planning steps that left conflicts to the repair
	TimeoutRate    float64 `json:"timeout_rate"`    // share of planning steps that reached the limit unsolved

	env.Progress
}

// Run is one episode of one solver.
type Run struct {
	Warehouse *layout.Warehouse
	Spec      Spec
	Solver    mapf.Solver     // if nil, the one that Spec names
	Guide     *mapf.Guide     // if nil, the one that Spec names
	Scheduler task.Scheduler  // if nil, the one that Spec names
	Record    bool            // keep a trace
	Progress  func(steps int) // if not nil, called with the steps executed so far
	// Stuck, if not nil, is called at the end with the robots that are stuck then, if any are.
	Stuck func([]env.StuckRobot)
	// Prepared is the time already spent on the fields above. It counts towards Result.PrepareMS.
	Prepared time.Duration

	asked string // the solver that Spec named before it was resolved
}

// Do plays the episode. The trace is nil unless Record is set.
func (r Run) Do(ctx context.Context) (Result, *mapf.Trace, error) {
	began := time.Now()
	r = r.resolved()
	sim, solver, err := r.prepare(ctx)
	if err != nil {
		return Result{}, nil, err
	}
	sim.Prepare(r.Spec.Threads)
	r.Prepared += time.Since(began)

	var planning tally
	err = sim.Play(ctx, solver, func(step env.PlanningStep) {
		planning.add(step)
		if r.Progress != nil {
			r.Progress(sim.Time())
		}
	})
	if err != nil {
		return Result{}, nil, fmt.Errorf("%s: %w", r.Spec.Solver, err)
	}
	if r.Record {
		sim.Trace().Title = r.title()
	}
	result := r.result(sim.Finished(), &planning)
	result.Progress = sim.Progress()
	if result.Stuck > 0 && r.Stuck != nil {
		r.Stuck(sim.Stuck())
	}
	return result, sim.Trace(), nil
}

// resolved returns the run with the spec that it follows.
func (r Run) resolved() Run {
	r.asked = r.Spec.Solver
	r.Spec = r.Spec.Resolve(r.Warehouse)
	return r
}

// title leaves out the names of the map and the guide, so that they give one trace whatever files hold them.
func (r Run) title() string {
	solver := r.Spec.Solver
	if r.Guide != nil || r.Spec.guided() {
		solver += " with a guide"
	}
	return fmt.Sprintf("%s, %d robots, seed %d", solver, r.Spec.Agents, r.Spec.Seed)
}

// checkedRobots is the most robots for which Check plans under a guide, whose tables serve no run afterwards.
const checkedRobots = 32

// Check returns the error that would keep Do from beginning, or nil. A solver may
// refuse a map only when it meets it, so it gets the first problem, with the least effort.
// The guide that Spec names is not made.
func (r Run) Check() error {
	if err := r.Spec.Validate(); err != nil {
		return err
	}
	r = r.resolved()
	r.Spec.Orders, r.Spec.Promote = 1, 0
	r.Spec.WorkLimit, r.Spec.TimeLimit = 1, 0
	standIn, err := r.standInGuide()
	if err != nil {
		return err
	}
	r.Guide = standIn
	sim, solver, err := r.prepare(context.Background())
	if err != nil {
		return err
	}
	if r.Guide != nil && r.Spec.Agents > checkedRobots {
		r.Spec.Agents = checkedRobots
		return r.Check()
	}
	_, err = solver.Solve(context.Background(), sim.Problem())
	if bad.IsInput(err) {
		return err
	}
	return nil
}

// prepare returns the simulator at the start of the episode, and the solver that is to play it.
func (r Run) prepare(ctx context.Context) (*env.Simulator, mapf.Solver, error) {
	sim, err := env.NewSimulator(r.Warehouse, r.Spec.Episode)
	if err != nil {
		return nil, nil, err
	}
	if r.Record {
		if err := sim.Record(); err != nil {
			return nil, nil, err
		}
	}
	if r.Scheduler != nil {
		if err := sim.SetScheduler(r.Scheduler); err != nil {
			return nil, nil, err
		}
	}
	sim.SetTimeLimit(r.Spec.TimeLimit)
	solver, err := r.solver()
	if err != nil {
		return nil, nil, err
	}
	guide, err := r.guide(ctx)
	if err != nil {
		return nil, nil, err
	}
	if err := sim.SetGuide(guide); err != nil {
		return nil, nil, err
	}
	if err := sim.Reset(r.Spec.Seed); err != nil {
		return nil, nil, err
	}
	return sim, solver, nil
}

func (r Run) solver() (mapf.Solver, error) {
	if r.Solver != nil {
		return r.Solver, nil
	}
	spec := r.Spec
	if r.Guide != nil && !spec.guided() && !spec.Turning {
		spec.Policy = cmp.Or(spec.Policy, BestPolicy(r.Warehouse, true))
	}
	return NewSolver(r.Warehouse, spec)
}

// tally sums up the planning steps of a run.
type tally struct {
	steps, infeasible, timeouts int

	solveTime, longest time.Duration
	solveTimes         histogram
}

func (t *tally) add(step env.PlanningStep) {
	t.steps++
	if step.Plan.Infeasible {
		t.infeasible++
	}
	if step.Plan.TimedOut {
		t.timeouts++
	}
	t.solveTime += step.SolveTime
	t.longest = max(t.longest, step.SolveTime)
	t.solveTimes.add(step.SolveTime)
}

func (r Run) result(tasks int, planning *tally) Result {
	planningSteps := float64(planning.steps)
	return Result{
		Map:    r.Warehouse.Name,
		Agents: r.Spec.Agents,
		Solver: r.asked,
		Guide:  r.guideName(),
		Seed:   r.Spec.Seed,
		Steps:  r.Spec.Steps,

		Tasks:          tasks,
		TPA:            float64(tasks) / float64(r.Spec.Agents),
		Throughput:     float64(tasks) / float64(r.Spec.Steps),
		SolveMS:        planning.solveTime.Seconds() * 1000 / planningSteps,
		SolveP95MS:     planning.solveTimes.quantile(0.95).Seconds() * 1000,
		MaxSolveMS:     planning.longest.Seconds() * 1000,
		PrepareMS:      r.Prepared.Seconds() * 1000,
		InfeasibleRate: float64(planning.infeasible) / planningSteps,
		TimeoutRate:    float64(planning.timeouts) / planningSteps,
	}
}
