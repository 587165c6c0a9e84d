package train

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
)

// compareOrders gives each order the advantage of its cost over those of the
// other orders sampled in the same state. The state's own luck cancels, so this
// is far less noisy than a return, and needs no critic.
func (s *step) compareOrders() {
	n, gains := s.obs.Robots, make([]float64, len(s.orders))
	for at, cost := range s.robotCosts {
		gains[at/n] -= float64(cost)
	}
	s.rate(gains)
}

// compareBranches plays each order from the same state, and gives it the
// advantage of its reward over the others'. The episode goes on from the last.
func (s *step) compareBranches(ctx context.Context, e *env.Env) error {
	fork, err := e.Snapshot()
	if err != nil {
		return err
	}
	rewards := make([]float64, len(s.orders))
	for k := range s.orders {
		if err := e.Restore(fork); err != nil {
			return err
		}
		if s.result, err = e.Step(ctx, s.orders[k:k+1]); err != nil {
			return err
		}
		rewards[k] = s.result.Reward
	}
	s.rate(rewards)
	return nil
}

// rate gives every choice the standardised gain of its order.
func (s *step) rate(gains []float64) {
	standardise(gains)
	for at := range s.advantages {
		s.advantages[at] = gains[at/s.obs.Robots]
	}
}

// standardise shifts and scales values to mean 0 and deviation 1.
func standardise(values []float64) {
	mean, deviation := stat.PopMeanStdDev(values, nil)
	for i := range values {
		values[i] = (values[i] - mean) / (deviation + 1e-8)
	}
}

// estimateAdvantages is line 11 of Algorithm 1, with the critic as it now is.
func (t *Trainer) estimateAdvantages() error {
	err := parallel.Try(len(t.lanes), len(t.workers), func(w, i int) error {
		critic, steps := t.workers[w].critic, t.lanes[i].steps
		var next, advantage float64 // the value and advantage of the following step
		for _, s := range slices.Backward(steps) {
			if s.after != nil {
				value, err := critic.Value(s.after)
				if next, advantage = float64(value), 0; err != nil {
					return diverged(err)
				}
			}
			value, err := critic.Value(&s.obs)
			if err != nil {
				return diverged(err)
			}
			s.value = float64(value)
			advantage = t.scaled(s.result.Reward) + t.config.Gamma*(next+t.config.Lambda*advantage) - s.value
			s.target, next = s.value+advantage, s.value
		}
		return nil
	})
	steps := t.rollout()
	advantages := make([]float64, len(steps))
	for i, s := range steps {
		advantages[i] = s.target - s.value
	}
	standardise(advantages)
	for i, s := range steps {
		for k := range s.advantages { // the action is the whole set of orders
			s.advantages[k] = advantages[i]
		}
	}
	return err
}

// moments are the running mean and variance of the rewards, by Welford's method.
type moments struct {
	Count   float64 `msgpack:"count"`
	Mean    float64 `msgpack:"mean"`
	Squares float64 `msgpack:"squares"`
}

func (m *moments) add(x float64) {
	m.Count++
	delta := x - m.Mean
	m.Mean += delta / m.Count
	m.Squares += delta * (x - m.Mean)
}

// scaled returns a reward such that returns are of order 1. Unscaled, those of
// Eq. 2 lie near -10,000, which a new critic takes very long to reach.
func (t *Trainer) scaled(reward float64) float64 {
	if !t.config.ScaleRewards {
		return reward
	}
	m := t.progress.Rewards
	return (reward - m.Mean) / (math.Sqrt(m.Squares/m.Count) + 1e-8) * max(1-t.config.Gamma, 0.01)
}
