package moves

import (
	"context"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Env is a warehouse whose robots each choose a move at every step. One goroutine uses it at a time.
type Env struct {
	config   Config
	sim      *env.Simulator
	resolver *Resolver
	observer *Observer
	wishes   []Move // of the step under way
	before   []standing
	outcome  Outcome
}

// Outcome is what one step did to each robot.
type Outcome struct {
	Moves   []Move // as they were carried out
	Rewards []float32
}

// standing is where a robot stood before a step, and where it was heading.
type standing struct {
	pose
	idle    bool
	goal    mapf.Cell
	field   *mapf.Field // the distances to the goal
	planned mapf.Cell   // the cell to which it was to move
	nearer  int         // the steps by which that is nearer to the goal
}

// New returns an environment, to be Reset before use.
func New(w *layout.Warehouse, config Config) (*Env, error) {
	if err := config.Validate(); err != nil {
		return nil, err
	}
	sim, err := env.NewSimulator(w, config.Episode)
	if err != nil {
		return nil, err
	}
	resolver, err := NewResolver(w.Grid, config.Agents, config.Resolve)
	if err != nil {
		return nil, err
	}
	observer, err := NewObserver(w.Grid, config.View)
	if err != nil {
		return nil, err
	}
	return &Env{
		config: config, sim: sim, resolver: resolver, observer: observer,
		before:  make([]standing, config.Agents),
		outcome: Outcome{Moves: make([]Move, config.Agents), Rewards: make([]float32, config.Agents)},
	}, nil
}

// Simulator returns the simulator, for its guide, its clock, its task count and its trace.
func (e *Env) Simulator() *env.Simulator { return e.sim }

// Reset begins the episode of a seed.
func (e *Env) Reset(seed uint64) error { return e.sim.Reset(seed) }

// Observe writes what each robot sees now. See Observer.Observe.
func (e *Env) Observe(patches []uint8) { e.observer.Observe(e.sim.Problem(), patches) }

// Step takes a wish for each robot. Refused wishes change nothing. The next Step overwrites the outcome.
func (e *Env) Step(ctx context.Context, wishes []Move) (Outcome, error) {
	e.wishes = wishes
	if _, err := e.sim.Step(ctx, (*wishful)(e)); err != nil {
		return Outcome{}, err
	}
	p := e.sim.Problem()
	for i := range e.before {
		before, now := &e.before[i], poseOf(&p.Routes[i])
		e.outcome.Moves[i] = before.moveTo(p.Grid, now)
		e.outcome.Rewards[i] = e.reward(before, now.cell)
	}
	return e.outcome, nil
}

// wishful is an Env as the solver of its own simulator: its plan is what comes of the wishes.
type wishful Env

func (e *wishful) Solve(_ context.Context, p *mapf.Problem) (*mapf.Plan, error) {
	plan, err := e.resolver.Resolve(p, e.wishes)
	if err != nil {
		return nil, err
	}
	for i := range p.Routes {
		route := &p.Routes[i]
		before := &e.before[i]
		before.pose, before.planned = poseOf(route), plan.Paths[i][1]
		before.goal, before.field = route.Goals[0], route.Field(0)
		before.idle = route.Idle
	}
	// This loop is short and no branch depends on a distance, so the robots' tables come into the cache side by side.
	for i := range e.before {
		before := &e.before[i]
		before.nearer = before.field.From(before.cell) - before.field.From(before.planned)
	}
	return plan, nil
}

// reward returns that of a robot which is now on a cell. A delay may have kept it from its planned move.
func (e *Env) reward(before *standing, at mapf.Cell) float32 {
	progress := e.config.Reward == RewardProgress
	switch {
	case before.idle:
		return 0
	case progress && at != before.cell:
		return float32(before.nearer)
	case !progress && at == before.goal:
		return 1
	}
	return 0
}
