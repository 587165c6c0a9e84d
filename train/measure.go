package train

import (
	"context"
	"os"

	"gonum.org/v1/gonum/stat"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// Seeds below firstValidationSeed are for evaluation: nothing is learned or chosen on them.
const (
	firstValidationSeed = 1_000_000
	firstTrainingSeed   = 1 << 40
)

// Comparison holds the tasks per agent of one fleet for each evaluation seed.
type Comparison struct {
	Fleet
	Policy, Random []float64
}

// Best returns the checkpoint with the best validation so far, or the last one if there has been no validation.
func (t *Trainer) Best() (*policy.Checkpoint, error) {
	if _, err := os.Stat(t.folder.path(bestFile)); err != nil {
		return policy.Load(t.folder.path(lastFile))
	}
	return policy.Load(t.folder.path(bestFile))
}

// Report plays the best policy of the run, and random orders, on the first ReportSeeds evaluation seeds.
func (t *Trainer) Report(ctx context.Context) ([]Comparison, error) {
	best, err := t.Best()
	if err != nil {
		return nil, err
	}
	learned, err := t.play(ctx, best.Actor, 0, t.config.ReportSeeds)
	if err != nil {
		return nil, err
	}
	random, err := t.play(ctx, nil, 0, t.config.ReportSeeds)
	var report []Comparison
	for i, site := range t.sites {
		report = append(report, Comparison{site.Fleet, learned[i], random[i]})
	}
	return report, err
}

// validate returns the mean tasks per agent on the validation seeds.
func (t *Trainer) validate(ctx context.Context, actor *policy.Actor) (float64, error) {
	tpa, err := t.play(ctx, actor, firstValidationSeed, t.config.ValidationSeeds)
	mean := 0.0
	for _, site := range tpa {
		mean += stat.Mean(site, nil) / float64(len(tpa))
	}
	return mean, err
}

// play returns the tasks per agent for each site and seed. A nil actor stands for random orders.
func (t *Trainer) play(ctx context.Context, actor *policy.Actor, firstSeed uint64, seeds int) ([][]float64, error) {
	orderers := make([]rhpp.Orderer, len(t.workers))
	for w := range orderers {
		if orderers[w] = rhpp.Random(); actor != nil {
			orderers[w] = actor.NewWorker()
		}
	}
	tpa := make([][]float64, len(t.sites))
	for i := range tpa {
		tpa[i] = make([]float64, seeds)
	}
	return tpa, parallel.Try(len(t.sites)*seeds, len(t.workers), func(w, job int) (err error) {
		i, k := job/seeds, job%seeds
		tpa[i][k], err = t.episode(ctx, t.sites[i], orderers[w], firstSeed+uint64(k))
		return err
	})
}

func (t *Trainer) episode(ctx context.Context, s site, orderer rhpp.Orderer, seed uint64) (tpa float64, err error) {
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
