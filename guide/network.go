package guide

import (
	"slices"

	"gorgonia.org/gorgonia"
	"gorgonia.org/tensor"
)

// network is a small perceptron beside a linear shortcut:
//
//	y = x·Shortcut + tanh(x·In)·Out
//
// Its weights are those three matrices, in that order, row by row.
type network struct{ inputs, hidden, outputs int }

func (n network) size() int { return n.inputs*n.outputs + n.inputs*n.hidden + n.hidden*n.outputs }

// split returns the three matrices of some weights.
func (n network) split(weights []float32) (shortcut, in, out []float32) {
	shortcut, weights = weights[:n.inputs*n.outputs], weights[n.inputs*n.outputs:]
	return shortcut, weights[:n.inputs*n.hidden], weights[n.inputs*n.hidden:]
}

// apply returns a row of outputs for each row of features.
func (n network) apply(weights, features []float32) ([]float32, error) {
	rows := len(features) / n.inputs
	// Two more rows keep Gorgonia from taking a single row, or none, for a vector.
	padded := slices.Concat(features, make([]float32, 2*n.inputs))
	graph := gorgonia.NewGraph()
	matrix := func(name string, values []float32, cols int) *gorgonia.Node {
		value := tensor.New(tensor.WithShape(len(values)/cols, cols), tensor.WithBacking(slices.Clone(values)))
		return gorgonia.NodeFromAny(graph, value, gorgonia.WithName(name))
	}
	shortcut, in, out := n.split(weights)
	x := matrix("x", padded, n.inputs)
	linear := gorgonia.Must(gorgonia.Mul(x, matrix("shortcut", shortcut, n.outputs)))
	hidden := gorgonia.Must(gorgonia.Tanh(gorgonia.Must(gorgonia.Mul(x, matrix("in", in, n.hidden)))))
	y := gorgonia.Must(gorgonia.Add(linear, gorgonia.Must(gorgonia.Mul(hidden, matrix("out", out, n.outputs)))))

	machine := gorgonia.NewTapeMachine(graph)
	defer machine.Close()
	if err := machine.RunAll(); err != nil {
		return nil, err
	}
	return slices.Clone(y.Value().Data().([]float32)[:rows*n.outputs]), nil
}
