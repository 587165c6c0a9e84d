package nn

import (
	"errors"
	"fmt"
	"slices"

	"github.com/rlrhpp/rlrhpp/policy/internal/kernel"
)

// Errors of a pass that meets NaN or an infinity.
var (
	errWeights  = errors.New("the policy has a weight that is not finite")
	errOutput   = errors.New("the policy's output is not finite")
	errGradient = errors.New("the policy's gradient is not finite")
)

// Forward returns the value of output, which lasts until the next pass.
func (n *Network) Forward(output *Node, in Input) ([]float32, error) {
	g, err := n.run(output, in, nil)
	if err != nil {
		return nil, err
	}
	if !n.Finite(g.value) {
		return nil, errOutput
	}
	return g.value, nil
}

// Gradient adds to grad the gradient of a loss with respect to the weights.
// Loss gets the value of output, and sets its own derivatives in dy, which is
// zero beforehand. After an error grad is unchanged.
func (n *Network) Gradient(output *Node, in Input, loss func(y, dy []float32), grad []float32) error {
	if len(grad) != n.size {
		return fmt.Errorf("the gradient has %d entries for %d weights", len(grad), n.size)
	}
	g, err := n.run(output, in, loss)
	if err != nil {
		return err
	}
	for _, node := range g.learned {
		if !n.Finite(n.grad[node.from:node.to]) {
			return errGradient
		}
	}
	for _, node := range g.learned {
		kernel.AddFloats(grad[node.from:node.to], n.grad[node.from:node.to])
	}
	return nil
}

// Finite reports whether x is free of NaN and infinities.
func (n *Network) Finite(x []float32) bool {
	// Zero times a number is zero only if the number is finite.
	sums := n.scratch.sums.zeroed(2)
	vecs := kernel.Vecs(x)
	if len(vecs) > 0 {
		zeros := kernel.VecMatrix(sums[1:], 0, 0)
		kernel.MulLanes(column(sums), zeros, column(vecs), 1, 1, len(vecs), kernel.Replace)
	}
	for _, v := range x[len(vecs)*lanes:] {
		sums[0][0] += 0 * v
	}
	return sums[0] == Vec{}
}

// run makes one pass, which is also a backward one unless loss is nil.
func (n *Network) run(output *Node, in Input, loss func(y, dy []float32)) (*graph, error) {
	if !n.Finite(n.weights) {
		return nil, errWeights
	}
	n.input = in
	defer func() { n.input = Input{} }()
	s := shape{output: output, robots: in.Robots, orders: len(in.Orders), backward: loss != nil}
	if n.readsMap {
		s.rows, s.cols = in.Rows, in.Cols
	}
	g, err := n.graph(s)
	if err != nil {
		return nil, fmt.Errorf("cannot build the policy's graph: %w", err)
	}
	g.loss = loss
	return g, g.program.run()
}

// A shape is all that the structure of a graph depends on.
type shape struct {
	output         *Node
	robots, orders int
	rows, cols     int // zero unless the network reads the map
	backward       bool
}

// A graph is a network, or a part of it, compiled for one shape.
type graph struct {
	shape
	program program
	value   []float32 // of the output
	learned []*Node   // whose weights the output depends on
	loss    func(y, dy []float32)
}

// keptGraphs bounds the memory of a worker that meets many shapes.
const keptGraphs = 12

// graph returns the graph of a shape, and moves it to the front of those that are kept.
func (n *Network) graph(s shape) (*graph, error) {
	i := slices.IndexFunc(n.graphs, func(g *graph) bool { return g.shape == s })
	if i < 0 {
		g, err := n.compile(s)
		if err != nil {
			return nil, err
		}
		i = min(len(n.graphs), keptGraphs-1)
		n.graphs = append(n.graphs[:i], g)
	}
	g := n.graphs[i]
	copy(n.graphs[1:], n.graphs[:i])
	n.graphs[0] = g
	return g, nil
}
