package train

import (
	"context"

	"github.com/rlrhpp/rlrhpp/env"
)

// These advantages compare the orders that were sampled in one state. The state's
// own luck cancels, so they are far less noisy than a return, and need no critic.

// compareCosts is the advantage "group": a cheaper order is a better one.
func (s *step) compareCosts() {
	robots := s.obs.Robots
	gains := make([]float64, len(s.orders))
	for k := range gains {
		for _, cost := range s.robotCosts[k*robots:][:robots] {
			gains[k] -= float64(cost)
		}
	}
	s.setAdvantages(gains)
}

// compareBranches is the advantage "branch": it plays each order from the same
// state, and compares their rewards. The episode goes on from the last.
func (s *step) compareBranches(ctx context.Context, e *env.Env) error {
	fork, err := e.SnapshotWithoutGuide()
	if err != nil {
		return err
	}
	rewards := make([]float64, len(s.orders))
	for k := range s.orders {
		if err := e.RestoreKeepingGuide(fork); err != nil {
			return err
		}
		s.result, err = e.Step(ctx, s.orders[k:k+1])
		if err != nil {
			return err
		}
		rewards[k] = s.result.Reward
	}
	s.setAdvantages(rewards)
	return nil
}

// setAdvantages gives every choice the standardised gain of its order.
func (s *step) setAdvantages(gains []float64) {
	standardise(gains)
	for choice := range s.advantages {
		s.advantages[choice] = gains[choice/s.obs.Robots]
	}
}
