package eval

import (
	"cmp"
	"strings"
	"time"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// Spec describes one run on a warehouse.
type Spec struct {
	env.Episode `yaml:",inline"`
	Tuning      `yaml:",inline"`

	Rules env.Rules `yaml:"rules,omitempty" help:"league: the rules of the League of Robot Runners, for each setting that is not given"`

	Solver string `yaml:"solver" help:"the solver (see docs/choosing.md)"`
	Guide  string `yaml:"guide" help:"what tells robots where to drive: none, lanes, flow, learned or a guide file (default: none)"`
	Orders int    `yaml:"orders" help:"K: the priority orders tried at each planning step"`
	Seed   uint64 `yaml:"seed" help:"fixes the starts, the tasks and the solver's choices"`

	SwitchAt int `yaml:"switch_at" help:"use random orders before this planning step, and the solver's own from then on"`
}

// Tuning holds the settings of the solvers. Each solver reads those that concern it.
type Tuning struct {
	rhpp.Options `yaml:",inline"`
	Baselines    `yaml:",inline"`

	Policy        string        `yaml:"policy" help:"for rl, and for the model of guide learned: a shipped policy or a checkpoint file (default: the best shipped one for the map)"`
	GuideStrength float64       `yaml:"guide_strength" help:"the factor on what the guide adds to the cost of a step; a long search does better with about 0.5 (default: 1)"`
	TimeLimit     time.Duration `yaml:"time_limit" help:"the wall time allowed for one planning step"`
	Prepare       time.Duration `yaml:"prepare,omitempty" help:"the wall time allowed for making the guide, before the first planning step"`
	WorkLimit     int           `yaml:"work_limit" help:"the single-robot searches allowed for one planning step; unlike a time limit it is reproducible"`
	Threads       int           `yaml:"threads" help:"the threads to use (default: one for each core)"`
}

// DefaultSpec returns RH-PP in the paper's setting.
func DefaultSpec() Spec {
	return Spec{
		Episode: env.DefaultEpisode(),
		Tuning:  Tuning{Options: rhpp.DefaultOptions(), Baselines: defaultBaselines()},
		Solver:  "rhpp",
		Orders:  5,
	}
}

// Validate returns an error that names the first bad setting.
func (s Spec) Validate() error {
	return cmp.Or(
		s.Rules.Validate(),
		s.Episode.Validate(),
		s.Options.Validate(),
		s.validateBaselines(),
		bad.Choice("solver", s.Solver, Solvers()...),
		s.validateGuide(),
		s.checkSupport(s.Turning, "for robots that turn", func(row SolverInfo) bool { return row.Turns }),
		s.checkSupport(s.Robust > 0, "with the slack of robust", func(row SolverInfo) bool { return row.KeepsSlack }),
		limit.Range("guide_strength", s.GuideStrength, 0, 100),
		limit.Range("orders", s.Orders, 1, limit.Orders),
		limit.Range("switch_at", s.SwitchAt, 0, limit.Steps),
		limit.Range("threads", s.Threads, 0, limit.Threads),
		limit.Range("work_limit", s.WorkLimit, 0, 1<<50),
	)
}

// checkSupport refuses a solver that cannot plan in some way, if that is asked for.
func (s Spec) checkSupport(asked bool, way string, supports func(SolverInfo) bool) error {
	if !asked || supports(DescribeSolver(s.Solver)) {
		return nil
	}
	return bad.Input("%s cannot plan %s: choose from %s", s.Solver, way, strings.Join(SolversWhere(supports), ", "))
}

// WithRules returns the spec that has the settings of its Rules on a warehouse in place of their name.
// See [env.Rules.Apply] for given. Resolve does the same, as if no key were given.
func (s Spec) WithRules(w *layout.Warehouse, given func(key string) bool) Spec {
	if s.Rules.Validate() == nil {
		s.Episode = s.Rules.Apply(s.Episode, w, given)
		s.Rules = ""
	}
	return s
}

// PlanningSteps returns the number of planning steps in the episode of a valid spec.
func (s Spec) PlanningSteps() int { return (s.Steps + s.Period - 1) / s.Period }

func (t Tuning) limit() mapf.Limit { return mapf.Limit{Time: t.TimeLimit, Work: t.WorkLimit} }
