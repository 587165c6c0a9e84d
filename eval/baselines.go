package eval

import (
	"cmp"

	"github.com/rlrhpp/rlrhpp/baseline/endpoint"
	"github.com/rlrhpp/rlrhpp/baseline/epibt"
	"github.com/rlrhpp/rlrhpp/baseline/pibt"
	"github.com/rlrhpp/rlrhpp/baseline/rhcr"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Baselines holds the settings that only the classical solvers read.
type Baselines struct {
	PIBT pibt.Options `yaml:",inline"`

	Potential     int     `yaml:"potential" help:"p, for pbs, cbs, ecbs and whca: the window grows until this many robots get nearer to their goals"`
	Suboptimality float64 `yaml:"suboptimality" help:"for ecbs: the factor by which a plan may cost more than the best"`
}

func defaultBaselines() Baselines {
	return Baselines{PIBT: pibt.DefaultOptions(), Potential: rhcr.DefaultOptions().Potential, Suboptimality: 1.5}
}

func (b Baselines) validateBaselines() error {
	return cmp.Or(
		b.PIBT.Validate(),
		limit.Range("potential", b.Potential, 0, limit.Robots),
		limit.Range("suboptimality", b.Suboptimality, 1, 100),
	)
}

func (t Tuning) rhcr() rhcr.Options {
	return rhcr.Options{Limit: t.limit(), Potential: t.Potential, Repair: t.Repair}
}

func (t Tuning) pibt() pibt.Options {
	options := t.PIBT
	options.Untangle = t.Untangles()
	return options
}

func newPBS(_ *layout.Warehouse, s Spec) (mapf.Solver, error)  { return rhcr.PBS(s.rhcr()) }
func newCBS(_ *layout.Warehouse, s Spec) (mapf.Solver, error)  { return rhcr.CBS(s.rhcr()) }
func newWHCA(_ *layout.Warehouse, s Spec) (mapf.Solver, error) { return rhcr.WHCA(s.rhcr()) }
func newLRA(_ *layout.Warehouse, s Spec) (mapf.Solver, error)  { return rhcr.LRA(s.rhcr()) }
func newPIBT(_ *layout.Warehouse, s Spec) (mapf.Solver, error) { return pibt.New(s.pibt()) }

func newECBS(_ *layout.Warehouse, s Spec) (mapf.Solver, error) {
	return rhcr.ECBS(s.rhcr(), s.Suboptimality)
}

func newWPPL(_ *layout.Warehouse, s Spec) (mapf.Solver, error) {
	return pibt.WPPL(s.pibt(), s.limit(), s.Threads)
}

func newEPIBT(_ *layout.Warehouse, s Spec) (mapf.Solver, error) {
	return epibt.New(epibt.Options{Limit: s.limit(), Threads: s.Threads, Untangle: s.Untangles()}), nil
}

func newHoldEndpoints(_ *layout.Warehouse, s Spec) (mapf.Solver, error) {
	return endpoint.Hold(s.limit()), nil
}

func newDummyPaths(_ *layout.Warehouse, s Spec) (mapf.Solver, error) {
	return endpoint.DummyPaths(s.limit()), nil
}
