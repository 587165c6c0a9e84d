package train

import (
	"context"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// step is one planning step of a rollout.
type step struct {
	obs        rhpp.Observation
	orders     []rhpp.Order
	logProb    []float32 // of each choice of each order, when it was sampled
	robotCosts []float32 // of each robot in each order
	circles    [][]int32 // for each robot, those that it may meet
	result     env.Result
	// after is the next observation, kept only where the episode or the rollout
	// ends, so that the critic can stand in for the rewards that are cut off.
	after *rhpp.Observation

	advantages    []float64 // of each choice of each order
	value, target float64   // the critic's estimate, and what it should have been
}

// lane is one environment and its part of the rollout.
type lane struct {
	env      *env.Env
	episodes uint64 // begun so far
	steps    []*step
}

// collect is lines 4 to 9 of Algorithm 1. Each lane has its own random stream.
func (t *Trainer) collect(ctx context.Context) error {
	return parallel.Try(len(t.lanes), len(t.workers), func(w, i int) error {
		lane, rng := &t.lanes[i], seed.New(t.config.Seed, streamOrders, uint64(t.iteration), uint64(i))
		for k, s := range lane.steps {
			copyObservation(&s.obs, lane.env.Observation())
			if err := t.workers[w].actor.Sample(&s.obs, rng.Rand, s.orders, s.logProb); err != nil {
				return diverged(err)
			}
			if err := t.config.act(ctx, s, lane.env); err != nil {
				return err
			}
			if s.after = nil; t.critic != nil && (s.result.Truncated || k == len(lane.steps)-1) {
				s.after = new(rhpp.Observation)
				copyObservation(s.after, lane.env.Observation())
			}
			if s.result.Truncated {
				if err := t.beginEpisode(i); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// act plays a step's orders, and sets the advantages that need no critic.
func (p *PPO) act(ctx context.Context, s *step, e *env.Env) (err error) {
	switch p.Advantage {
	case advantageBranch:
		return s.compareBranches(ctx, e)
	case advantageLocal:
		s.findCircles(e.Simulator().Problem(), p.CircleRadius, p.CircleSteps)
	}
	if s.result, err = e.Step(ctx, s.orders); err != nil {
		return err
	}
	s.robotCosts = append(s.robotCosts[:0], e.RobotCosts()...)
	switch p.Advantage {
	case advantageGroup:
		s.compareOrders()
	case advantageLocal:
		s.compareLocally()
	}
	return nil
}

func (t *Trainer) beginEpisode(i int) error {
	lane := &t.lanes[i]
	lane.episodes++
	return lane.env.Reset(seed.Mix(t.config.Seed, streamEpisodes, uint64(i), lane.episodes) | firstTrainingSeed)
}

func newLane(e *env.Env, steps, orders, robots int) lane {
	l := lane{env: e}
	for range steps {
		l.steps = append(l.steps, &step{
			orders: rhpp.NewOrders(orders, robots), logProb: make([]float32, orders*robots), advantages: make([]float64, orders*robots),
		})
	}
	return l
}

// rollout returns the steps of all lanes.
func (t *Trainer) rollout() (steps []*step) {
	for _, lane := range t.lanes {
		steps = append(steps, lane.steps...)
	}
	return steps
}

func copyObservation(to, from *rhpp.Observation) {
	lengths, paths, values := to.Lengths[:0], to.Paths[:0], to.Values[:0]
	*to = *from
	to.Lengths, to.Paths, to.Values = append(lengths, from.Lengths...), append(paths, from.Paths...), append(values, from.Values...)
}
