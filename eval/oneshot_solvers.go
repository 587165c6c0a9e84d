package eval

import (
	"cmp"
	"maps"
	"slices"

	"github.com/rlrhpp/rlrhpp/baseline/oneshot"
)

// oneShotSolver is an entry of the table of one-shot solvers.
type oneShotSolver struct {
	windowed bool // it runs once for each window
	build    func(s OneShot, window int) oneshot.Solver
}

var oneShotSolvers = map[string]oneShotSolver{
	"cbs":    {build: func(OneShot, int) oneshot.Solver { return oneshot.CBS(1) }},
	"ecbs":   {build: func(s OneShot, _ int) oneshot.Solver { return oneshot.CBS(s.Suboptimality) }},
	"pbs":    {build: func(OneShot, int) oneshot.Solver { return oneshot.PBS() }},
	"lacam":  {build: func(OneShot, int) oneshot.Solver { return oneshot.LaCAM() }},
	"lra":    {build: func(s OneShot, _ int) oneshot.Solver { return oneshot.LRA(s.Cycles) }},
	"hca":    {build: func(OneShot, int) oneshot.Solver { return oneshot.HCA() }},
	"hca-pr": {build: func(OneShot, int) oneshot.Solver { return oneshot.HCALongestFirst() }},
	"whca": {windowed: true, build: func(s OneShot, window int) oneshot.Solver {
		return oneshot.WHCA(window, cmp.Or(s.Period, (window+1)/2), s.Cycles)
	}},
	"co-whca":   conflictOriented(oneshot.CO{}),
	"co-whca-p": conflictOriented(oneshot.CO{Prioritized: true}),
	"co-hca":    conflictOriented(oneshot.CO{Offline: true}),
	"co-hca-p":  conflictOriented(oneshot.CO{Offline: true, Prioritized: true}),
}

func conflictOriented(variant oneshot.CO) oneShotSolver {
	return oneShotSolver{windowed: true, build: func(s OneShot, window int) oneshot.Solver {
		settings := variant
		settings.Window, settings.Cycles = window, s.Cycles
		return oneshot.ConflictOriented(settings)
	}}
}

// OneShotSolvers lists the names of the one-shot solvers.
func OneShotSolvers() []string { return slices.Sorted(maps.Keys(oneShotSolvers)) }
