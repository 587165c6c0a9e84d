package train

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rlrhpp/rlrhpp/configs"
	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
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
}

// PPO holds the settings of the learning algorithm.
type PPO struct {
	Iterations int `yaml:"iterations" help:"the rollouts to collect and learn from"`
	Envs       int `yaml:"envs" help:"the environments of a rollout"`
	Rollout    int `yaml:"rollout" help:"the planning steps of each environment in a rollout"`
	Orders     int `yaml:"orders" help:"K: the orders sampled at each planning step of a rollout"`
	Reuse      int `yaml:"reuse" help:"f: the passes over each rollout"`
	Batch      int `yaml:"batch" help:"B: the planning steps in one gradient step"`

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

// maxRolloutValues bounds the numbers that a rollout stores, at four bytes each.
const maxRolloutValues = 1 << 31

// DefaultConfig returns the preset "quick".
func DefaultConfig() Config {
	var c Config
	if err := config.Load("quick", configs.Files, ".", &c); err != nil {
		panic(err) // the file is compiled in
	}
	return c
}

// LoadConfig returns the preset of a name, or the YAML file at that path. Keys that it
// omits have the values of its base, or else their defaults. Its map replaces the
// mix of its base, and its agents the fleets of that mix.
func LoadConfig(name string) (Config, error) {
	decode, err := config.Open(name, configs.Files, ".")
	if err != nil {
		return Config{}, err
	}
	c, own := DefaultConfig(), Config{} // own has only what the file itself says
	if err := decode(&own); err != nil {
		return c, err
	}
	if own.Base != "" {
		if err := bad.Choice("base", own.Base, config.Presets(configs.Files, ".")...); err != nil {
			return c, fmt.Errorf("%s: %w", name, err)
		}
		if c, err = LoadConfig(own.Base); err != nil {
			return c, err
		}
	}
	if own.Map != "" || own.Problem != "" {
		c.Mix = nil
	}
	for i := range c.Mix {
		c.Mix[i].Agents = cmp.Or(own.Agents, c.Mix[i].Agents)
	}
	err = decode(&c)
	for i := range c.Mix {
		c.Mix[i].Agents = cmp.Or(c.Mix[i].Agents, c.Agents)
	}
	c.Base = ""
	return c, err
}

// Validate returns an error that names the first bad setting.
func (c Config) Validate() error {
	err := cmp.Or(
		c.Architecture.Validate(), c.validate(),
		limit.Range("validate_every", c.ValidateEvery, 1, limit.Steps),
		limit.Range("validation_seeds", c.ValidationSeeds, 1, 10_000),
		limit.Range("validation_orders", c.ValidationOrders, 1, limit.Orders),
		limit.Range("report_seeds", c.ReportSeeds, 0, 10_000),
		limit.Range("threads", c.Threads, 0, limit.Threads),
	)
	if c.Envs < len(c.Mix) {
		err = cmp.Or(err, bad.Input("envs is %d, too few for the %d entries of mix", c.Envs, len(c.Mix)))
	}
	if len(c.Mix) > 0 && c.Source != (load.Source{Map: c.Map}) {
		err = cmp.Or(err, bad.Input("mix takes only maps, so it cannot go with problem, scen, starts or tasks"))
	}
	for _, fleet := range c.fleets() {
		err = cmp.Or(err, c.envConfig(fleet).Validate())
		values := float64(c.Envs) * float64(c.Rollout+1) * float64(fleet.Agents) * float64(c.PathLength+c.View().FeatureWidth()+2*c.Orders)
		if values > maxRolloutValues {
			err = cmp.Or(err, bad.Input("a rollout would take %.0f GB of memory: lower envs, rollout, orders or path_length", 4*values/1e9))
		}
	}
	return err
}

func (p PPO) validate() error {
	if err := bad.Choice("advantage", p.Advantage, advantageCritic, advantageBranch, advantageGroup, advantageLocal); err != nil {
		return err
	}
	if p.Advantage != advantageCritic && p.Orders == 1 {
		return bad.Input("advantage %s compares the orders of one planning step, so orders must be 2 or more", p.Advantage)
	}
	if p.Advantage == advantageLocal && p.Ratio == ratioOrder {
		return bad.Input("advantage local differs from choice to choice, so ratio must be choice")
	}
	return cmp.Or(
		limit.Range("iterations", p.Iterations, 1, limit.Steps),
		limit.Range("envs", p.Envs, 1, 4096),
		limit.Range("rollout", p.Rollout, 1, 100_000),
		limit.Range("orders", p.Orders, 1, 1024),
		limit.Range("reuse", p.Reuse, 1, 1000),
		limit.Range("batch", p.Batch, 1, 1<<20),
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

func (c Config) fleets() []Fleet {
	if len(c.Mix) > 0 {
		return slices.Clone(c.Mix)
	}
	return []Fleet{{c.Map, c.Agents}}
}

func (c Config) envConfig(fleet Fleet) env.Config {
	e := env.Config{Episode: c.Episode, Options: c.Options, Rewards: c.Rewards, Observation: "paths", PathLength: c.PathLength}
	if e.Agents = fleet.Agents; c.Input == policy.Features {
		e.Observation = "features"
	}
	return e
}
