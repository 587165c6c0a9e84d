package train

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/train/internal/remote"
)

// Work is a remote worker: it does the jobs that one trainer sends it after Spread, until in ends.
// No job depends on an earlier one, so a worker may join or be replaced at any time.
func Work(ctx context.Context, in io.Reader, out io.Writer) error {
	r := new(replica)
	return remote.Worker[runState]{
		Adopt: r.adopt,
		Handlers: map[string]remote.Handler{
			kindRollout:  remote.Handle(r.rollouts),
			kindValue:    remote.Handle(r.values),
			kindGradient: remote.Handle(r.gradients),
			kindGame:     remote.Handle(r.games),
		},
		Describe: describeFailure,
	}.Serve(ctx, in, out)
}

func describeFailure(err error) *remote.Failure {
	cause := strings.TrimPrefix(err.Error(), ErrDiverged.Error()+": ") // which the trainer says again
	return &remote.Failure{Message: cause, Diverged: errors.Is(err, ErrDiverged)}
}

// A replica is a remote worker's copy of the trainer. It keeps only what would be slow to make again.
type replica struct {
	*Trainer
	sent       *policy.Checkpoint // the networks of the present request; it may be empty
	threadEnvs []map[int]*env.Env // by thread and scenario
}

// adopt brings the replica to the trainer's state.
func (r *replica) adopt(ctx context.Context, state runState) error {
	if r.Trainer == nil {
		if err := r.begin(ctx, state); err != nil {
			return err
		}
	}
	if len(state.Model) > 0 && !slices.Equal(r.modelInUse, state.Model) {
		if err := r.useModel(state.Model); err != nil {
			return err
		}
	}
	r.iteration = state.Iteration
	return r.adoptNetworks(state.Networks)
}

// begin loads the maps of a run, and makes their guides.
func (r *replica) begin(ctx context.Context, state runState) (err error) {
	t := new(Trainer)
	t.config, err = resumedConfig("the run's config", string(state.Config), nil)
	if err != nil {
		return err
	}
	t.scenarios, err = loadScenarios(t.config)
	if err != nil {
		return err
	}
	if len(state.Model) > 0 {
		t.model, err = guide.NewModel(state.Model)
		if err != nil {
			return err
		}
	}
	if err := t.prepareGuides(ctx); err != nil {
		return err
	}
	*r = replica{Trainer: t}
	for range parallel.Threads(t.config.Threads) {
		r.threadEnvs = append(r.threadEnvs, map[int]*env.Env{})
	}
	return nil
}

// adoptNetworks copies the weights into the networks that the threads are bound to, or else binds them to new ones.
func (r *replica) adoptNetworks(encoded []byte) error {
	r.sent = new(policy.Checkpoint)
	if len(encoded) == 0 {
		return nil
	}
	sent, err := policy.Decode(encoded)
	if err != nil {
		return err
	}
	r.sent = sent
	actorFits := r.actor != nil && r.actor.Architecture() == sent.Actor.Architecture()
	criticFits := sent.Critic == nil || r.critic != nil && r.critic.Architecture() == sent.Critic.Architecture()
	if !actorFits || !criticFits {
		r.actor, r.critic = sent.Actor, sent.Critic
		r.makeWorkers()
		return nil
	}
	copy(r.actor.Weights(), sent.Actor.Weights())
	if sent.Critic != nil {
		copy(r.critic.Weights(), sent.Critic.Weights())
	}
	return nil
}

// onThreads returns the result of each job. Do gets the number of the thread that it runs on.
func onThreads[Job, Result any](
	r *replica, jobs []Job, do func(thread int, job Job) (Result, error),
) ([]Result, error) {
	results := make([]Result, len(jobs))
	err := parallel.Try(len(jobs), len(r.workers), func(thread, i int) (err error) {
		results[i], err = do(thread, jobs[i])
		return err
	})
	return results, err
}

func (r *replica) rollouts(ctx context.Context, jobs []envState) ([]playedRollout, error) {
	return onThreads(r, jobs, func(thread int, start envState) (rollout playedRollout, err error) {
		e, err := r.restoreEnvironment(thread, start)
		if err != nil {
			return rollout, err
		}
		if err := r.collectFrom(ctx, &e, r.workers[thread].actor); err != nil {
			return rollout, err
		}
		for _, s := range e.steps {
			played := playedStep{Step: sendStep(s), Result: s.result, After: sendObservation(s.after)}
			rollout.Steps = append(rollout.Steps, played)
		}
		rollout.End, err = e.state()
		return rollout, err
	})
}

// restoreEnvironment puts a thread's environment for the right scenario into a state.
func (r *replica) restoreEnvironment(thread int, state envState) (environment, error) {
	s := r.scenarioOf(state.Index)
	envs := r.threadEnvs[thread]
	if envs[s.index] == nil {
		made, err := env.New(s.warehouse, r.config.envConfig(s.Fleet))
		if err != nil {
			return environment{}, err
		}
		envs[s.index] = made
	}
	e := newEnvironment(envs[s.index], r.config.Rollout, r.config.Orders, s.Agents)
	e.index, e.episodes = state.Index, state.Episodes
	if err := e.SetGuide(s.guide); err != nil {
		return environment{}, err
	}
	return e, e.RestoreKeepingGuide(state.Snapshot)
}

func (r *replica) values(_ context.Context, jobs []*sentObservation) ([]float32, error) {
	return onThreads(r, jobs, func(thread int, job *sentObservation) (float32, error) {
		value, err := r.workers[thread].critic.Value(job.observation())
		if err != nil {
			return 0, diverged(err)
		}
		return value, nil
	})
}

func (r *replica) gradients(ctx context.Context, jobs []shardJob) ([]sentShard, error) {
	return onThreads(r, jobs, func(thread int, job shardJob) (sentShard, error) {
		var steps []*step
		for _, sent := range job.Steps {
			steps = append(steps, sent.step())
		}
		out := r.newShard()
		err := r.fillShard(ctx, r.workers[thread], steps, job.Weight, &out)
		return sendShard(out), err
	})
}

func (r *replica) games(ctx context.Context, jobs []game) ([]int, error) {
	return r.playGames(ctx, jobs, r.sent.Actor)
}
