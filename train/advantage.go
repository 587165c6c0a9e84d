package train

import (
	"context"
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/policy"
)

// estimateAdvantages is line 11 of Algorithm 1, with the critic as it now is.
func (t *Trainer) estimateAdvantages(ctx context.Context) error {
	if err := t.estimateAllValues(ctx); err != nil {
		return err
	}
	for _, e := range t.envs {
		t.config.setTargets(e.steps, t.progress.Rewards)
	}
	compareWithValues(t.rollout())
	return nil
}

func (t *Trainer) estimateAllValues(ctx context.Context) error {
	if t.isSpread() {
		return t.estimateValuesRemotely(ctx)
	}
	return parallel.Try(len(t.envs), len(t.workers), func(w, i int) error {
		if err := estimateValues(t.workers[w].critic, t.envs[i].steps); err != nil {
			return diverged(err)
		}
		return nil
	})
}

// estimateValues asks the critic about the state before each step, and the state after each cut-off.
func estimateValues(critic *policy.CriticWorker, steps []*step) error {
	for _, s := range steps {
		value, err := critic.Value(&s.obs)
		if err != nil {
			return err
		}
		s.value = float64(value)
		if s.after == nil {
			continue
		}
		value, err = critic.Value(s.after)
		if err != nil {
			return err
		}
		s.valueAfter = float64(value)
	}
	return nil
}

// setTargets is generalised advantage estimation over the steps of one environment:
//
//	advantage = reward + γ (next value + λ next advantage) − value
//	target    = value + advantage
//
// With λ = 1 a target is the paper's reward-to-go.
func (p *PPO) setTargets(steps []*step, rewards moments) {
	var nextValue, nextAdvantage float64
	for _, s := range slices.Backward(steps) {
		if s.after != nil {
			// The episode or the rollout was cut off here: bootstrap from the critic.
			nextValue, nextAdvantage = s.valueAfter, 0
		}
		reward := p.scaled(s.result.Reward, rewards)
		advantage := reward + p.Gamma*(nextValue+p.Lambda*nextAdvantage) - s.value
		s.target = s.value + advantage
		nextValue, nextAdvantage = s.value, advantage
	}
}

// compareWithValues gives each step the advantage of its target over its value,
// standardised over all steps. The action is the whole set of orders, so all of its choices share that.
func compareWithValues(steps []*step) {
	advantages := make([]float64, len(steps))
	for i, s := range steps {
		advantages[i] = s.target - s.value
	}
	standardise(advantages)
	for i, s := range steps {
		for choice := range s.advantages {
			s.advantages[choice] = advantages[i]
		}
	}
}
