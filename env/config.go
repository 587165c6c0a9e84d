package env

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// Episode gives the size and the clock of a simulation.
type Episode struct {
	Agents int    `yaml:"agents" help:"the number of robots"`
	Window Window `yaml:"window" help:"w: the steps in which plans resolve conflicts, or inf"`
	Period int    `yaml:"period" help:"h: the steps executed of each plan"`
	Steps  int    `yaml:"steps" help:"T: the steps in an episode"`

	Turning bool `yaml:"turning,omitempty" help:"a robot moves only the way it faces, and a quarter turn takes a step"`
	Reveal  int  `yaml:"reveal,omitempty" help:"the goals that a robot knows at a time (default: as many as a period needs)"`
	Robust  int  `yaml:"robust,omitempty" help:"k: plans keep robots so many steps further apart, so that a short delay holds up nobody"`

	TaskPool  float64 `yaml:"task_pool,omitempty" help:"keep a pool of so many tasks for each robot, such as 1.5, which a scheduler hands out; only a whole task scores"`
	Scheduler string  `yaml:"scheduler,omitempty" help:"who takes which task of the pool: first-come, nearest or matching (default: matching)"`

	Delay      float64 `yaml:"delay,omitempty" help:"the chance, at each step, that a robot stops for a while"`
	DelaySteps string  `yaml:"delay_steps,omitempty" help:"the steps that a delay lasts: a number, or a range such as 1-5 (default: 1)"`
}

// DefaultEpisode returns the paper's setting, with 80 robots.
func DefaultEpisode() Episode { return Episode{Agents: 80, Window: 20, Period: 5, Steps: 800} }

// Validate returns an error that names the first bad setting.
func (e Episode) Validate() error {
	err := cmp.Or(
		limit.Range("agents", e.Agents, 1, limit.Robots),
		limit.Range("period", e.Period, 1, limit.Period),
		limit.Range("steps", e.Steps, 1, limit.Steps),
		limit.Range("robust", e.Robust, 0, limit.Slack),
		limit.Range("reveal", e.Reveal, 0, limit.Period),
		e.validatePool(),
		e.validateDelays(),
	)
	if err != nil {
		return err
	}
	if int(e.Window) < e.Period {
		return bad.Input("period %d is above window %d: robots would execute steps that nobody planned",
			e.Period, e.Window)
	}
	return nil
}

func (e Episode) validatePool() error {
	if err := limit.Range("task_pool", e.TaskPool, 0, limit.TaskPool); err != nil {
		return err
	}
	if e.TaskPool > 0 && e.poolSize() == 0 {
		return bad.Input("task_pool is %v, which for %d robots is less than one task", e.TaskPool, e.Agents)
	}
	_, err := task.NewScheduler(cmp.Or(e.Scheduler, task.Matching))
	return err
}

// poolSize returns the number of tasks in a full pool, those that robots hold included.
func (e Episode) poolSize() int { return int(e.TaskPool * float64(e.Agents)) }

// window returns that of the problems. With turning it has room for a half
// turn after the period, since a solver sees no use in a turn without its move.
func (e Episode) window() int {
	if e.Turning {
		return min(max(int(e.Window), e.Period+2), mapf.Unbounded)
	}
	return min(int(e.Window), mapf.Unbounded)
}

// Window is a number of steps, or mapf.Unbounded, which as text is "inf".
type Window int

// String returns the window as it is written in flags and files.
func (w Window) String() string {
	if w >= mapf.Unbounded {
		return "inf"
	}
	return strconv.Itoa(int(w))
}

// MarshalYAML writes a number, or "inf".
func (w Window) MarshalYAML() (any, error) {
	if w >= mapf.Unbounded {
		return w.String(), nil
	}
	return int(w), nil
}

// UnmarshalText reads a positive number, "inf" or "unbounded".
func (w *Window) UnmarshalText(text []byte) error {
	switch word := strings.ToLower(strings.TrimSpace(string(text))); word {
	case "inf", ".inf", "+inf", "infinity", "unbounded":
		*w = mapf.Unbounded
	default:
		steps, err := strconv.Atoi(word)
		if err != nil || steps < 1 {
			return bad.Input("a window is a positive whole number or inf, not %q", text)
		}
		*w = Window(min(steps, mapf.Unbounded))
	}
	return nil
}

// Config configures an Env.
type Config struct {
	Episode      `yaml:",inline"`
	rhpp.Options `yaml:",inline"`
	Rewards      `yaml:",inline"`

	Rules         Rules  `yaml:"rules,omitempty" help:"league: the rules of the League of Robot Runners, for each setting that is not given"`
	Guide         string `yaml:"guide" help:"what tells robots where to drive: none, lanes, flow, learned or a guide file"`
	Observation   string `yaml:"observation" help:"paths (the paper's) or features"`
	PathLength    int    `yaml:"path_length" help:"r: the cells of each robot's path that are observed"`
	GuideFeatures bool   `yaml:"guide_features" help:"with observation features: add those that say what the guide knows"`

	TurningFeatures bool `yaml:"turning_features,omitempty" help:"with guide_features: add those about facings"`
}

// DefaultConfig returns the paper's episode, observation and reward on the default backbone.
func DefaultConfig() Config {
	return Config{
		Episode:     DefaultEpisode(),
		Options:     rhpp.DefaultOptions(),
		Rewards:     DefaultRewards(),
		Guide:       guide.None,
		Observation: "paths",
		PathLength:  40,
	}
}

// Validate returns an error that names the first bad setting.
func (c Config) Validate() error {
	if c.GuideFeatures && c.Observation == "paths" {
		return bad.Input("guide_features adds to the features, so observation must be features")
	}
	if c.TurningFeatures && !c.GuideFeatures {
		return bad.Input("turning_features come after those of the guide, so guide_features must be true")
	}
	return cmp.Or(
		c.Rules.Validate(), c.Episode.Validate(), c.Options.Validate(), c.Rewards.Validate(),
		bad.Choice("observation", c.Observation, "paths", "features"),
		limit.Range("path_length", c.PathLength, 1, limit.PathLength),
	)
}

// View returns the parts of an observation that the environment fills.
func (c Config) View() rhpp.View {
	return rhpp.View{
		PathLength: c.PathLength, Features: c.Observation == "features",
		GuideFeatures: c.GuideFeatures, TurningFeatures: c.TurningFeatures,
	}
}
