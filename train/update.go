package train

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
)

// ErrDiverged is wrapped by the error of a run whose numbers stopped being finite.
var ErrDiverged = errors.New("training diverged")

func diverged(cause error) error { return fmt.Errorf("%w: %w", ErrDiverged, cause) }

// maxShards bounds the parts into which a batch is cut. Each part sums its own
// gradient, and the parts are added in order, so threads cannot change the rounding.
const maxShards = 32

type shard struct {
	actor, critic []float32
	losses        losses
}

// learn is lines 11 to 14 of Algorithm 1, once for each reuse of the rollout.
func (t *Trainer) learn(ctx context.Context, m *Metrics) error {
	steps, rng := t.rollout(), seed.New(t.config.Seed, streamBatches, uint64(t.iteration))
	for _, s := range steps {
		t.progress.Rewards.add(s.result.Reward)
	}
	var sum losses
	for pass := range t.config.Reuse {
		if t.critic != nil {
			if err := t.estimateAdvantages(); err != nil {
				return err
			}
		}
		m.LearningRate = t.config.LearningRate * math.Pow(t.config.Decay, float64(t.iteration*t.config.Reuse+pass))
		seed.Shuffle(rng.Rand, steps)
		for batch := range slices.Chunk(steps, t.config.Batch) {
			if err := t.descend(ctx, batch, m, &sum); err != nil {
				return err
			}
		}
	}
	m.describe(t.rollout(), sum, t.config.Period)
	return nil
}

// descend takes one gradient step for the actor, and one for the critic.
func (t *Trainer) descend(ctx context.Context, batch []*step, m *Metrics, sum *losses) error {
	shards := t.shards[:min(len(batch), len(t.shards))]
	err := parallel.Try(len(shards), len(t.workers), func(w, i int) error {
		part := batch[i*len(batch)/len(shards) : (i+1)*len(batch)/len(shards)]
		return t.differentiate(ctx, t.workers[w], part, 1/float64(len(batch)), &shards[i])
	})
	if err != nil {
		return err
	}
	total := &shards[0]
	for _, s := range shards[1:] {
		addTo(total.actor, s.actor)
		addTo(total.critic, s.critic)
		total.losses.add(s.losses)
	}
	sum.add(total.losses)
	if loss := sum.policy + sum.value; math.IsNaN(loss) || math.IsInf(loss, 0) {
		return diverged(errors.New("the loss is not finite"))
	}

	rate := t.config.ratesAt(m.LearningRate)
	m.GradNorm, err = adamStep(&t.actorAdam, t.actor.Weights(), total.actor, rate, t.config.MaxGradNorm)
	if err == nil && t.critic != nil {
		_, err = adamStep(&t.criticAdam, t.critic.Weights(), total.critic, rate, t.config.MaxGradNorm)
	}
	if err != nil {
		return diverged(err)
	}
	return nil
}

// differentiate leaves in out the gradients and losses of some steps.
func (t *Trainer) differentiate(ctx context.Context, w worker, steps []*step, weight float64, out *shard) error {
	clear(out.actor)
	clear(out.critic)
	var sum losses // not in out, whose cache line other threads write
	for _, s := range steps {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		err := w.actor.Gradient(&s.obs, s.orders, func(logProb, entropy, dLogProb, dEntropy []float32) {
			t.config.policyLoss(s, weight, logProb, entropy, dLogProb, dEntropy, &sum)
		}, out.actor)
		if err == nil && w.critic != nil {
			err = w.critic.Gradient(&s.obs, func(value float32) float32 { return valueLoss(s, weight, value, &sum) }, out.critic)
		}
		if err != nil {
			return diverged(err)
		}
	}
	out.losses = sum
	return nil
}

func addTo(sum, part []float32) {
	for i, x := range part {
		sum[i] += x
	}
}
