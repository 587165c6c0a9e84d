package train

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
)

// defaultShards is what PPO.Shards means by zero.
const defaultShards = 32

// shards returns the number of parts into which a batch is cut. Each part sums its own gradient,
// and the parts are added in order, so neither threads nor remote workers can change the rounding.
func (p PPO) shards() int { return min(p.Batch, cmp.Or(p.Shards, defaultShards)) }

// A shard holds the gradients and the losses of a part of a batch.
type shard struct {
	actor, critic []float32
	losses        losses
}

func (t *Trainer) newShard() shard {
	s := shard{actor: make([]float32, len(t.actor.Weights()))}
	if t.critic != nil {
		s.critic = make([]float32, len(t.critic.Weights()))
	}
	return s
}

func (s *shard) add(other *shard) {
	addTo(s.actor, other.actor)
	addTo(s.critic, other.critic)
	s.losses.add(other.losses)
}

func addTo(sum, part []float32) {
	for i, x := range part {
		sum[i] += x
	}
}

// learn is lines 11 to 14 of Algorithm 1, once for each reuse of the rollout.
func (t *Trainer) learn(ctx context.Context, m *Metrics) error {
	steps := t.rollout()
	for _, s := range steps {
		t.progress.Rewards.add(s.result.Reward)
	}
	rng := seed.New(t.config.Seed, streamBatches, uint64(t.policyIteration()))
	var sum losses
	for pass := range t.config.Reuse {
		if t.critic != nil {
			if err := t.estimateAdvantages(ctx); err != nil {
				return err
			}
		}
		rate := t.config.ratesAt(t.policyIteration(), pass)
		m.LearningRate = rate.others
		seed.Shuffle(rng.Rand, steps)
		for batch := range slices.Chunk(steps, t.config.Batch) {
			total, err := t.differentiate(ctx, batch)
			if err != nil {
				return err
			}
			sum.add(total.losses)
			m.GradNorm, err = t.descend(total, rate)
			if err != nil {
				return diverged(err)
			}
		}
	}
	m.describe(t.rollout(), sum, t.config.Period)
	return nil
}

// differentiate returns the losses of a batch, and the gradients of their mean.
// They last until the next call.
func (t *Trainer) differentiate(ctx context.Context, batch []*step) (*shard, error) {
	parts := make([][]*step, min(len(batch), len(t.shards)))
	for i := range parts {
		parts[i] = batch[i*len(batch)/len(parts) : (i+1)*len(batch)/len(parts)]
	}
	if err := t.fillShards(ctx, parts, 1/float64(len(batch))); err != nil {
		return nil, err
	}
	total := &t.shards[0]
	for i := 1; i < len(parts); i++ {
		total.add(&t.shards[i])
	}
	return total, nil
}

// fillShards fills a shard for each part of a batch.
func (t *Trainer) fillShards(ctx context.Context, parts [][]*step, weight float64) error {
	if t.isSpread() {
		return t.fillShardsRemotely(ctx, parts, weight)
	}
	return parallel.Try(len(parts), len(t.workers), func(w, i int) error {
		return t.fillShard(ctx, t.workers[w], parts[i], weight, &t.shards[i])
	})
}

// fillShard leaves in out the losses of some steps, and their gradients times weight.
func (t *Trainer) fillShard(ctx context.Context, w worker, steps []*step, weight float64, out *shard) error {
	clear(out.actor)
	clear(out.critic)
	var sum losses // not in out, whose cache line other threads write
	for _, s := range steps {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		actorLoss := func(logProb, entropy, dLogProb, dEntropy []float32) {
			t.config.policyLoss(s, weight, logProb, entropy, dLogProb, dEntropy, &sum)
		}
		if err := w.actor.Gradient(&s.obs, s.orders, actorLoss, out.actor); err != nil {
			return diverged(err)
		}
		if w.critic == nil {
			continue
		}
		criticLoss := func(value float32) float32 { return valueLoss(s, weight, value, &sum) }
		if err := w.critic.Gradient(&s.obs, criticLoss, out.critic); err != nil {
			return diverged(err)
		}
	}
	out.losses = sum
	return nil
}

// descend takes one gradient step for the actor, and one for the critic. It
// returns the norm of the actor's gradient, or what was not finite.
func (t *Trainer) descend(batch *shard, rate rates) (float64, error) {
	if !finite(batch.losses.policy + batch.losses.value) {
		return 0, errors.New("the loss is not finite")
	}
	norm, err := adamStep(&t.actorAdam, t.actor.Weights(), batch.actor, rate, t.config.MaxGradNorm)
	if err != nil || t.critic == nil {
		return norm, err
	}
	_, err = adamStep(&t.criticAdam, t.critic.Weights(), batch.critic, rate, t.config.MaxGradNorm)
	return norm, err
}
