package bench

import (
	"context"
	"time"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// policySuite sets the paper's actor beside the same encoder built from Gorgonia's own ops.
func policySuite(ctx context.Context, each time.Duration) ([]Row, error) {
	obs, err := paperObservation()
	if err != nil {
		return nil, err
	}
	actor, err := policy.NewActor(policy.PaperArchitecture().ForMap(obs.Rows, obs.Cols), 0)
	if err != nil {
		return nil, err
	}
	stock, err := stockGradient(actor.Architecture(), obs.Robots)
	if err != nil {
		return nil, err
	}
	gradient, sample := actorGradient(actor, obs), actorSample(actor, obs, 5)
	ms, err := compare(ctx, each, trial{1, gradient}, trial{1, stock}, trial{1, sample})
	if err != nil {
		return nil, err
	}
	return []Row{
		timed("the paper's actor, 80 robots, forward and backward", ms[0]).beside("stock Gorgonia ops", ms[1]),
		timed("the paper's actor, 80 robots, sampling 5 orders", ms[2]),
	}, nil
}

// paperObservation returns what the paper's actor first sees of 80 robots on amazon.
func paperObservation() (*rhpp.Observation, error) {
	warehouse, err := layout.Named("amazon")
	if err != nil {
		return nil, err
	}
	config := env.DefaultConfig()
	config.Agents = 80
	config.PathLength = policy.PaperArchitecture().PathLength
	e, err := env.New(warehouse, config)
	if err != nil {
		return nil, err
	}
	if err := e.Reset(0); err != nil {
		return nil, err
	}
	return e.Observation(), nil
}

// actorGradient returns the forward and backward pass over one random order.
func actorGradient(actor *policy.Actor, obs *rhpp.Observation) func() error {
	worker := actor.NewWorker()
	grad := make([]float32, len(actor.Weights()))
	orders := rhpp.NewOrders(1, obs.Robots)
	_ = rhpp.Random().Orders(obs, seed.New(0).Rand, orders) // it cannot fail
	loss := func(_, _, dLogProb, dEntropy []float32) {
		for i := range dLogProb {
			dLogProb[i], dEntropy[i] = -1, -0.01
		}
	}
	return func() error {
		clear(grad)
		return worker.Gradient(obs, orders, loss, grad)
	}
}

// actorSample returns the encoding of an observation and the drawing of k orders.
func actorSample(actor *policy.Actor, obs *rhpp.Observation, k int) func() error {
	worker := actor.NewWorker()
	orders := rhpp.NewOrders(k, obs.Robots)
	rng := seed.New(1).Rand
	return func() error { return worker.Orders(obs, rng, orders) }
}

// kernelSuite sets the network's matrix products beside the most that a core can do.
func kernelSuite(_ context.Context, each time.Duration) ([]Row, error) {
	var rows []Row
	policy.MeasureKernels(each, func(name string, gflops, peak float64) {
		row := Row{Name: name, Value: gflops, Unit: "GFLOPS", Baseline: "the core's peak", Ratio: gflops / peak}
		rows = append(rows, row)
	})
	return rows, nil
}
