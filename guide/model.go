package guide

import (
	"math"
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// A Model turns flows into costs, on any map and for any fleet. Its networks say by what
// factor each number of the hand rule is to change. Any number of goroutines may share one.
type Model struct{ weights []float32 }

var (
	moveNetwork  = network{inputs: moveFeatures, hidden: 4, outputs: 1}  // the move's cost
	cellNetwork  = network{inputs: cellFeatures, hidden: 3, outputs: 2}  // the costs of a wait and of a meeting
	floorNetwork = network{inputs: floorFeatures, hidden: 2, outputs: 2} // the two discounts

	// networks is the order of the weights.
	networks = []network{moveNetwork, cellNetwork, floorNetwork}
)

// UntrainedModel returns a model that gives the hand rule's costs. The seed fixes its hidden units.
func UntrainedModel(modelSeed uint64) *Model {
	rng := seed.New(modelSeed)
	m := new(Model)
	for _, n := range networks {
		weights := make([]float32, n.size())
		_, in, _ := n.split(weights)
		for i := range in {
			in[i] = float32(rng.NormFloat64() * 0.5)
		}
		m.weights = append(m.weights, weights...)
	}
	return m
}

// NewModel returns the model of some weights, which it copies.
func NewModel(weights []float32) (*Model, error) {
	size := 0
	for _, n := range networks {
		size += n.size()
	}
	if len(weights) != size {
		return nil, bad.Input("a guide model has %d weights, not %d", size, len(weights))
	}
	for i, weight := range weights {
		if x := float64(weight); math.IsNaN(x) || math.IsInf(x, 0) {
			return nil, bad.Input("weight %d of the guide model is %v", i, weight)
		}
	}
	return &Model{slices.Clone(weights)}, nil
}

// Weights returns a copy of the weights.
func (m *Model) Weights() []float32 { return slices.Clone(m.weights) }

// Costs returns the model's costs for a survey: the guide "learned".
func (m *Model) Costs(s *Survey) (mapf.Costs, error) {
	var outputs [3][]float32
	weights := m.weights
	for i, features := range [][]float32{s.moves, s.cells, s.floor} {
		n := networks[i]
		output, err := n.apply(weights[:n.size()], features)
		if err != nil {
			return mapf.Costs{}, err
		}
		outputs[i], weights = output, weights[n.size():]
	}
	moves, cells, floor := outputs[0], outputs[1], outputs[2]

	g, costs := s.flows.Grid, s.hand
	costs.Moves, costs.Meetings = slices.Clone(costs.Moves), slices.Clone(costs.Meetings)
	for _, c := range g.Cells() {
		scale(&costs.Moves[c][mapf.Wait], cells[0])
		scale(&costs.Meetings[c], cells[1])
		cells = cells[2:]
		for _, to := range g.Next(c) {
			scale(&costs.Moves[c][g.Direction(c, to)], moves[0])
			moves = moves[1:]
		}
	}
	costs.Discount = shift(costs.Discount, floor[0])
	costs.MeetingDiscount = shift(costs.MeetingDiscount, floor[1])
	return costs, nil
}

// scale multiplies a cost by e to the power of an output.
func scale(cost *float32, output float32) {
	*cost = allowed(*cost * float32(math.Exp(float64(output))))
}

// shift moves a discount by a fiftieth of an output.
func shift(discount float64, output float32) float64 {
	return min(max(discount+float64(output)/50, 0.5), 1)
}
