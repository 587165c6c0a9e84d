package bench

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

const robots = 120

var paperMaps = []string{"amazon", "symbotic"}

// envStep returns one step of the environment with one random order, observation and reward included.
func envStep(ctx context.Context, name, guideName string, options rhpp.Options) (func() error, error) {
	w, err := layout.Named(name)
	if err != nil {
		return nil, err
	}
	config := env.DefaultConfig()
	config.Agents = robots
	config.Options = options
	config.Guide = guideName
	e, err := env.New(w, config)
	if err != nil {
		return nil, err
	}
	rng := seed.New(0)
	orders := rhpp.NewOrders(1, robots)
	return func() error {
		_ = rhpp.Random().Orders(e.Observation(), rng.Rand, orders)
		result, err := e.Step(ctx, orders)
		if result.Truncated {
			return e.Reset(rng.Uint64())
		}
		return err
	}, e.Reset(0)
}

// envSuite sets the default search beside SIPP, and times promotion, without a guide and with one.
func envSuite(ctx context.Context, each time.Duration) (rows []Row, err error) {
	for _, name := range paperMaps {
		usual := rhpp.DefaultOptions()
		plain := usual
		plain.Promote = 0
		plain.Untangle = false // as in the authors' code, with which this row is compared
		sipp := plain
		sipp.Search = "sipp"

		var trials []trial
		for _, options := range []rhpp.Options{plain, sipp, usual} {
			work, err := envStep(ctx, name, guide.None, options)
			if err != nil {
				return nil, err
			}
			trials = append(trials, trial{1, work})
		}
		guided, err := envStep(ctx, name, guide.MethodLearned, usual)
		if err != nil {
			return nil, err
		}
		trials = append(trials, trial{1, guided})
		ms, err := compare(ctx, each, trials...)
		if err != nil {
			return nil, err
		}
		label := fmt.Sprintf("environment step, %s, %d robots, promote ", name, robots)
		rows = append(rows,
			timed(label+"0", ms[0]).beside("SIPP", ms[1]),
			timed(label+fmt.Sprint(usual.Promote), ms[2]),
			timed(fmt.Sprintf("guided environment step, %s, %d robots", name, robots), ms[3]).beside("no guide", ms[2]))
	}
	return rows, nil
}

// planningStep returns one whole planning step of a solver at K = 5, and the execution of its plan.
func planningStep(ctx context.Context, name, solverName string, threads int) (func() error, error) {
	w, err := layout.Named(name)
	if err != nil {
		return nil, err
	}
	spec := eval.DefaultSpec()
	spec.Agents = robots
	spec.Solver = solverName
	spec.Threads = threads
	solver, solverErr := eval.NewSolver(w, spec)
	sim, simErr := env.NewSimulator(w, spec.Episode)
	if err := errors.Join(solverErr, simErr); err != nil {
		return nil, err
	}
	return func() error {
		if _, err := sim.Step(ctx, solver); err != nil {
			return err
		}
		if !sim.Over() {
			return nil
		}
		spec.Seed++
		return sim.Reset(spec.Seed)
	}, sim.Reset(spec.Seed)
}

// planSuite sets learned orders beside random ones.
func planSuite(ctx context.Context, each time.Duration) (rows []Row, err error) {
	for _, name := range paperMaps {
		learned, learnedErr := planningStep(ctx, name, "rl", 1)
		random, randomErr := planningStep(ctx, name, "rhpp", 1)
		if err := errors.Join(learnedErr, randomErr); err != nil {
			return nil, err
		}
		ms, err := compare(ctx, each, trial{1, learned}, trial{1, random})
		if err != nil {
			return nil, err
		}
		label := fmt.Sprintf("rl planning step, %s, %d robots, K = 5", name, robots)
		rows = append(rows, timed(label, ms[0]).beside("rhpp", ms[1]))
	}
	return rows, nil
}
