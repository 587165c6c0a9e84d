package guide

import (
	"context"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// None is the name of no guide: every step costs 1.
const None = "none"

// The names of the methods that make a guide.
const (
	MethodLanes   = "lanes"
	MethodFlow    = "flow"
	MethodLearned = "learned"
)

// Methods lists the names of the methods.
func Methods() []string { return []string{MethodLanes, MethodFlow, MethodLearned} }

// Recipe says how to make a guide.
type Recipe struct {
	Method  string
	Model   *Model // for MethodLearned; nil is the shipped one
	Threads int    // 0 means one for each core; the guide is the same
}

// Make returns the costs of a demand's guide, and the flows behind them. Lanes have none.
func (r Recipe) Make(ctx context.Context, demand Demand) (mapf.Costs, *Flows, error) {
	if err := bad.Choice("guide method", r.Method, Methods()...); err != nil {
		return mapf.Costs{}, nil, err
	}
	if r.Method == MethodLanes {
		return Lanes(demand.Grid, demand.Robots), nil, nil
	}
	flows, err := Assign(ctx, demand, r.Threads)
	if err != nil {
		return mapf.Costs{}, nil, err
	}
	if r.Method == MethodFlow {
		return flows.Costs(), flows, nil
	}
	model := r.Model
	if model == nil {
		model = ShippedFor(demand.Turning)
	}
	costs, err := model.Costs(flows.Survey())
	return costs, flows, err
}
