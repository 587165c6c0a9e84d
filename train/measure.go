package train

import (
	"context"

	"gonum.org/v1/gonum/stat"

	"github.com/rlrhpp/rlrhpp/policy"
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
		if err := t.useModel(best.GuideWeights()); err != nil {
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
	g := t.policyGame(s)
	c.Fleet = s.Fleet
	c.Random, err = t.evaluate(ctx, g, nil)
	if err != nil {
		return c, err
	}
	if t.config.Iterations > 0 {
		c.Policy, err = t.evaluate(ctx, g, actor)
		if err != nil {
			return c, err
		}
	}
	if s.handRule != nil {
		g.HandRule = true
		c.HandRule, err = t.evaluate(ctx, g, nil)
	}
	return c, err
}

// evaluate returns the tasks per agent of a game for each seed of the report.
func (t *Trainer) evaluate(ctx context.Context, g game, actor *policy.Actor) ([]float64, error) {
	tpa, err := t.play(ctx, []game{g}, actor, firstEvaluationSeed, t.config.ReportSeeds)
	if err != nil {
		return nil, err
	}
	return tpa[0], nil
}

// validate returns the mean tasks per agent on the validation seeds. A nil actor stands for random orders.
func (t *Trainer) validate(ctx context.Context, actor *policy.Actor) (float64, error) {
	tpa, err := t.validateEach(ctx, t.gamesOf(t.policyGame), actor)
	mean := 0.0
	for _, ofScenario := range tpa {
		mean += ofScenario / float64(len(tpa))
	}
	return mean, err
}

// validateEach returns the mean tasks per agent of each game on the validation seeds.
func (t *Trainer) validateEach(ctx context.Context, games []game, actor *policy.Actor) ([]float64, error) {
	tpa, err := t.play(ctx, games, actor, firstValidationSeed, t.config.ValidationSeeds)
	if err != nil {
		return nil, err
	}
	var means []float64
	for _, ofGame := range tpa {
		means = append(means, stat.Mean(ofGame, nil))
	}
	return means, nil
}

// play returns the tasks per agent for each game and seed. A nil actor stands for random orders.
func (t *Trainer) play(
	ctx context.Context, kinds []game, actor *policy.Actor, firstSeed uint64, seeds int,
) ([][]float64, error) {
	var games []game
	for _, g := range kinds {
		for k := range uint64(seeds) {
			g.Seed = firstSeed + k
			games = append(games, g)
		}
	}
	tasks, err := t.playGames(ctx, games, actor)
	if err != nil {
		return nil, err
	}
	tpa := make([][]float64, len(kinds))
	for i, g := range kinds {
		tpa[i] = make([]float64, seeds)
		for k := range seeds {
			tpa[i][k] = float64(tasks[i*seeds+k]) / float64(t.scenarios[g.Scenario].Agents)
		}
	}
	return tpa, nil
}
