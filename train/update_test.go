package train

import (
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/testing/must"
)

// collected returns a trainer after its first rollout.
func collected(t *testing.T, c Config) *Trainer {
	trainer := must.Get(Start(t.TempDir(), c, nil))
	t.Cleanup(func() { trainer.Close() })
	must.Do(trainer.collect(t.Context()))
	return trainer
}

func TestABatchHasTheMeanGradientOfItsSteps(t *testing.T) {
	c := tiny(advantageCritic)
	c.Batch, c.ScaleRewards = 100, false
	trainer := collected(t, c)
	must.Do(trainer.estimateAdvantages(t.Context()))
	gradient := func(batch ...*step) []float32 {
		total := must.Get(trainer.differentiate(t.Context(), batch))
		if total.losses.steps != float64(len(batch)) {
			t.Errorf("the losses are those of %v steps of %d", total.losses.steps, len(batch))
		}
		return slices.Concat(total.actor, total.critic)
	}
	a, b := trainer.rollout()[0], trainer.rollout()[4]
	ofA, ofB := gradient(a), gradient(b)
	ofBoth := gradient(slices.Repeat([]*step{a, b}, 25)...) // more steps than shards
	for i, got := range ofBoth {
		want := (ofA[i] + ofB[i]) / 2
		tolerance := 1e-4 * (max(ofA[i], -ofA[i]) + max(ofB[i], -ofB[i]) + 1e-3)
		if max(got-want, want-got) > tolerance {
			t.Fatalf("weight %d: got %v, want %v", i, got, want)
		}
	}
}

func TestLearningBringsTheCriticNearerToItsTargets(t *testing.T) {
	c := tiny(advantageCritic)
	c.Gamma, c.Reuse = 0, 20 // the targets are the scaled rewards
	trainer := collected(t, c)
	var m Metrics
	must.Do(trainer.learn(t.Context(), &m))

	// Standardised, the targets have a mean square of 1, which is the loss of a new critic.
	var squares, misses float64
	steps := trainer.rollout()
	for _, s := range steps {
		squares += s.target * s.target / float64(len(steps))
		miss := s.target - s.value
		misses += miss * miss / float64(len(steps))
	}
	expect(t, "the targets' mean square", []float64{squares}, 1)
	if misses > 0.8 {
		t.Errorf("in the last pass the critic's loss is still %v", misses)
	}
}
