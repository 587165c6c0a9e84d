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
	row := func(name string, ms []float64) Row {
		return Row{Name: fmt.Sprintf("%s on %d threads", name, cores), Value: ms[1], Unit: "ms", Baseline: "1 thread", Ratio: ms[0] / ms[1]}
	}
	rollout, update, err := trainingPhases(ctx, max(1, int(2*each.Seconds())), 1, cores)
	return []Row{row("top-K planning step, K = 5,", topK), row("rollout of the default training", rollout), row("PPO update of the default training", update)}, err
}

// trainingPhases returns, for each number of threads, the mean milliseconds of the
// two halves of an iteration. The runs do the same work, and take turns.
func trainingPhases(ctx context.Context, timed int, threads ...int) (rollout, update []float64, err error) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var runs []func() (train.Metrics, error, bool)
	for _, n := range threads {
		next, stop := iter.Pull2(training(ctx, n, 1+timed))
		defer stop()
		runs = append(runs, next)
	}
	rollout, update = make([]float64, len(runs)), make([]float64, len(runs))
	for range 1 + timed {
		for i, next := range runs {
			runtime.GOMAXPROCS(threads[i])
			m, err, _ := next()
			if err != nil {
				return rollout, update, err
			}
			if m.Iteration > 1 {
				rollout[i] += 1000 * m.RolloutSeconds / float64(timed)
				update[i] += 1000 * m.UpdateSeconds / float64(timed)
			}
		}
	}
	return rollout, update, nil
}

// training yields the iterations of the default training, in a temporary folder.
func training(ctx context.Context, threads, iterations int) iter.Seq2[train.Metrics, error] {
	return func(yield func(train.Metrics, error) bool) {
		dir, err := os.MkdirTemp("", "rlrhpp-bench")
		defer os.RemoveAll(dir)
		config := train.DefaultConfig()
		config.Threads, config.Iterations, config.ValidationSeeds = threads, iterations, 1
		var trainer *train.Trainer
		if err == nil {
			trainer, err = train.Start(dir, config, nil)
		}
		if err == nil {
			defer trainer.Close()
			wanted, stop := context.WithCancel(ctx)
			defer stop()
			err = trainer.Run(wanted, func(m train.Metrics) {
				if !yield(m, nil) {
					stop()
				}
			})
			if wanted.Err() != nil && ctx.Err() == nil {
				return
			}
		}
		if err != nil {
			yield(train.Metrics{}, err)
		}
	}
}
