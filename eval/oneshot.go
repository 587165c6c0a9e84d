package eval

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/rlrhpp/rlrhpp/baseline/oneshot"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// OneShot describes one-shot runs: every solver, with every window, on the same instances of every fleet.
type OneShot struct {
	Map       string  `yaml:"map" help:"a map file or a built-in layout (default: a new random grid for each instance)"`
	Scen      string  `yaml:"scen" help:"a MovingAI scenario for the map (default: generated starts and goals)"`
	Agents    []int   `yaml:"agents" help:"the number of robots; a scenario gives its first ones (default: all of the scenario)"`
	Instances int     `yaml:"instances" help:"the runs of each solver and fleet, with successive seeds"`
	Seed      uint64  `yaml:"seed" help:"fixes a generated instance and the solver's choices"`
	Size      int     `yaml:"size" help:"the side of a random grid"`
	Obstacles float64 `yaml:"obstacles" help:"the share of a random grid that is blocked"`
	Radius    int     `yaml:"radius" help:"r: generated starts and goals favour cells with obstacles, starts and goals this near; 0 is uniform"`

	MapFormat string  `yaml:"map_format" help:"how to read a map without a header: pogema, rhcr, rware, sheet (empty cells are free) or matrix (they are skipped)"`
	CellSize  float64 `yaml:"cell_size" help:"the side of a cell: in pixels for a picture, in metres for a ROS map"`
	// Opened, if not nil, is called before the first run with the map and the fleets. An error ends Do.
	// The warehouse has the robots of the scenario, if there is one. It is nil for random grids.
	Opened func(w *layout.Warehouse, fleets []int) error `yaml:"-"`

	Solver        []string `yaml:"solver" help:"the solver (see docs/one-shot.md)"`
	Suboptimality float64  `yaml:"suboptimality" help:"for ecbs: the sum of costs is at most this many times the least"`
	Window        []int    `yaml:"window" help:"W: the steps that whca and the co- solvers reserve"`
	Period        int      `yaml:"period" help:"K: the steps that whca executes in a cycle (default: half the window)"`
	Cycles        int      `yaml:"cycles" help:"the co- solvers give up after so many cycles, and whca and lra after so many without progress"`

	TimeLimit time.Duration `yaml:"time_limit" help:"the wall time allowed for one run; 0 is no limit"`
	WorkLimit int           `yaml:"work_limit" help:"the single-robot searches allowed for one run; unlike a time limit it is reproducible"`
	Threads   int           `yaml:"threads" help:"the instances to solve at once, at most one for each core (default: that many)"`
}

// DefaultOneShot returns the defaults of rlrhpp solve.
func DefaultOneShot() OneShot {
	return OneShot{
		Instances: 1, Size: 32, Obstacles: 0.2, Radius: 3,
		Solver: []string{"cbs"}, Suboptimality: 1.2, Window: []int{16}, Cycles: 100, TimeLimit: 30 * time.Second,
	}
}

var errNoInstance = bad.Input("give --map and --scen, or --agents for a generated instance, or --config")

// Validate returns an error that names the first bad setting.
func (s OneShot) Validate() error {
	switch {
	case s.Scen != "" && s.Map == "":
		return bad.Input("a scenario needs its map: give --map")
	case s.Map == "" && len(s.Agents) == 0:
		return errNoInstance
	}
	return cmp.Or(
		checkList("solver", s.Solver, checkOneShotSolver),
		checkList("window", s.Window, s.checkWindow),
		limit.Range("instances", s.Instances, 1, 100_000),
		limit.Range("size", s.Size, 2, 1024),
		limit.Range("obstacles", s.Obstacles, 0, 0.9),
		limit.Range("radius", s.Radius, 0, 16),
		limit.Range("suboptimality", s.Suboptimality, 1, 100),
		limit.Range("period", s.Period, 0, 1024),
		limit.Range("cycles", s.Cycles, 1, 1_000_000),
		limit.Range("work_limit", s.WorkLimit, 0, 1<<50),
		limit.Range("threads", s.Threads, 0, limit.Threads),
		s.checkFleets(),
		limit.Range("the number of runs", s.Runs(), 1, 1_000_000),
	)
}

func checkOneShotSolver(name string) error { return bad.Key("one-shot solver", name, oneShotSolvers) }

func (s OneShot) checkWindow(window int) error {
	if s.Period > window && window > 0 {
		return bad.Input("period %d is above window %d", s.Period, window)
	}
	return limit.Range("window", window, 1, 1024)
}

func (s OneShot) checkFleets() error {
	if len(s.Agents) == 0 { // the scenario gives the fleet
		return nil
	}
	return checkList("agents", s.Agents, func(n int) error { return limit.Range("agents", n, 1, limit.Robots) })
}

// checkList refuses a list that is empty, has an item twice, or has one that fails a check.
func checkList[T comparable](name string, items []T, check func(T) error) error {
	if len(items) == 0 {
		return bad.Input("the list for %s is empty", name)
	}
	for i, item := range items {
		if slices.Contains(items[:i], item) {
			return bad.Input("%s %v is listed twice", name, item)
		}
		if err := check(item); err != nil {
			return err
		}
	}
	return nil
}

// contender is a solver with its window, which is 0 if it has none.
type contender struct {
	solver string
	window int
}

func (s OneShot) contenders() (all []contender) {
	for _, name := range s.Solver {
		windows := []int{0}
		if oneShotSolvers[name].windowed {
			windows = s.Window
		}
		for _, window := range windows {
			all = append(all, contender{name, window})
		}
	}
	return all
}

// Runs returns the number of results that Do gives.
func (s OneShot) Runs() int { return max(1, len(s.Agents)) * s.Instances * len(s.contenders()) }

// Do returns the results by fleet, then seed, then solver and window. Progress,
// if not nil, is called after each run, from any goroutine.
func (s OneShot) Do(ctx context.Context, progress func()) ([]OneShotResult, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	source, err := s.open()
	if err != nil {
		return nil, err
	}
	s.Scen = source.Scen // the map, if that has the robots
	if s.Opened != nil {
		if err := s.Opened(source.warehouse, source.fleets); err != nil {
			return nil, err
		}
	}
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	contenders := s.contenders()
	results := make([]OneShotResult, s.Runs())

	// A job is one instance, which all contenders solve in turn.
	solveInstance := func(job int) error {
		seed := s.Seed + uint64(job%s.Instances)
		instance, err := source.instance(source.fleets[job/s.Instances], seed)
		if err != nil {
			return err
		}
		for i, c := range contenders {
			result, err := s.run(ctx, c, instance, seed)
			if progress != nil {
				progress()
			}
			if err != nil {
				return err
			}
			results[job*len(contenders)+i] = result
		}
		return nil
	}
	threads := min(parallel.Threads(s.Threads), parallel.Threads(0))
	parallel.For(len(results)/len(contenders), threads, func(_, job int) {
		if ctx.Err() != nil {
			return
		}
		if err := solveInstance(job); err != nil {
			fail(err)
		}
	})
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}
	return results, nil
}

func (s OneShot) run(ctx context.Context, c contender, instance oneshot.Instance, seed uint64) (OneShotResult, error) {
	solver := oneShotSolvers[c.solver].build(s, c.window)
	solution, err := oneshot.Solve(ctx, solver, instance, mapf.Limit{Time: s.TimeLimit, Work: s.WorkLimit}, seed)
	if err != nil {
		culprit := c.solver
		if bad.IsInput(err) {
			culprit = s.Scen
		}
		return OneShotResult{}, fmt.Errorf("%s: %w", culprit, err)
	}
	r := OneShotResult{
		Map:    cmp.Or(s.Map, fmt.Sprintf("random %dx%d", s.Size, s.Size)),
		Scen:   s.Scen,
		Agents: len(instance.Starts),
		Solver: c.solver,
		Window: c.window,
		Seed:   seed,

		Solved:     solution.Paths != nil,
		Optimal:    solution.Optimal,
		Reason:     solution.Reason,
		LowerBound: solution.LowerBound,
		Searches:   solution.Searches,
		SolveMS:    solution.Time.Seconds() * 1000,
	}
	if r.Solved {
		r.SOC, r.Makespan = new(solution.SumOfCosts), new(solution.Makespan)
	}
	if s.Runs() == 1 {
		r.grid, r.paths = instance.Grid, solution.Paths
	}
	return r, nil
}
