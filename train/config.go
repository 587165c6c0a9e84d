package train

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// Config describes a training run. Its YAML form is the run folder's config.yaml.
type Config struct {
	// Base names the preset whose values a config file starts from. LoadConfig resolves and clears it.
	Base string `yaml:"base,omitempty"`

	load.Source `yaml:",inline"`
	env.Episode `yaml:",inline"`
	// Mix, if not empty, takes the place of Map and Agents. The environments take its entries in turn.
	Mix []Fleet `yaml:"mix,omitempty"`

	rhpp.Options        `yaml:",inline"`
	env.Rewards         `yaml:",inline"`
	policy.Architecture `yaml:",inline"`
	PPO                 `yaml:",inline"`

	Guide     string `yaml:"guide,omitempty" help:"what tells robots where to drive: none, lanes, flow, learned or a guide file"`
	Evolution `yaml:",inline"`

	ValidateEvery    int    `yaml:"validate_every" help:"the iterations between validations"`
	ValidationSeeds  int    `yaml:"validation_seeds" help:"the episodes of one validation, for each entry of the mix"`
	ValidationOrders int    `yaml:"validation_orders" help:"K in validation and in the final report"`
	ReportSeeds      int    `yaml:"report_seeds" help:"the evaluation seeds of the final report; 0 for no report"`
	Seed             uint64 `yaml:"seed" help:"fixes the first weights and every random choice of the run"`
	Threads          int    `yaml:"threads" help:"the threads to use (default: one for each core); the result is the same"`
}

// Fleet is a number of robots on a map.
type Fleet struct {
	Map    string `yaml:"map"`
	Agents int    `yaml:"agents"`
	// GuideSteps, unless zero, takes the place of Evolution.GuideSteps for this fleet.
	GuideSteps int `yaml:"guide_steps,omitempty"`
}

// Evolution holds the settings of the evolution strategy that trains a guide model. Its generations come before PPO.
type Evolution struct {
	GuideIterations   int     `yaml:"guide_iterations,omitempty" help:"with guide learned: the generations that train its model first; 0 uses the model of --init, or else the shipped one"`
	GuidePairs        int     `yaml:"guide_pairs,omitempty" help:"the pairs of episodes in a generation"`
	GuideSteps        int     `yaml:"guide_steps,omitempty" help:"the steps in an episode of a generation, and of its validation (default: as steps)"`
	GuideNoise        float64 `yaml:"guide_noise,omitempty" help:"the deviation of the noise on each weight of the guide model"`
	GuideLearningRate float64 `yaml:"guide_learning_rate,omitempty" help:"how far the first generation moves a typical weight; the last moves it a third as far"`
}

// PPO holds the settings of the learning algorithm.
type PPO struct {
	Iterations int `yaml:"iterations" help:"the rollouts to collect and learn from; 0 trains only a guide"`
	Envs       int `yaml:"envs" help:"the environments of a rollout"`
	Rollout    int `yaml:"rollout" help:"the planning steps of each environment in a rollout"`
	Orders     int `yaml:"orders" help:"K: the orders sampled at each planning step of a rollout"`
	Reuse      int `yaml:"reuse" help:"f: the passes over each rollout"`
	Batch      int `yaml:"batch" help:"B: the planning steps in one gradient step"`
	Shards     int `yaml:"shards,omitempty" help:"the parts into which a batch is cut, and so the most threads that share a gradient step (default: 32)"`

	Advantage    string  `yaml:"advantage" help:"critic (the paper's), branch (play each order of a planning step, and compare their rewards), group (compare their costs) or local (the same, around each robot)"`
	CircleRadius int     `yaml:"circle_radius" help:"for advantage local: how near two shortest paths must come for their robots to share credit"`
	CircleSteps  int     `yaml:"circle_steps" help:"for advantage local: within how many steps"`
	Ratio        string  `yaml:"ratio" help:"what PPO clips: the ratio of a whole order (the paper's), or of each choice"`
	Clip         float64 `yaml:"clip" help:"epsilon: how far a ratio may move from 1"`
	Entropy      float64 `yaml:"entropy" help:"eta: the weight of an order's entropy"`
	Gamma        float64 `yaml:"gamma" help:"the discount for each planning step; 0 is the one-step bandit"`
	Lambda       float64 `yaml:"lambda" help:"of generalised advantage estimation; 1 gives the paper's rewards-to-go"`
	ScaleRewards bool    `yaml:"scale_rewards" help:"standardise rewards by their running mean and deviation"`

	LearningRate float64 `yaml:"learning_rate" help:"Adam's first learning rate"`
	CellRate     float64 `yaml:"cell_rate" help:"for input cells: the factor on the learning rate of the cells' vectors"`
	Decay        float64 `yaml:"decay" help:"omega: the factor on the learning rate after each pass"`
	MaxGradNorm  float64 `yaml:"max_grad_norm" help:"longer gradients are scaled down to this norm"`
}

// The choices of PPO.Advantage and PPO.Ratio.
const (
	advantageCritic = "critic"
	advantageBranch = "branch"
	advantageGroup  = "group"
	advantageLocal  = "local"
	ratioOrder      = "order"
	ratioChoice     = "choice"
)

// fleets returns the mix, or else the one fleet that the config names.
func (c Config) fleets() []Fleet {
	if len(c.Mix) > 0 {
		return slices.Clone(c.Mix)
	}
	return []Fleet{{Map: c.Map, Agents: c.Agents}}
}

// TotalIterations returns the length of the run: the generations of its guide, and then the iterations of PPO.
func (c Config) TotalIterations() int { return c.GuideIterations + c.Iterations }

// guideName returns the name of the run's guide, or "" if it has none.
func (c Config) guideName() string {
	if c.Guide == guide.None {
		return ""
	}
	return c.Guide
}

// encode returns the config as YAML. It leaves out the keys for guides where they have no effect.
func (c Config) encode() ([]byte, error) {
	c.Guide = c.guideName()
	if c.GuideIterations == 0 {
		c.Evolution = Evolution{}
	}
	return config.Encode(c)
}

// envConfig returns the settings of an environment for a fleet.
func (c Config) envConfig(fleet Fleet) env.Config {
	e := env.Config{
		Episode:         c.Episode,
		Options:         c.Options,
		Rewards:         c.Rewards,
		Observation:     "paths",
		PathLength:      c.PathLength,
		GuideFeatures:   c.GuideFeatures,
		TurningFeatures: c.TurningFeatures,
	}
	e.Agents = fleet.Agents
	if c.Input == policy.Features {
		e.Observation = "features"
	}
	return e
}
