package train

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/train/internal/remote"
)

// Spread leaves the run's rollouts, gradients and episodes to remote workers. The weights
// come out as without them. Each stream leads to a call of Work, whose working
// folder has the files that the config names. Call it once, before Run.
//
// Each stream is closed once: by Close, or when the context ends. That may
// be during a Read or Write, which must then end, as with a net.Conn.
func (t *Trainer) Spread(streams []io.ReadWriteCloser) { t.pool.Streams = streams }

func (t *Trainer) isSpread() bool { return len(t.pool.Streams) > 0 }

// spread has the remote workers do some jobs. Networks is nil if they need none.
func spread[Result, Job any](
	ctx context.Context, t *Trainer, kind string, networks *policy.Checkpoint, jobs []Job,
) ([]Result, error) {
	state, err := t.runState(networks)
	if err != nil {
		return nil, err
	}
	batch := remote.Batch[Job]{Kind: kind, State: state, Jobs: jobs, PerRequest: t.jobsPerRequest(kind, len(jobs))}
	results, err := remote.Do[Result](ctx, &t.pool, batch)
	failure, failed := errors.AsType[*remote.Failure](err)
	switch {
	case failed && failure.Diverged:
		return nil, diverged(failure)
	case failed:
		return nil, fmt.Errorf("on a worker: %w", failure)
	}
	return results, err
}

// jobsPerRequest gives each worker an equal share, so that the weights travel to it once.
// But games are long and unequal, so there a worker takes only one for each thread at a time.
func (t *Trainer) jobsPerRequest(kind string, jobs int) int {
	workers := len(t.pool.Streams)
	share := max((jobs+workers-1)/workers, 1)
	if kind == kindGame {
		return min(share, parallel.Threads(t.config.Threads))
	}
	return share
}

func (t *Trainer) runState(networks *policy.Checkpoint) (state runState, err error) {
	state = runState{Iteration: t.iteration, Model: t.modelInUse}
	state.Config, err = t.config.encode()
	if err != nil || networks == nil {
		return state, err
	}
	state.Networks, err = networks.Encode()
	if err != nil {
		return state, diverged(err) // it refuses weights that are not finite
	}
	return state, nil
}

func (t *Trainer) networks() *policy.Checkpoint {
	return &policy.Checkpoint{Actor: t.actor, Critic: t.critic}
}

// collectRemotely is collect on the remote workers.
func (t *Trainer) collectRemotely(ctx context.Context) (err error) {
	jobs := make([]envState, len(t.envs))
	for i := range t.envs {
		jobs[i], err = t.envs[i].state()
		if err != nil {
			return err
		}
	}
	rollouts, err := spread[playedRollout](ctx, t, kindRollout, &policy.Checkpoint{Actor: t.actor}, jobs)
	if err != nil {
		return err
	}
	for i, rollout := range rollouts {
		e := &t.envs[i]
		e.episodes, e.snapshot = rollout.End.Episodes, rollout.End.Snapshot
		for k, played := range rollout.Steps {
			s := played.Step.step()
			s.result, s.after = played.Result, played.After.observation()
			e.steps[k] = s
		}
	}
	return nil
}

// estimateValuesRemotely is estimateValues for the whole rollout, on the remote workers.
func (t *Trainer) estimateValuesRemotely(ctx context.Context) error {
	var jobs []*sentObservation
	var destinations []*float64
	for _, s := range t.rollout() {
		jobs = append(jobs, sendObservation(&s.obs))
		destinations = append(destinations, &s.value)
		if s.after != nil {
			jobs = append(jobs, sendObservation(s.after))
			destinations = append(destinations, &s.valueAfter)
		}
	}
	values, err := spread[float32](ctx, t, kindValue, t.networks(), jobs)
	if err != nil {
		return err
	}
	for i, value := range values {
		*destinations[i] = float64(value)
	}
	return nil
}

// fillShardsRemotely is fillShards on the remote workers.
func (t *Trainer) fillShardsRemotely(ctx context.Context, parts [][]*step, weight float64) error {
	jobs := make([]shardJob, len(parts))
	for i, part := range parts {
		jobs[i].Weight = weight
		for _, s := range part {
			jobs[i].Steps = append(jobs[i].Steps, sendStep(s))
		}
	}
	shards, err := spread[sentShard](ctx, t, kindGradient, t.networks(), jobs)
	if err != nil {
		return err
	}
	for i, sent := range shards {
		t.shards[i] = sent.shard()
	}
	return nil
}

// playRemotely is playGames on the remote workers.
func (t *Trainer) playRemotely(ctx context.Context, games []game, actor *policy.Actor) ([]int, error) {
	var networks *policy.Checkpoint
	if actor != nil {
		networks = &policy.Checkpoint{Actor: actor}
	}
	return spread[int](ctx, t, kindGame, networks, games)
}
