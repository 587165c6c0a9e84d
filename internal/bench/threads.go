package bench

import (
	"context"
	"errors"
	"fmt"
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
	alone, aloneErr := trainingPhases(ctx, 1, each)
	together, togetherErr := trainingPhases(ctx, cores, each)
	row := func(name string, one, all float64) Row {
		return Row{Name: fmt.Sprintf("%s on %d threads", name, cores), Value: all, Unit: "ms", Baseline: "1 thread", Ratio: one / all}
	}
	return []Row{
		row("top-K planning step, K = 5,", topK[0], topK[1]),
		row("rollout of the default training", alone.rollout, together.rollout),
		row("PPO update of the default training", alone.update, together.update),
	}, errors.Join(aloneErr, togetherErr)
}

type phases struct{ rollout, update float64 }

// trainingPhases returns the mean milliseconds of the two halves of an iteration.
// The number of iterations does not depend on the threads, so the work is the same.
func trainingPhases(ctx context.Context, threads int, each time.Duration) (mean phases, err error) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
	dir, err := os.MkdirTemp("", "rlrhpp-bench")
	if err != nil {
		return mean, err
	}
	defer os.RemoveAll(dir)

	timed := max(1, int(2*each.Seconds()))
	config := train.DefaultConfig()
	config.Threads, config.Iterations, config.ValidationSeeds = threads, 1+timed, 1
	trainer, err := train.Start(dir, config, nil)
	if err != nil {
		return mean, err
	}
	defer trainer.Close()
	err = trainer.Run(ctx, func(m train.Metrics) {
		if m.Iteration > 1 {
			mean.rollout += 1000 * m.RolloutSeconds / float64(timed)
			mean.update += 1000 * m.UpdateSeconds / float64(timed)
		}
	})
	return mean, err
}
