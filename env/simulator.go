package env

import (
	"slices"
	"time"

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
	streamPool
	streamSchedules
	streamDelays
)

// state is all that changes in a simulation.
type state struct {
	Seed     uint64  `msgpack:"seed"`
	Time     int     `msgpack:"time"`
	Finished int     `msgpack:"finished"`
	Issued   int     `msgpack:"issued"`
	Robots   []robot `msgpack:"robots"`

	Pool []task.Task `msgpack:"pool,omitempty"` // the oldest first
}

type robot struct {
	At     mapf.Cell   `msgpack:"at"`
	Goals  []mapf.Cell `msgpack:"goals"` // unfinished, the next one first
	Last   mapf.Cell   `msgpack:"last"`  // its latest goal, finished or not
	Issued int         `msgpack:"issued"`
	Loaded bool        `msgpack:"loaded"`

	Facing  mapf.Direction `msgpack:"facing,omitempty"`  // 0 without turning
	Delayed int            `msgpack:"delayed,omitempty"` // the steps for which it will still be
}

// Simulator runs one warehouse. The seed fixes its starts and tasks. Unless it
// records a trace, its memory does not grow with time.
type Simulator struct {
	warehouse *layout.Warehouse
	episode   Episode
	state     state
	guide     *mapf.Guide // as it was set; with turning the problem has another
	problem   mapf.Problem
	elapsed   time.Duration // in scheduling, and in setting the problem unless that is the episode's first
	watch     watch
	recorder  *recorder // nil unless a trace is wanted

	dispatcher *dispatcher // nil unless tasks come from a pool
	executor   *executor   // nil until robots are delayed
	timeLimit  time.Duration

	checker *mapf.Checker
	rng     *seed.Rand
	request task.Request
	moved   []bool // for each robot, whether it moved in the last period

	// Buffers, kept so that a planning step allocates nothing.
	goals    []mapf.Path // the problem's
	starts   []mapf.Cell
	from, to []mapf.Cell        // the fleet before and after the step that is being checked
	facings  [][]mapf.Direction // of a plan that has none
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
	dispatcher, err := newDispatcher(w, e)
	if err != nil {
		return nil, err
	}
	rng := seed.New(0)
	s := &Simulator{
		warehouse:  w,
		episode:    e,
		dispatcher: dispatcher,
		problem: mapf.Problem{
			Grid:   w.Grid,
			Routes: slices.Repeat([]mapf.Route{{Reach: reach(w.Grid, e)}}, e.Agents),
			Window: e.window(),
			Period: e.Period,
			Slack:  e.Robust,
		},
		checker: mapf.NewChecker(w.Grid),
		rng:     rng,
		request: task.Request{Robots: e.Agents, Heading: make([]int32, w.Grid.Size()), Rand: rng.Rand},
		moved:   make([]bool, e.Agents),
		goals:   make([]mapf.Path, e.Agents),
		from:    make([]mapf.Cell, e.Agents),
		to:      make([]mapf.Cell, e.Agents),
	}
	s.useGuide(nil)
	return s, nil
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
	robots := slices.Grow(s.state.Robots[:0], len(starts))[:len(starts)] // in the last episode's memory
	for i, start := range starts {
		robots[i] = robot{At: start, Last: start, Goals: robots[i].Goals[:0]}
		if s.episode.Turning {
			robots[i].Facing = mapf.StartFacing
		}
	}
	s.state = state{Seed: runSeed, Robots: robots}
	clear(s.request.Heading)
	s.watch.reset(len(robots), 0)
	s.recorder.begin(s)
	if s.dispatcher != nil {
		s.estimates() // they depend on no task, so they are part of the preparation
	}

	began := time.Now()
	if err := s.schedule(); err != nil {
		return err
	}
	s.elapsed = time.Since(began)
	return s.nextProblem()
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
