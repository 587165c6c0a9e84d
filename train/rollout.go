package train

import (
	"context"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// step is one planning step of a rollout. A choice is the pick of one robot for
// one place in an order. With N robots, choice i of order k has index k×N + i.
type step struct {
	obs        rhpp.Observation
	orders     []rhpp.Order
	logProb    []float32 // of each choice, when it was sampled
	robotCosts []float32 // of each robot in each order
	circles    [][]int32 // for each robot, those that it may meet
	result     env.Result
	// after is the next observation, kept only where the episode or the rollout
	// ends, so that the critic can stand in for the rewards that are cut off.
	after *rhpp.Observation

	advantages        []float64 // of each choice
	value, valueAfter float64   // the critic's estimates for obs and for after
	target            float64   // what value should have been
}

// environment is one of a run's environments, with its part of the rollout.
type environment struct {
	*env.Env
	index    int    // among those of the run
	episodes uint64 // begun so far
	steps    []*step
	// snapshot is its state once a remote worker has played it. Env is then out of date.
	snapshot []byte
}

// state returns all that the environment's next rollout depends on.
func (e *environment) state() (state envState, err error) {
	state = envState{Index: e.index, Episodes: e.episodes, Snapshot: e.snapshot}
	if e.snapshot == nil {
		state.Snapshot, err = e.SnapshotWithoutGuide()
	}
	return state, err
}

func newEnvironment(e *env.Env, steps, orders, robots int) environment {
	made := environment{Env: e}
	for range steps {
		made.steps = append(made.steps, &step{
			orders:     rhpp.NewOrders(orders, robots),
			logProb:    make([]float32, orders*robots),
			advantages: make([]float64, orders*robots),
		})
	}
	return made
}

// rollout returns the steps of all environments.
func (t *Trainer) rollout() (steps []*step) {
	for _, e := range t.envs {
		steps = append(steps, e.steps...)
	}
	return steps
}

// collect is lines 4 to 9 of Algorithm 1.
func (t *Trainer) collect(ctx context.Context) error {
	if t.isSpread() {
		return t.collectRemotely(ctx)
	}
	return parallel.Try(len(t.envs), len(t.workers), func(w, i int) error {
		return t.collectFrom(ctx, &t.envs[i], t.workers[w].actor)
	})
}

// collectFrom plays the steps of an environment, which has a random stream of its own.
func (t *Trainer) collectFrom(ctx context.Context, e *environment, actor *policy.ActorWorker) error {
	rng := seed.New(t.config.Seed, streamOrders, uint64(t.policyIteration()), uint64(e.index))
	for k, s := range e.steps {
		copyObservation(&s.obs, e.Observation())
		if err := actor.Sample(&s.obs, rng.Rand, s.orders, s.logProb); err != nil {
			return diverged(err)
		}
		if err := t.config.act(ctx, s, e.Env); err != nil {
			return err
		}

		s.after = nil
		cutOff := s.result.Truncated || k == len(e.steps)-1
		if cutOff && t.config.Advantage == advantageCritic {
			s.after = new(rhpp.Observation)
			copyObservation(s.after, e.Observation())
		}
		if s.result.Truncated {
			if err := t.beginEpisode(e); err != nil {
				return err
			}
		}
	}
	return nil
}

// act plays a step's orders, and sets the advantages that need no critic.
func (p *PPO) act(ctx context.Context, s *step, e *env.Env) (err error) {
	switch p.Advantage {
	case advantageBranch:
		return s.compareBranches(ctx, e)
	case advantageLocal:
		s.findCircles(e.Simulator().Problem(), p.CircleRadius, p.CircleSteps)
	}
	s.result, err = e.Step(ctx, s.orders)
	if err != nil {
		return err
	}
	s.robotCosts = append(s.robotCosts[:0], e.RobotCosts()...)
	switch p.Advantage {
	case advantageGroup:
		s.compareCosts()
	case advantageLocal:
		s.compareLocally()
	}
	return nil
}

// guideEnvironments gives each environment the guide of its scenario.
func (t *Trainer) guideEnvironments() error {
	if t.config.GuideIterations > 0 {
		if err := t.useModel(t.model.Weights()); err != nil {
			return err
		}
	}
	for i, e := range t.envs {
		if err := e.SetGuide(t.scenarioOf(i).guide); err != nil {
			return err
		}
	}
	return nil
}

// beginEpisodes begins the first episode of each environment.
func (t *Trainer) beginEpisodes() error {
	if err := t.guideEnvironments(); err != nil {
		return err
	}
	for i := range t.envs {
		if err := t.beginEpisode(&t.envs[i]); err != nil {
			return err
		}
	}
	return nil
}

// playing returns the environments that are in an episode. They wait until a guide model is trained.
func (t *Trainer) playing() []environment {
	if t.config.GuideIterations > 0 && t.policyIteration() <= 0 {
		return nil
	}
	return t.envs
}

// beginEpisode resets an environment to its next training seed.
func (t *Trainer) beginEpisode(e *environment) error {
	e.episodes++
	return e.Reset(trainingSeed(t.config.Seed, uint64(e.index), e.episodes))
}

// copyObservation makes a deep copy, in the memory that the old one had.
func copyObservation(to, from *rhpp.Observation) {
	old := *to
	*to = *from
	to.Lengths = append(old.Lengths[:0], from.Lengths...)
	to.Paths = append(old.Paths[:0], from.Paths...)
	to.Values = append(old.Values[:0], from.Values...)
}
