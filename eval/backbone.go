package eval

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// NewOrderer returns the orderer of a solver that runs on the RH-PP backbone.
// The policy is ignored unless the solver reads one.
func NewOrderer(w *layout.Warehouse, solver, policy string) (rhpp.Orderer, error) {
	row := DescribeSolver(solver)
	if !row.OnBackbone() {
		orderers := SolversWhere(SolverInfo.OnBackbone)
		slices.Sort(orderers)
		return nil, bad.Choice("orderer", solver, orderers...)
	}
	return row.orderer(w, policy)
}

// rule is the table's constructor for an orderer that needs neither the warehouse nor a policy.
func rule(newOrderer func() rhpp.Orderer) func(*layout.Warehouse, string) (rhpp.Orderer, error) {
	return func(*layout.Warehouse, string) (rhpp.Orderer, error) { return newOrderer(), nil }
}

// learned is the table's constructor for the orderer that samples a policy.
func learned(w *layout.Warehouse, policy string) (rhpp.Orderer, error) {
	actor, err := loadActor(w, policy)
	if err != nil {
		return nil, err
	}
	return actor.NewWorker(), nil
}

func newBackbone(w *layout.Warehouse, spec Spec) (*rhpp.Solver, error) {
	orderer, err := NewOrderer(w, spec.Solver, spec.policyName(w))
	if err != nil {
		return nil, err
	}
	planner, err := rhpp.NewPlanner(spec.Options, spec.Threads)
	if err != nil {
		return nil, err
	}
	return &rhpp.Solver{Planner: planner, Orderer: orderer, K: spec.Orders, Limit: spec.limit()}, nil
}
