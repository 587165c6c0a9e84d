package pibt

import (
	"context"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// The names of the priorities.
const (
	// PriorityNearest puts first the robot that is nearest to its goal.
	PriorityNearest = "nearest"
	// PriorityOldest is the paper's: first is the robot that has gone longest without reaching a goal.
	PriorityOldest = "oldest"
)

// Options are the rules of a PIBT step, and of WPPL's search.
type Options struct {
	Priority string `yaml:"priority" help:"for pibt and wppl: which robot chooses first, the nearest to its goal or the one with the oldest task (nearest or oldest)"`
	Swap     bool   `yaml:"swap" help:"for pibt and wppl: let robots that meet in a corridor trade places at a junction"`
	Anneal   bool   `yaml:"anneal" help:"for wppl: let the search accept small losses at first, as that of rhpp and rl does"`

	// Untangle is rhpp.Options.Untangle, whose flag serves both.
	Untangle bool `yaml:"-"`
}

// DefaultOptions returns the options that give the highest throughput.
func DefaultOptions() Options { return Options{Priority: PriorityNearest, Swap: true, Untangle: true} }

// Validate returns an error that names the first bad option.
func (o Options) Validate() error {
	return bad.Choice("priority", o.Priority, PriorityNearest, PriorityOldest)
}

type stepwise struct {
	fleet     fleet
	untangler *rhpp.Untangler
	plan      mapf.Plan
}

// New returns PIBT. It plans only the steps that are executed, whatever the window.
func New(o Options) (mapf.Solver, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	return &stepwise{fleet: fleet{options: o}, untangler: rhpp.NewUntangler(o.Untangle)}, nil
}

func (s *stepwise) Solve(ctx context.Context, p *mapf.Problem) (*mapf.Plan, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	p = s.untangler.Begin(ctx, p, mapf.Limit{})
	s.plan = mapf.Plan{Paths: s.fleet.roll(p, p.Period)}
	s.fleet.showNextMoves(p)
	s.untangler.Finish(p, &s.plan)
	s.fleet.commit(p, s.plan.Paths)
	s.fleet.forgetRest() // it only showed which way to turn
	return &s.plan, nil
}
