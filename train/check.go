package train

import (
	"cmp"

	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
)

// maxRolloutValues bounds the numbers that a rollout stores, at four bytes each.
const maxRolloutValues = 1 << 31

// Validate returns an error that names the first bad setting.
func (c Config) Validate() error {
	return cmp.Or(
		c.Architecture.Validate(),
		c.validate(), // of PPO
		c.validateEvolution(),
		limit.Range("validate_every", c.ValidateEvery, 1, limit.Steps),
		limit.Range("validation_seeds", c.ValidationSeeds, 1, 10_000),
		limit.Range("validation_orders", c.ValidationOrders, 1, limit.Orders),
		limit.Range("report_seeds", c.ReportSeeds, 0, 10_000),
		limit.Range("threads", c.Threads, 0, limit.Threads),
		c.validateFleets(),
	)
}

func (c Config) validateEvolution() error {
	if c.GuideIterations == 0 {
		return limit.Range("iterations", c.Iterations, 1, limit.Steps)
	}
	if c.Guide != guide.MethodLearned {
		return bad.Input("guide_iterations trains the model of the guide learned, so guide must be learned")
	}
	return cmp.Or(
		limit.Range("guide_iterations", c.GuideIterations, 0, limit.Steps),
		limit.Range("iterations", c.Iterations, 0, limit.Steps),
		limit.Range("guide_pairs", c.GuidePairs, 1, 4096),
		limit.Range("guide_steps", c.GuideSteps, 0, limit.Steps),
		limit.Range("guide_noise", c.GuideNoise, 1e-6, 10),
		limit.Range("guide_learning_rate", c.GuideLearningRate, 1e-6, 10),
	)
}

func (c Config) validateFleets() error {
	if c.Iterations > 0 && c.Envs < len(c.Mix) {
		return bad.Input("envs is %d, too few for the %d entries of mix", c.Envs, len(c.Mix))
	}
	if len(c.Mix) > 0 && c.Source != (load.Source{Map: c.Map, Reading: c.Reading}) {
		return bad.Input("mix takes only maps, so it cannot go with problem, scen, starts or tasks")
	}
	for _, fleet := range c.fleets() {
		if err := c.envConfig(fleet).Validate(); err != nil {
			return err
		}
		if err := limit.Range("guide_steps", fleet.GuideSteps, 0, limit.Steps); err != nil {
			return err
		}
		perRobot := c.PathLength + c.View().FeatureWidth() + 2*c.Orders
		values := float64(c.Envs) * float64(c.Rollout+1) * float64(fleet.Agents) * float64(perRobot)
		if c.Iterations > 0 && values > maxRolloutValues {
			const advice = "lower envs, rollout, orders or path_length"
			return bad.Input("a rollout would take %.0f GB of memory: %s", 4*values/1e9, advice)
		}
	}
	return nil
}

func (p PPO) validate() error {
	err := bad.Choice("advantage", p.Advantage, advantageCritic, advantageBranch, advantageGroup, advantageLocal)
	if err != nil {
		return err
	}
	if p.Advantage != advantageCritic && p.Orders == 1 {
		const format = "advantage %s compares the orders of one planning step, so orders must be 2 or more"
		return bad.Input(format, p.Advantage)
	}
	if p.Advantage == advantageLocal && p.Ratio == ratioOrder {
		return bad.Input("advantage local differs from choice to choice, so ratio must be choice")
	}
	return cmp.Or(
		limit.Range("envs", p.Envs, 1, 4096),
		limit.Range("rollout", p.Rollout, 1, 100_000),
		limit.Range("orders", p.Orders, 1, 1024),
		limit.Range("reuse", p.Reuse, 1, 1000),
		limit.Range("batch", p.Batch, 1, 1<<20),
		limit.Range("shards", p.Shards, 0, 4096),
		limit.Range("circle_radius", p.CircleRadius, 0, 1<<20),
		limit.Range("circle_steps", p.CircleSteps, 0, limit.PathLength),
		bad.Choice("ratio", p.Ratio, ratioOrder, ratioChoice),
		limit.Range("clip", p.Clip, 0, 10),
		limit.Range("entropy", p.Entropy, 0, 1e6),
		limit.Range("gamma", p.Gamma, 0, 1),
		limit.Range("lambda", p.Lambda, 0, 1),
		limit.Range("learning_rate", p.LearningRate, 0, 1e38),
		limit.Range("cell_rate", p.CellRate, 0, 1e6),
		limit.Range("decay", p.Decay, 0, 1),
		limit.Range("max_grad_norm", p.MaxGradNorm, 1e-9, 1e38),
	)
}
