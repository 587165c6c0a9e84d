package env

import (
	"context"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// Env is the reinforcement-learning environment. An action is one or more
// priority orders; a step plans in each, and executes the best plan for one
// period. One goroutine uses it at a time, and a step runs on that one.
type Env struct {
	config  Config
	sim     *Simulator
	planner *rhpp.Planner
	obs     rhpp.Observation
}

// New returns an environment, to be Reset before use. It makes or reads the guide that config names.
func New(w *layout.Warehouse, config Config) (*Env, error) {
	e, err := newUnguided(w, config)
	if err != nil {
		return nil, err
	}
	guide, err := e.config.loadGuide(w, 0)
	if err != nil {
		return nil, err
	}
	if err := e.SetGuide(guide); err != nil {
		return nil, err
	}
	return e, nil
}

func newUnguided(w *layout.Warehouse, config Config) (*Env, error) {
	config.Episode = config.Rules.Apply(config.Episode, w, nil)
	if err := config.Validate(); err != nil {
		return nil, err
	}
	sim, err := NewSimulator(w, config.Episode)
	if err != nil {
		return nil, err
	}
	planner, err := rhpp.NewPlanner(config.Options, 1)
	if err != nil {
		return nil, err
	}
	return &Env{config: config, sim: sim, planner: planner, obs: rhpp.Observation{View: config.View()}}, nil
}

// Reset begins the episode of a seed.
func (e *Env) Reset(seed uint64) error {
	if err := e.sim.Reset(seed); err != nil {
		return err
	}
	e.observe()
	return nil
}

func (e *Env) observe() { e.planner.Observe(e.sim.Problem(), &e.obs) }

// Observation returns what the agent sees now, after the latest move. The next Step, Reset or Restore overwrites it.
func (e *Env) Observation() *rhpp.Observation { return &e.obs }

// Simulator returns the simulator, for its clock, its task count and its trace.
func (e *Env) Simulator() *Simulator { return e.sim }

// Check returns the error with which Step would refuse an action, or nil.
func (e *Env) Check(orders []rhpp.Order) error {
	if err := e.sim.ready(); err != nil {
		return err
	}
	return e.planner.CheckOrders(orders, e.config.Agents)
}

// Step takes an action. A refused action changes nothing.
func (e *Env) Step(ctx context.Context, orders []rhpp.Order) (Result, error) {
	if err := e.sim.ready(); err != nil {
		return Result{}, err
	}
	plan, err := e.planner.Plan(ctx, e.sim.Problem(), orders)
	if err != nil {
		return Result{}, err
	}
	before := e.sim.Finished()
	if err := e.sim.Execute(plan); err != nil {
		return Result{}, err
	}
	e.observe()

	result := Result{
		Truncated: e.sim.Over(),
		Tasks:     e.sim.Finished() - before,
		Cost:      e.planner.Cost() / float64(e.config.Agents),
	}
	result.measure(e.sim, plan)
	result.Reward = rewards[e.config.Reward](e.config.Rewards, result)
	return result, nil
}

// RobotCosts returns what each robot cost in each order of the last Step (see
// rhpp.Planner.RobotCosts). The next Step overwrites it.
func (e *Env) RobotCosts() []float32 { return e.planner.RobotCosts() }

// Ask returns the k orders that an orderer would propose now. Stepping with them
// repeats the run of an rhpp.Solver with that orderer and seed.
func (e *Env) Ask(orderer rhpp.Orderer, k int) ([]rhpp.Order, error) {
	if err := e.sim.ready(); err != nil {
		return nil, err
	}
	solver := rhpp.Solver{Planner: e.planner, Orderer: orderer, K: k}
	return solver.Propose(e.sim.Problem())
}
