package eval

import (
	"maps"
	"slices"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// solvers is the table of lifelong solvers.
var solvers = map[string]func(*layout.Warehouse, Spec) (mapf.Solver, error){
	"rl":             newBackbone,
	"rhpp":           newBackbone,
	"dq":             newBackbone,
	"shortest-first": newBackbone,
	"pbs":            newPBS,
	"cbs":            newCBS,
	"ecbs":           newECBS,
	"whca":           newWHCA,
	"lra":            newLRA,
	"pibt":           newPIBT,
	"wppl":           newWPPL,
	"hold-endpoints": newHoldEndpoints,
	"dummy-paths":    newDummyPaths,
}

// Solvers lists the names of the lifelong solvers.
func Solvers() []string { return slices.Sorted(maps.Keys(solvers)) }

// NewSolver returns the solver that a spec names, ready for one run.
func NewSolver(w *layout.Warehouse, spec Spec) (mapf.Solver, error) {
	if err := spec.Validate(); err != nil {
		return nil, err
	}
	solver, err := solvers[spec.Solver](w, spec)
	return withSwitch(solver, spec.SwitchAt), err
}
