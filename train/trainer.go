package train

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/train/internal/runfolder"
)

// ErrDiverged is wrapped by the error of a run whose numbers stopped being finite.
var ErrDiverged = errors.New("training diverged")

func diverged(cause error) error { return fmt.Errorf("%w: %w", ErrDiverged, cause) }

// Trainer is a training run and its folder. After an error from Run it is of no
// further use: Resume goes on from the last whole iteration.
type Trainer struct {
	config    Config
	scenarios []scenario
	folder    *runfolder.Folder

	actor                 *policy.Actor
	critic                *policy.Critic // nil unless the advantage needs one
	actorAdam, criticAdam policy.Adam
	iteration             int // finished so far
	progress              progress

	envs    []environment
	workers []worker
	shards  []shard
}

// scenario is a fleet with its map loaded.
type scenario struct {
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
func (t *Trainer) Close() error { return t.folder.Close() }

// Run trains until the last iteration, or until ctx is cancelled. It saves after
// each iteration, and then calls observe, which may be nil.
func (t *Trainer) Run(ctx context.Context, observe func(Metrics)) error {
	for t.iteration < t.config.Iterations {
		m, err := t.iterate(ctx)
		if errors.Is(err, ErrDiverged) {
			const advice = "holds the last good weights: start from it with --init and a lower learning_rate"
			return fmt.Errorf("iteration %d: %w; %s %s", t.iteration+1, err, t.folder.Path(runfolder.LastFile), advice)
		}
		if err != nil {
			return err
		}
		t.iteration++
		if err := t.save(m); err != nil {
			return err
		}
		if observe != nil {
			observe(m)
		}
	}
	return nil
}

// iterate is one rollout, the updates that reuse it, and a validation if one is due.
func (t *Trainer) iterate(ctx context.Context) (m Metrics, err error) {
	began := time.Now()
	steps := t.config.Envs * t.config.Rollout
	m = Metrics{Iteration: t.iteration + 1, Steps: (t.iteration + 1) * steps, ValidationTPA: math.NaN()}
	if t.iteration == 0 {
		t.progress.RandomTPA, err = t.validate(ctx, nil)
		if err != nil {
			return m, err
		}
	}
	m.RandomTPA = t.progress.RandomTPA

	collecting := time.Now()
	if err := t.collect(ctx); err != nil {
		return m, err
	}
	m.RolloutSeconds = time.Since(collecting).Seconds()

	learning := time.Now()
	if err := t.learn(ctx, &m); err != nil {
		return m, err
	}
	if err := t.checkNetworks(); err != nil {
		return m, diverged(err)
	}
	m.UpdateSeconds = time.Since(learning).Seconds()
	m.SPS = float64(steps) / (m.RolloutSeconds + m.UpdateSeconds)

	if m.Iteration%t.config.ValidateEvery == 0 || m.Iteration == t.config.Iterations {
		m.ValidationTPA, err = t.validate(ctx, t.actor)
		if err != nil {
			return m, err
		}
	}
	t.progress.Seconds += time.Since(began).Seconds()
	m.Seconds = t.progress.Seconds
	return m, nil
}

// checkNetworks makes sure that the updated networks still compute, before they replace the last good ones.
func (t *Trainer) checkNetworks() error {
	w := t.workers[0]
	s := t.envs[0].steps[0]
	if err := w.actor.Score(&s.obs, s.orders[:1], nil, nil); err != nil {
		return err
	}
	if w.critic == nil {
		return nil
	}
	_, err := w.critic.Value(&s.obs)
	return err
}
