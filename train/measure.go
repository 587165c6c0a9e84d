package train

import (
	"context"

	"gonum.org/v1/gonum/stat"

	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// Comparison holds the tasks per agent of one fleet for each evaluation seed.
type Comparison struct {
	Fleet
	// Policy and Random are played under the run's guide. Policy is nil if the run trained only a guide.
	Policy, Random []float64
	// HandRule is random orders under the guide "flow". It is nil unless the run trained a guide.
	HandRule []float64
}

// Report plays the best checkpoint of the run, and random orders, on the first ReportSeeds evaluation seeds.
func (t *Trainer) Report(ctx context.Context) ([]Comparison, error) {
	best, err := t.Best()
	if err != nil {
		return nil, err
	}
	if t.config.GuideIterations > 0 {
		if err := useModel(t.scenarios, best.GuideWeights()); err != nil {
			return nil, err
		}
	}
	var report []Comparison
	for _, s := range t.scenarios {
		comparison, err := t.compare(ctx, s, best.Actor)
		if err != nil {
			return nil, err
		}
		report = append(report, comparison)
	}
	return report, nil
}

func (t *Trainer) compare(ctx context.Context, s scenario, actor *policy.Actor) (c Comparison, err error) {
	m := t.policyMatch(s)
	c.Fleet = s.Fleet
	c.Random, err = t.evaluate(ctx, m, nil)
	if err != nil {
		return c, err
	}
	if t.config.Iterations > 0 {
		c.Policy, err = t.evaluate(ctx, m, actor)
		if err != nil {
			return c, err
		}
	}
	if s.handRule != nil {
		m.guide = s.handRule
		c.HandRule, err = t.evaluate(ctx, m, nil)
	}
	return c, err
}

// evaluate returns the tasks per agent of a match for each seed of the report.
func (t *Trainer) evaluate(ctx context.Context, m match, actor *policy.Actor) ([]float64, error) {
	tpa, err := t.play(ctx, []match{m}, actor, firstEvaluationSeed, t.config.ReportSeeds)
	return tpa[0], err
}

// validate returns the mean tasks per agent on the validation seeds. A nil actor stands for random orders.
func (t *Trainer) validate(ctx context.Context, actor *policy.Actor) (float64, error) {
	tpa, err := t.validateEach(ctx, t.matches(t.policyMatch), actor)
	mean := 0.0
	for _, ofScenario := range tpa {
		mean += ofScenario / float64(len(tpa))
	}
	return mean, err
}

// validateEach returns the mean tasks per agent of each match on the validation seeds.
func (t *Trainer) validateEach(ctx context.Context, matches []match, actor *policy.Actor) ([]float64, error) {
	tpa, err := t.play(ctx, matches, actor, firstValidationSeed, t.config.ValidationSeeds)
	if err != nil {
		return nil, err
	}
	var means []float64
	for _, ofMatch := range tpa {
		means = append(means, stat.Mean(ofMatch, nil))
	}
	return means, nil
}

// play returns the tasks per agent for each match and seed. A nil actor stands for random orders.
func (t *Trainer) play(
	ctx context.Context, matches []match, actor *policy.Actor, firstSeed uint64, seeds int,
) ([][]float64, error) {
	orderers := make([]rhpp.Orderer, len(t.workers))
	for w := range orderers {
		if actor == nil {
			orderers[w] = rhpp.Random()
		} else {
			orderers[w] = actor.NewWorker()
		}
	}
	tpa := make([][]float64, len(matches))
	for i := range tpa {
		tpa[i] = make([]float64, seeds)
	}
	err := parallel.Try(len(matches)*seeds, len(t.workers), func(w, job int) error {
		i, k := job/seeds, job%seeds
		tasks, err := matches[i].play(ctx, orderers[w], firstSeed+uint64(k))
		tpa[i][k] = float64(tasks) / float64(matches[i].episode.Agents)
		return err
	})
	return tpa, err
}
