package eval

import (
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// NewOrderer returns the orderer of a solver that runs on the RH-PP backbone. Only rl reads the policy.
func NewOrderer(w *layout.Warehouse, solver, policy string) (rhpp.Orderer, error) {
	switch solver {
	case "rl":
		actor, err := loadActor(w, policy)
		if err != nil {
			return nil, err
		}
		return actor.NewWorker(), nil
	case "rhpp":
		return rhpp.Random(), nil
	case "dq":
		return rhpp.LongestFirst(), nil
	case "shortest-first":
		return rhpp.ShortestFirst(), nil
	}
	return nil, bad.Choice("orderer", solver, "dq", "rhpp", "rl", "shortest-first")
}

func newBackbone(w *layout.Warehouse, spec Spec) (mapf.Solver, error) {
	orderer, err := NewOrderer(w, spec.Solver, spec.Policy)
	if err != nil {
		return nil, err
	}
	planner, err := rhpp.NewPlanner(spec.Options, spec.Threads)
	return &rhpp.Solver{Planner: planner, Orderer: orderer, K: spec.Orders, Limit: spec.limit()}, err
}
