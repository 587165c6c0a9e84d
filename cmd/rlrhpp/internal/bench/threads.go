package bench

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"os"
	"runtime"
	"time"

	"github.com/rlrhpp/rlrhpp/train"
)

// threadSuite sets all cores beside one.
func threadSuite(ctx context.Context, each time.Duration) ([]Row, error) {
	cores := runtime.GOMAXPROCS(0)
	one, oneErr := planningStep(ctx, "amazon", "rhpp", 1)
	all, allErr := planningStep(ctx, "amazon", "rhpp", cores)
	if err := errors.Join(oneErr, allErr); err != nil {
		return nil, err
	}
	topK, err := compare(ctx, each, trial{1, one}, trial{cores, all})
	if err != nil {
		return nil, err
	}
	iterations := max(1, int(2*each.Seconds()))
	rollout, update, err := trainingPhases(ctx, iterations, 1, cores)
	if err != nil {
		return nil, err
	}
	row := func(name string, ms []float64) Row {
		return timed(fmt.Sprintf("%s on %d threads", name, cores), ms[1]).beside("1 thread", ms[0])
	}
	return []Row{
		row("top-K planning step, K = 5,", topK),
		row("rollout of the default training", rollout),
		row("PPO update of the default training", update),
	}, nil
}

// trainingPhases returns, for each number of threads, the mean milliseconds of the
// two halves of an iteration. The runs do the same work, and take turns.
func trainingPhases(ctx context.Context, iterations int, threads ...int) (rollout, update []float64, err error) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var runs []func() (train.Metrics, error, bool)
	for _, n := range threads {
		next, stop := iter.Pull2(training(ctx, n, 1+iterations))
		defer stop()
		runs = append(runs, next)
	}
	rollout, update = make([]float64, len(runs)), make([]float64, len(runs))
	for range 1 + iterations {
		for i, next := range runs {
			runtime.GOMAXPROCS(threads[i])
			m, err, _ := next()
			if err != nil {
				return rollout, update, err
			}
			if m.Iteration > 1 { // the first only warms up
				rollout[i] += 1000 * m.RolloutSeconds / float64(iterations)
				update[i] += 1000 * m.UpdateSeconds / float64(iterations)
			}
		}
	}
	return rollout, update, nil
}

// training yields the iterations of the default training, in a temporary folder.
func training(ctx context.Context, threads, iterations int) iter.Seq2[train.Metrics, error] {
	config := train.DefaultConfig()
	config.Threads = threads
	config.Iterations = iterations
	config.ValidationSeeds = 1
	return func(yield func(train.Metrics, error) bool) {
		runCtx, stop := context.WithCancel(ctx)
		defer stop()
		wanted := true
		err := trainAndDiscard(runCtx, config, func(m train.Metrics) {
			wanted = yield(m, nil)
			if !wanted {
				stop()
			}
		})
		if err != nil && wanted {
			yield(train.Metrics{}, err)
		}
	}
}

func trainAndDiscard(ctx context.Context, config train.Config, observe func(train.Metrics)) error {
	dir, err := os.MkdirTemp("", "rlrhpp-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	trainer, err := train.Start(dir, config, nil)
	if err != nil {
		return err
	}
	defer trainer.Close()
	return trainer.Run(ctx, observe)
}
