package moves

import (
	"cmp"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
)

// The rewards of a robot.
const (
	// RewardGoals is 1 in a step in which the robot reaches its goal, and otherwise 0.
	RewardGoals = "goals"
	// RewardProgress is by how many steps the robot came nearer to its goal.
	RewardProgress = "progress"
)

// Config configures an Env.
type Config struct {
	// Episode has a Period of 1.
	env.Episode `yaml:",inline"`
	View        `yaml:",inline"`

	Resolve string `yaml:"resolve" help:"what becomes of wishes that collide: wait or pibt"`
	Reward  string `yaml:"reward" help:"goals (1 for each that a robot reaches) or progress (the steps that it came nearer)"`
}

// DefaultConfig returns the usual episode with POGEMA's rule and reward.
func DefaultConfig() Config {
	c := Config{Episode: env.DefaultEpisode(), View: DefaultView(false), Resolve: ResolveWait, Reward: RewardGoals}
	c.Period = 1
	return c
}

// Validate returns an error that names the first bad setting.
func (c Config) Validate() error {
	if c.Period != 1 {
		return bad.Input("robots choose a move at every step, so period must be 1, not %d", c.Period)
	}
	if len(c.Channels) == 0 {
		return bad.Input("robots need at least one channel")
	}
	return cmp.Or(
		c.Episode.Validate(),
		c.View.Validate(),
		bad.Choice("resolve", c.Resolve, ResolveWait, ResolvePIBT),
		bad.Choice("reward", c.Reward, RewardGoals, RewardProgress),
	)
}
