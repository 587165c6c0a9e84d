package bench

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/rlrhpp/rlrhpp/internal/policybench"
)

func policySuite(ctx context.Context, each time.Duration) ([]Row, error) {
	gradient, gradientErr := policybench.ActorGradient(policybench.Paper(1))
	stock, stockErr := policybench.StockGradient(policybench.Paper(1))
	sample, sampleErr := policybench.ActorSample(policybench.Paper(5))
	if err := errors.Join(gradientErr, stockErr, sampleErr); err != nil {
		return nil, err
	}
	ms, err := compare(ctx, each, trial{1, gradient}, trial{1, stock}, trial{1, sample})
	if err != nil {
		return nil, err
	}
	return []Row{
		{Name: "the paper's actor, 80 robots, forward and backward", Value: ms[0], Unit: "ms", Baseline: "stock Gorgonia ops", Ratio: ms[1] / ms[0]},
		{Name: "the paper's actor, 80 robots, sampling 5 orders", Value: ms[2], Unit: "ms"},
	}, nil
}

func kernelSuite(_ context.Context, each time.Duration) (rows []Row, err error) {
	rates := policybench.KernelRates(each)
	for _, rate := range rates.Products {
		rows = append(rows, Row{
			Name: fmt.Sprintf("%s, %s", rate.Name, rates.InstructionSet), Value: rate.GFLOPS, Unit: "GFLOPS",
			Baseline: "the core's peak", Ratio: rate.GFLOPS / rates.PeakGFLOPS,
		})
	}
	return rows, nil
}
