package train

import (
	"context"

	"gonum.org/v1/gonum/stat"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// Comparison holds the tasks per agent of one fleet for each evaluation seed.
type Comparison struct {
	Fleet
	Policy, Random []float64
}

// Report plays the best policy of the run, and random orders, on the first ReportSeeds evaluation seeds.
func (t *Trainer) Report(ctx context.Context) ([]Comparison, error) {
	best, err := t.Best()
	if err != nil {
		return nil, err
	}
	learned, err := t.play(ctx, best.Actor, firstEvaluationSeed, t.config.ReportSeeds)
	if err != nil {
		return nil, err
	}
	random, err := t.play(ctx, nil, firstEvaluationSeed, t.config.ReportSeeds)
	if err != nil {
		return nil, err
	}
	var report []Comparison
	for i, s := range t.scenarios {
		report = append(report, Comparison{Fleet: s.Fleet, Policy: learned[i], Random: random[i]})
	}
	return report, nil
}

// validate returns the mean tasks per agent on the validation seeds. A nil actor stands for random orders.
func (t *Trainer) validate(ctx context.Context, actor *policy.Actor) (float64, error) {
	tpa, err := t.play(ctx, actor, firstValidationSeed, t.config.ValidationSeeds)
	if err != nil {
		return 0, err
	}
	mean := 0.0
	for _, ofScenario := range tpa {
		mean += stat.Mean(ofScenario, nil) / float64(len(tpa))
	}
	return mean, nil
}

// play returns the tasks per agent for each scenario and seed. A nil actor stands for random orders.
func (t *Trainer) play(ctx context.Context, actor *policy.Actor, firstSeed uint64, seeds int) ([][]float64, error) {
	orderers := make([]rhpp.Orderer, len(t.workers))
	for w := range orderers {
		if actor == nil {
			orderers[w] = rhpp.Random()
		} else {
			orderers[w] = actor.NewWorker()
		}
	}
	tpa := make([][]float64, len(t.scenarios))
	for i := range tpa {
		tpa[i] = make([]float64, seeds)
	}
	err := parallel.Try(len(t.scenarios)*seeds, len(t.workers), func(w, job int) (err error) {
		i, k := job/seeds, job%seeds
		tpa[i][k], err = t.playEpisode(ctx, t.scenarios[i], orderers[w], firstSeed+uint64(k))
		return err
	})
	return tpa, err
}

// playEpisode returns the tasks per agent of one episode.
func (t *Trainer) playEpisode(ctx context.Context, s scenario, orderer rhpp.Orderer, seed uint64) (float64, error) {
	sim, err := env.NewSimulator(s.warehouse, t.config.envConfig(s.Fleet).Episode)
	if err != nil {
		return 0, err
	}
	planner, err := rhpp.NewPlanner(t.config.Options, 1)
	if err != nil {
		return 0, err
	}
	solver := rhpp.Solver{Planner: planner, Orderer: orderer, K: t.config.ValidationOrders}
	if err := sim.Reset(seed); err != nil {
		return 0, err
	}
	if err := sim.Play(ctx, &solver, nil); err != nil {
		return 0, err
	}
	return float64(sim.Finished()) / float64(s.Agents), nil
}
