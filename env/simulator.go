package env

import (
	"errors"
	"fmt"
	"slices"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// The random streams of one run.
const (
	streamStarts = iota
	streamTasks
	streamPlans
)

// state is all that changes in a simulation.
type state struct {
	Seed     uint64  `msgpack:"seed"`
	Time     int     `msgpack:"time"`
	Finished int     `msgpack:"finished"`
	Issued   int     `msgpack:"issued"`
	Robots   []robot `msgpack:"robots"`
}

type robot struct {
	At     mapf.Cell   `msgpack:"at"`
	Goals  []mapf.Cell `msgpack:"goals"`
	Last   mapf.Cell   `msgpack:"last"` // its latest goal, finished or not
	Issued int         `msgpack:"issued"`
	Loaded bool        `msgpack:"loaded"`
}

// Simulator runs one warehouse. The seed fixes its starts and tasks. Unless it
// records a trace, its memory does not grow with time.
type Simulator struct {
	warehouse *layout.Warehouse
	episode   Episode
	state     state
	problem   mapf.Problem
	recorder  *recorder // nil unless a trace is wanted

	checker *mapf.Checker
	rng     *seed.Rand
	request task.Request
	moved   []bool      // in the last period
	goals   []mapf.Path // the memory of the problem's goals
	starts  []mapf.Cell
	from    []mapf.Cell
	to      []mapf.Cell
}

// NewSimulator returns a simulator, to be Reset before use.
func NewSimulator(w *layout.Warehouse, e Episode) (*Simulator, error) {
	if err := e.Validate(); err != nil {
		return nil, err
	}
	if e.Agents > len(w.Starts) {
		if w.FixedStarts {
			return nil, bad.Input("agents is %d, but there are starts for only %d", e.Agents, len(w.Starts))
		}
		return nil, bad.Input("%d robots do not fit on the %d start cells of %s", e.Agents, len(w.Starts), w.Name)
	}
	n, rng := e.Agents, seed.New(0)
	return &Simulator{
		warehouse: w, episode: e,
		problem: mapf.Problem{Grid: w.Grid, Routes: slices.Repeat([]mapf.Route{{Reach: reach(w.Grid, e)}}, n), Window: min(int(e.Window), mapf.Unbounded), Period: e.Period},
		checker: mapf.NewChecker(w.Grid), rng: rng,
		request: task.Request{Robots: n, Heading: make([]int32, w.Grid.Size()), Rand: rng.Rand},
		moved:   make([]bool, n), goals: make([]mapf.Path, n), from: make([]mapf.Cell, n), to: make([]mapf.Cell, n),
	}, nil
}

// wholeTables is the greatest robots × cells at which each robot holds its goal's whole distance table: 3 GB.
const wholeTables = 1.5e9

// reach returns the mapf.Route.Reach that keeps a fleet's distance tables in
// memory. It covers the window, and the paths that are usually observed.
func reach(g *mapf.Grid, e Episode) int {
	if float64(e.Agents)*float64(g.Size()) <= wholeTables {
		return 0
	}
	return min(max(int(e.Window), 40), 200) + 2*e.Period
}

// Reset begins the episode of a seed.
func (s *Simulator) Reset(runSeed uint64) error {
	s.starts = append(s.starts[:0], s.warehouse.Starts...)
	if !s.warehouse.FixedStarts {
		s.rng.Reset(runSeed, streamStarts)
		seed.Shuffle(s.rng.Rand, s.starts)
	}
	starts := s.starts[:s.episode.Agents]
	if err := s.checker.Step(starts, starts, 0); err != nil {
		return bad.Input("the starts of %s: %w", s.warehouse.Name, err)
	}
	s.state = state{Seed: runSeed, Robots: slices.Grow(s.state.Robots[:0], len(starts))[:len(starts)]}
	for i, start := range starts {
		s.state.Robots[i] = robot{At: start, Last: start, Goals: s.state.Robots[i].Goals[:0]}
	}
	clear(s.request.Heading)
	s.recorder.begin(s)
	return s.pose()
}

// Problem returns the current planning step. It is valid until the simulator changes.
func (s *Simulator) Problem() *mapf.Problem { return &s.problem }

// Time returns the number of steps executed.
func (s *Simulator) Time() int { return s.state.Time }

// Finished returns the number of tasks finished.
func (s *Simulator) Finished() int { return s.state.Finished }

// Over reports whether the episode has reached its last step.
func (s *Simulator) Over() bool { return s.state.Time >= s.episode.Steps }

// begun returns an error until the first Reset.
func (s *Simulator) begun() error {
	if s.state.Robots == nil {
		return bad.Input("no episode has begun: reset first")
	}
	return nil
}

// ready returns an error unless the simulator can execute a plan.
func (s *Simulator) ready() error {
	if s.Over() {
		return bad.Input("the episode ended at step %d: reset first", s.state.Time)
	}
	return s.begun()
}

// Execute moves the robots along a plan for one period, or to the end of the
// episode. If any of those steps breaks a rule, it moves none and says why.
func (s *Simulator) Execute(plan *mapf.Plan) error {
	if err := s.ready(); err != nil {
		return err
	}
	steps := min(s.episode.Period, s.episode.Steps-s.state.Time)
	if err := s.check(plan, steps); err != nil {
		return fmt.Errorf("illegal plan: %w", err)
	}
	s.recorder.plan(s.state.Time, plan, steps)
	for i := range s.state.Robots {
		r := &s.state.Robots[i]
		s.moved[i] = false
		for t := 1; t <= steps; t++ {
			next := mapf.At(plan.Paths[i], t)
			r.At, s.moved[i] = next, s.moved[i] || next != r.At
			if len(r.Goals) > 0 && r.Goals[0] == next {
				r.Goals = slices.Delete(r.Goals, 0, 1)
				s.request.Heading[next]--
				s.state.Finished++
				s.recorder.finish(i, s.state.Time+t)
			}
		}
	}
	s.state.Time += steps
	return s.pose()
}

func (s *Simulator) check(plan *mapf.Plan, steps int) error {
	if plan == nil || len(plan.Paths) != len(s.to) {
		return errors.New("it does not have one path for each robot")
	}
	for i, r := range s.state.Robots {
		if s.to[i] = r.At; len(plan.Paths[i]) == 0 || plan.Paths[i][0] != r.At {
			return fmt.Errorf("time %d: the path of robot %d does not begin on its %s", s.state.Time, i, s.warehouse.Grid.Name(r.At))
		}
	}
	for t := 1; t <= steps; t++ {
		for i, path := range plan.Paths {
			s.from[i], s.to[i] = s.to[i], mapf.At(path, t)
		}
		if err := s.checker.Step(s.from, s.to, s.state.Time+t); err != nil {
			return err
		}
	}
	return nil
}

// pose tops up each robot's goals until its route is longer than the period, and sets the problem.
func (s *Simulator) pose() error {
	g := s.warehouse.Grid
	s.problem.Time, s.problem.Seed = s.state.Time, seed.Mix(s.state.Seed, streamPlans, uint64(s.state.Time))
	for i := range s.state.Robots {
		r, route := &s.state.Robots[i], &s.problem.Routes[i]
		goals := append(s.goals[i][:0], r.Goals...)
		for route.Set(g, r.At, goals); route.Length() <= s.episode.Period; route.Set(g, r.At, goals) {
			goal, err := s.assign(i)
			if err != nil {
				return err
			}
			goals = append(goals, goal)
		}
		s.goals[i], route.Idle = goals, len(r.Goals) == 0
		if route.Length() >= mapf.Unreachable {
			return bad.Input("time %d: robot %d, on %s, cannot reach its goal, %s", s.state.Time, i, g.Name(r.At), g.Name(r.Last))
		}
	}
	return nil
}

// assign gives robot i one more task and returns its cell. If there is none it
// returns the cell on which the robot is to rest, which counts as no task.
func (s *Simulator) assign(i int) (mapf.Cell, error) {
	r, request := &s.state.Robots[i], &s.request
	s.rng.Reset(s.state.Seed, streamTasks, uint64(i), uint64(r.Issued))
	request.Robot, request.Issued, request.FleetIssued, request.Last, request.Loaded = i, r.Issued, s.state.Issued, r.Last, r.Loaded
	goal, ok := s.warehouse.Tasks.Next(request)
	switch {
	case !ok && len(r.Goals) == 0:
		return r.At, nil
	case !ok:
		return r.Last, nil
	case !s.warehouse.Grid.Free(goal):
		return goal, bad.Input("goal %d of robot %d is on %s, which is not free", r.Issued, i, s.warehouse.Grid.Name(goal))
	}
	r.Goals, r.Last, r.Loaded = append(r.Goals, goal), goal, request.Loaded
	r.Issued++
	s.state.Issued++
	request.Heading[goal]++
	s.recorder.assign(i, goal, s.state.Time)
	return goal, nil
}
