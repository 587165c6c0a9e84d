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

// standing is where a robot stood before a step, and what it stood to gain.
type standing struct {
	pose
	goal   mapf.Cell // mapf.NoCell if it had none
	nearer int       // the steps by which its planned move brings it nearer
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
	// No branch depends on a distance here, so the robots' tables come into the cache side by side.
	for i, path := range plan.Paths {
		route, before := &p.Routes[i], &e.before[i]
		before.pose, before.goal = poseOf(route), route.Goals[0]
		before.nearer = route.Field(0).From(path[0]) - route.Field(0).From(path[1])
		if route.Idle {
			before.goal, before.nearer = mapf.NoCell, 0
		}
	}
	return plan, nil
}

// reward returns that of a robot which is now on a cell. A delay may have kept it from its planned move.
func (e *Env) reward(before *standing, at mapf.Cell) float32 {
	progress := e.config.Reward == RewardProgress
	switch {
	case progress && at != before.cell:
		return float32(before.nearer)
	case !progress && at == before.goal:
		return 1
	}
	return 0
}
