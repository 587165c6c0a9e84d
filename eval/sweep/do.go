package sweep

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Do plays those of the given runs that are not done, side by side, and never on
// more threads than there are cores. A run that fails or panics keeps its error
// and does not stop the others. Do itself fails only if the context ends or a
// result cannot be saved. It calls ended, if not nil, after each run, one call at a time.
func (s *Sweep) Do(ctx context.Context, runs []*Run, ended func(*Run)) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var (
		cores   = semaphore.NewWeighted(int64(s.cores))
		running sync.WaitGroup
		mutex   sync.Mutex
	)
	guides := shareGuides(runs)
	for _, run := range runs {
		if run.Done {
			continue
		}
		run.Threads = min(run.variant.spec.Threads, s.cores)
		if err := cores.Acquire(ctx, int64(run.Threads)); err != nil {
			break
		}
		running.Go(func() {
			defer cores.Release(int64(run.Threads))
			shared := guides[run.variant.guideKey()]
			result, err := s.guard(ctx, run, shared)
			shared.release()
			if err != nil && ctx.Err() != nil {
				return // it was interrupted, which is no failure of its own
			}
			mutex.Lock()
			defer mutex.Unlock()
			run.Done, run.Err = err == nil, err
			if run.Done {
				run.Result = result
				if err := s.folder.save(run); err != nil {
					stop(err)
				}
			}
			if ended != nil {
				ended(run)
			}
		})
	}
	running.Wait()
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return nil
}

// guard plays a run, and turns a panic into an error.
func (s *Sweep) guard(ctx context.Context, run *Run, shared *sharedGuide) (result eval.Result, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	guide, guideTime, err := shared.get(func() (*mapf.Guide, error) { return run.variant.makeGuide(ctx, run.Threads) })
	if err != nil {
		return result, err
	}
	began := time.Now()
	spec := run.variant.spec
	spec.Seed, spec.Threads = run.Seed, run.Threads
	w := run.variant.warehouse
	solver, err := eval.NewSolver(w, spec)
	if err != nil {
		return result, err
	}
	// The solver has just read its policy, which a training may have replaced by now.
	digest, err := eval.PolicyDigest(w, spec)
	if err != nil {
		return result, err
	}
	if digest != run.Settings[policyDigest] {
		return result, errors.New("the policy has changed since the sweep began")
	}
	prepared := guideTime + time.Since(began) // as if the run had made its guide itself
	return s.play(ctx, eval.Run{Warehouse: w, Spec: spec, Solver: solver, Guide: guide, Prepared: prepared})
}

func play(ctx context.Context, run eval.Run) (eval.Result, error) {
	result, _, err := run.Do(ctx)
	return result, err
}
