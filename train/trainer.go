package train

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/policy"
)

// The random streams of a run.
const (
	streamActor = iota
	streamCritic
	streamEpisodes
	streamOrders
	streamBatches
)

// Trainer is a training run and its folder. After an error from Run it is of no
// further use: Resume goes on from the last whole iteration.
type Trainer struct {
	config Config
	sites  []site
	folder *folder

	actor                 *policy.Actor
	critic                *policy.Critic // nil unless the advantage needs one
	actorAdam, criticAdam policy.Adam
	iteration             int // finished so far
	progress              progress

	lanes   []lane
	workers []worker
	shards  []shard
}

// site is a fleet with its map loaded.
type site struct {
	Fleet
	warehouse *layout.Warehouse
}

// worker is what one thread computes with.
type worker struct {
	actor  *policy.ActorWorker
	critic *policy.CriticWorker
}

// Config returns the settings of the run.
func (t *Trainer) Config() Config { return t.config }

// Iteration returns the number of iterations that are finished and saved.
func (t *Trainer) Iteration() int { return t.iteration }

// Close releases the run folder.
func (t *Trainer) Close() error { return t.folder.close() }

// Run trains until the last iteration, or until ctx is cancelled. It saves after
// each iteration, and then calls observe, which may be nil.
func (t *Trainer) Run(ctx context.Context, observe func(Metrics)) error {
	for t.iteration < t.config.Iterations {
		m, err := t.iterate(ctx)
		if errors.Is(err, ErrDiverged) {
			return fmt.Errorf("iteration %d: %w; %s holds the last good weights: start from it with --init and a lower learning_rate",
				t.iteration+1, err, t.folder.path(lastFile))
		}
		if err == nil {
			err = t.save(m)
		}
		if err != nil {
			return err
		}
		if observe != nil {
			observe(m)
		}
	}
	return nil
}

// iterate is one rollout and the updates that reuse it.
func (t *Trainer) iterate(ctx context.Context) (m Metrics, err error) {
	began, steps := time.Now(), t.config.Envs*t.config.Rollout
	m = Metrics{Iteration: t.iteration + 1, Steps: (t.iteration + 1) * steps, ValidationTPA: math.NaN()}
	if t.iteration == 0 {
		if t.progress.RandomTPA, err = t.validate(ctx, nil); err != nil {
			return m, err
		}
	}

	collecting := time.Now()
	if err := t.collect(ctx); err != nil {
		return m, err
	}
	m.RolloutSeconds = time.Since(collecting).Seconds()
	if err := t.learn(ctx, &m); err != nil {
		return m, err
	}
	if err := t.probe(); err != nil {
		return m, err
	}
	m.UpdateSeconds = time.Since(collecting).Seconds() - m.RolloutSeconds
	m.SPS = float64(steps) / (m.RolloutSeconds + m.UpdateSeconds)

	if m.Iteration%t.config.ValidateEvery == 0 || m.Iteration == t.config.Iterations {
		m.ValidationTPA, err = t.validate(ctx, t.actor)
	}
	t.progress.Seconds += time.Since(began).Seconds()
	m.Seconds, m.RandomTPA = t.progress.Seconds, t.progress.RandomTPA
	return m, err
}

// probe makes sure that the updated networks still compute, before they replace the last good ones.
func (t *Trainer) probe() error {
	w, s := t.workers[0], t.lanes[0].steps[0]
	err := w.actor.Score(&s.obs, s.orders[:1], nil, nil)
	if err == nil && w.critic != nil {
		_, err = w.critic.Value(&s.obs)
	}
	if err != nil {
		return diverged(err)
	}
	return nil
}
