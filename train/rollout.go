package train

import (
	"context"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/internal/parallel"
	"github.com/rlrhpp/rlrhpp/internal/seed"
	"github.com/rlrhpp/rlrhpp/policy"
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
			if t.config.Advantage == advantageLocal {
				s.findCircles(lane.env.Simulator().Problem(), t.config.CircleRadius, t.config.CircleSteps)
			}
			if err := s.take(ctx, lane.env, t.workers[w].actor, rng); err != nil {
				return err
			}
			switch t.config.Advantage {
			case advantageGroup:
				s.compareOrders()
			case advantageLocal:
				s.compareLocally()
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

func (s *step) take(ctx context.Context, e *env.Env, actor *policy.ActorWorker, rng *seed.Rand) (err error) {
	copyObservation(&s.obs, e.Observation())
	if err := actor.Sample(&s.obs, rng.Rand, s.orders, s.logProb); err != nil {
		return diverged(err)
	}
	s.result, err = e.Step(ctx, s.orders)
	s.robotCosts = append(s.robotCosts[:0], e.RobotCosts()...)
	return err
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
