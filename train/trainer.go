package train

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/train/internal/remote"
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
	model                 *guide.Model // nil unless the guide is learned
	modelInUse            []float32    // the weights from which the scenarios' guides were made
	iteration             int          // finished so far, generations included
	progress              progress
	guideRatios           []float64 // of each scenario, if the latest iteration validated a guide model

	envs    []environment
	workers []worker
	shards  []shard
	pool    remote.Pool // the remote workers, if the run is spread
}

// scenario is a fleet with its map loaded.
type scenario struct {
	Fleet
	index     int // in the mix
	warehouse *layout.Warehouse
	guide     *mapf.Guide // nil for none

	// Only where a guide model is trained.
	survey   *guide.Survey
	handRule *mapf.Guide
}

// worker is what one thread computes with.
type worker struct {
	actor  *policy.ActorWorker
	critic *policy.CriticWorker
}

// Config returns the settings of the run.
func (t *Trainer) Config() Config { return t.config }

// Iteration returns the number of iterations that are finished and saved, generations included.
func (t *Trainer) Iteration() int { return t.iteration }

// Close releases the run folder, and the remote workers.
func (t *Trainer) Close() error {
	_ = t.pool.Close() // the workers hold nothing that could be lost
	return t.folder.Close()
}

// Run trains until the last iteration, or until ctx is cancelled. It saves after
// each iteration, and then calls observe, which may be nil.
func (t *Trainer) Run(ctx context.Context, observe func(Metrics)) error {
	for t.iteration < t.config.TotalIterations() {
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

// iterate runs the next iteration: a generation of the guide model while any are left, and then one of PPO.
func (t *Trainer) iterate(ctx context.Context) (Metrics, error) {
	m := unmeasured(t.iteration + 1)
	t.guideRatios = nil
	work := t.improvePolicy
	if t.policyIteration() < 0 {
		work = t.generation
	}
	seconds, err := timed(func() error { return work(ctx, &m) })
	t.progress.Seconds += seconds
	m.Seconds = t.progress.Seconds
	return m, err
}

// policyIteration returns the finished iterations of PPO. It is negative while generations are left.
func (t *Trainer) policyIteration() int { return t.iteration - t.config.GuideIterations }

// improvePolicy is one rollout, the updates that reuse it, and a validation if one is due.
func (t *Trainer) improvePolicy(ctx context.Context, m *Metrics) (err error) {
	c := &t.config
	if t.policyIteration() == 0 {
		if err := t.beginPPO(ctx); err != nil {
			return err
		}
	}
	m.RandomTPA = t.progress.RandomTPA

	m.RolloutSeconds, err = timed(func() error { return t.collect(ctx) })
	if err != nil {
		return err
	}
	m.UpdateSeconds, err = timed(func() error { return t.learn(ctx, m) })
	if err != nil {
		return err
	}
	if err := t.checkNetworks(); err != nil {
		return diverged(err)
	}

	done, steps := t.policyIteration()+1, c.Envs*c.Rollout
	m.Steps = done * steps
	if t.progress.Guide != nil {
		m.Steps += t.progress.Guide.Steps
	}
	m.SPS = float64(steps) / (m.RolloutSeconds + m.UpdateSeconds)
	if done%c.ValidateEvery == 0 || done == c.Iterations {
		m.ValidationTPA, err = t.validate(ctx, t.actor)
	}
	return err
}

// beginPPO puts the environments under the best guide model, if one was trained, and measures random orders.
func (t *Trainer) beginPPO(ctx context.Context) (err error) {
	if t.progress.Guide != nil {
		t.model, err = guide.NewModel(t.progress.Guide.BestWeights)
		if err != nil {
			return err
		}
		if err := t.beginEpisodes(); err != nil {
			return err
		}
	}
	t.progress.RandomTPA, err = t.validate(ctx, nil)
	return err
}

// timed returns the seconds of wall time that some work takes, and its error.
func timed(work func() error) (float64, error) {
	began := time.Now()
	err := work()
	return time.Since(began).Seconds(), err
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
