package train

import (
	"context"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/train/internal/evolution"
)

// guideProgress is the state of the evolution strategy, apart from the model's weights.
type guideProgress struct {
	Steps       int               `msgpack:"steps"`         // the planning steps of all pairs so far
	Scales      []evolution.Scale `msgpack:"scales"`        // for each scenario
	HandRuleTPA []float64         `msgpack:"hand_rule_tpa"` // for each scenario, on the validation seeds
	BestRatio   float64           `msgpack:"best_ratio"`
	BestWeights []float32         `msgpack:"best_weights"`
}

// fits reports whether the state is that of a run with so many scenarios.
func (p *guideProgress) fits(scenarios int) bool {
	return len(p.Scales) == scenarios && (len(p.HandRuleTPA) == 0 || len(p.HandRuleTPA) == scenarios)
}

// A pair is two models on opposite sides of the present one. They play the same episode.
type pair struct {
	scenario  int
	seed      uint64
	direction []float64
	weights   [2][]float32
	tasks     [2]int
}

// generation is one iteration of the evolution strategy, and a validation if one is due.
func (t *Trainer) generation(ctx context.Context, m *Metrics) error {
	c := &t.config
	pairs := t.drawPairs()
	var err error
	m.RolloutSeconds, err = timed(func() error { return t.playPairs(ctx, pairs) })
	if err != nil {
		return err
	}
	m.LearningRate = evolution.Rate(c.GuideLearningRate, t.iteration, c.GuideIterations)
	m.UpdateSeconds, err = timed(func() error { return t.learnFromPairs(pairs, m.LearningRate) })
	if err != nil {
		return err
	}
	t.describePairs(pairs, m)

	if m.Iteration%c.ValidateEvery != 0 && m.Iteration != c.GuideIterations {
		return nil
	}
	return t.validateModel(ctx, m)
}

// drawPairs returns those of this generation. They take the scenarios in turn, from one generation to the next.
func (t *Trainer) drawPairs() []pair {
	c := &t.config
	weights := t.model.Weights()
	pairs := make([]pair, c.GuidePairs)
	for i := range pairs {
		number := t.iteration*len(pairs) + i
		direction := evolution.Direction(seed.New(c.Seed, streamDirections, uint64(number)).Rand, len(weights))
		pairs[i] = pair{
			scenario:  number % len(t.scenarios),
			seed:      trainingSeed(seed.Mix(c.Seed, streamPairs), uint64(number)),
			direction: direction,
			weights:   evolution.Pair(weights, direction, c.GuideNoise),
		}
	}
	return pairs
}

// playPairs counts the tasks of both members of each pair.
func (t *Trainer) playPairs(ctx context.Context, pairs []pair) error {
	var games []game
	for _, p := range pairs {
		for _, weights := range p.weights {
			g := t.guideGame(t.scenarios[p.scenario])
			g.Seed, g.Candidate = p.seed, weights
			games = append(games, g)
		}
	}
	tasks, err := t.playGames(ctx, games, nil)
	if err != nil {
		return err
	}
	for i := range pairs {
		pairs[i].tasks = [2]int(tasks[2*i:])
	}
	return nil
}

// learnFromPairs moves the model towards the better member of each pair.
func (t *Trainer) learnFromPairs(pairs []pair, rate float64) (err error) {
	scales := t.progress.Guide.Scales
	for _, p := range pairs {
		scales[p.scenario].Add(p.logRatio())
	}
	var directions [][]float64
	var signals []float64
	for _, p := range pairs {
		directions = append(directions, p.direction)
		signals = append(signals, scales[p.scenario].Signal(p.logRatio()))
	}
	t.model, err = guide.NewModel(evolution.Step(t.model.Weights(), directions, signals, rate))
	return err
}

func (p pair) logRatio() float64 { return evolution.LogRatio(p.tasks[0], p.tasks[1]) }

// describePairs fills in the figures of a generation's episodes.
func (t *Trainer) describePairs(pairs []pair, m *Metrics) {
	var steps int
	var taskRates, gaps []float64
	for _, p := range pairs {
		s := t.scenarios[p.scenario]
		length := t.guideGame(s).Steps
		steps += 2 * ((length + t.config.Period - 1) / t.config.Period)
		taskRates = append(taskRates, float64(p.tasks[0]+p.tasks[1])/float64(2*s.Agents*length))
		gaps = append(gaps, math.Abs(p.logRatio()))
	}
	t.progress.Guide.Steps += steps
	m.Steps = t.progress.Guide.Steps
	m.SPS = float64(steps) / (m.RolloutSeconds + m.UpdateSeconds)
	m.TaskRate = stat.Mean(taskRates, nil)
	m.PairGap = stat.Mean(gaps, nil)
}

// validateModel compares the model with the hand rule on the validation seeds. Scenarios
// differ manyfold in their tasks, so it takes the mean of their ratios, not the ratio of their means.
func (t *Trainer) validateModel(ctx context.Context, m *Metrics) (err error) {
	progress := t.progress.Guide
	if len(progress.HandRuleTPA) == 0 {
		progress.HandRuleTPA, err = t.validateEach(ctx, t.gamesOf(t.handRuleGame), nil)
		if err != nil {
			return err
		}
	}
	if err := t.useModel(t.model.Weights()); err != nil {
		return err
	}
	tpa, err := t.validateEach(ctx, t.gamesOf(t.guideGame), nil)
	if err != nil {
		return err
	}
	t.guideRatios = make([]float64, len(tpa))
	for i, handRule := range progress.HandRuleTPA {
		t.guideRatios[i] = 1 // where the hand rule finishes no task there is no ratio
		if handRule > 0 {
			t.guideRatios[i] = tpa[i] / handRule
		}
	}
	m.GuideRatio = stat.Mean(t.guideRatios, nil)
	return nil
}
