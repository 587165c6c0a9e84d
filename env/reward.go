package env

import (
	"cmp"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Rewards chooses the reward of an Env.
type Rewards struct {
	Reward string  `yaml:"reward" help:"paper (Eq. 2), tasks (those done in the step) or cost (Eq. 1)"`
	Kappa  float64 `yaml:"kappa" help:"the weight of a stalled robot in Eq. 2"`
	Sigma  float64 `yaml:"sigma" help:"the weight of a robot without a path in Eq. 2"`
}

// DefaultRewards returns Eq. 2 with the paper's weights.
func DefaultRewards() Rewards { return Rewards{Reward: "paper", Kappa: 1000, Sigma: 1000} }

// Validate returns an error that names the first bad setting.
func (r Rewards) Validate() error {
	return cmp.Or(
		bad.Key("reward", r.Reward, rewards),
		limit.Range("kappa", r.Kappa, 0, 1e9),
		limit.Range("sigma", r.Sigma, 0, 1e9),
	)
}

// Result is the outcome of one step of an Env.
type Result struct {
	Reward    float64
	Truncated bool // the episode has reached its last step; it never terminates otherwise
	Tasks     int  // finished in this step
	Untangled int  // the robots that were untangled in it, whatever the orders said

	// The terms of Eq. 2, each a mean over the robots.
	Distance float64 // d: Manhattan distance to the robot's goals, after the move
	Stalled  float64 // c: it waited through the whole period
	Failed   float64 // s: it found no path

	Cost float64 // of the chosen order, for each robot: Eq. 1 without its sign
}

var rewards = map[string]func(Rewards, Result) float64{
	"paper": paperReward,
	"tasks": func(_ Rewards, r Result) float64 { return float64(r.Tasks) },
	"cost":  func(_ Rewards, r Result) float64 { return -r.Cost },
}

// paperReward is Eq. 2: -(d + κc + σs).
func paperReward(weights Rewards, r Result) float64 {
	return -(r.Distance + weights.Kappa*r.Stalled + weights.Sigma*r.Failed)
}

// measure fills in the terms of Eq. 2 once the simulator has executed plan.
func (r *Result) measure(s *Simulator, plan *mapf.Plan) {
	for i := range s.state.Robots {
		robot := &s.state.Robots[i]
		for _, goal := range robot.Goals {
			r.Distance += float64(s.warehouse.Grid.Manhattan(robot.At, goal)) / float64(len(robot.Goals))
		}
		if !s.moved[i] && !s.problem.Routes[i].Idle {
			r.Stalled++
		}
		if plan.Failed[i] {
			r.Failed++
		}
	}
	r.Untangled = plan.Untangled
	robots := float64(len(s.state.Robots))
	r.Distance /= robots
	r.Stalled /= robots
	r.Failed /= robots
}
