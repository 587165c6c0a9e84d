package nn

import (
	"errors"
	"fmt"
	"slices"

	"gorgonia.org/gorgonia"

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
		kernel.MulLanes(column(sums), kernel.VecMatrix(sums[1:], 0, 0), column(vecs), 1, 1, len(vecs), kernel.Replace)
	}
	for _, v := range x[len(vecs)*lanes:] {
		sums[0][0] += 0 * v
	}
	return sums[0] == Vec{}
}

// column returns v as a matrix with one column of Vecs.
func column(v []Vec) kernel.Matrix { return kernel.VecMatrix(v, 1, 0) }

func (n *Network) run(output *Node, in Input, loss func(y, dy []float32)) (*graph, error) {
	if !n.Finite(n.weights) {
		return nil, errWeights
	}
	n.input = in
	defer func() { n.input = Input{} }()
	g, err := n.graph(shape{output, in.Robots, len(in.Orders), loss != nil})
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

// A compiler turns nodes into those of a Gorgonia graph.
type compiler struct {
	*Network
	*graph
	expression *gorgonia.ExprGraph
	made       map[*Node]*gorgonia.Node
	variables  gorgonia.Nodes // the weights of each learned node
}

func (n *Network) compile(s shape) (*graph, error) {
	if n.grad == nil {
		n.grad = make([]float32, n.size)
	}
	g := &graph{shape: s}
	c := compiler{Network: n, graph: g, expression: gorgonia.NewGraph(), made: map[*Node]*gorgonia.Node{}}
	output, err := c.node(s.output)
	if err != nil {
		return nil, err
	}
	g.value = floatsOf(output.Op().(*layerOp).result)
	wanted := gorgonia.Nodes{output}
	if s.backward {
		if wanted, err = c.differentiate(output); err != nil {
			return nil, err
		}
	}
	g.program = newProgram(c.expression, wanted)
	return g, nil
}

func (c *compiler) node(node *Node) (*gorgonia.Node, error) {
	if made, ok := c.made[node]; ok {
		return made, nil
	}
	var inputs gorgonia.Nodes
	for _, input := range node.inputs {
		made, err := c.node(input)
		if err != nil {
			return nil, err
		}
		inputs = append(inputs, made)
	}
	first := 0
	if len(inputs) > 0 {
		first = inputs[0].Shape().TotalSize() / lanes
	}
	name := fmt.Sprint(node.name, " ", len(c.made))
	o := newLayerOp(name, node.layer, pass{
		Input: &c.input, scratch: &c.scratch, dw: c.grad[node.from:node.to],
		x: make([][]Vec, len(inputs)), y: kernel.Make(node.layer.size(&c.input, first)),
	})
	if node.to > node.from {
		weights := gorgonia.NodeFromAny(c.expression, newTensor(c.weights[node.from:node.to]), gorgonia.WithName("weights of "+name))
		inputs, c.variables, c.learned = append(inputs, weights), append(c.variables, weights), append(c.learned, node)
	}
	made, err := gorgonia.ApplyOp(o, inputs...)
	c.made[node] = made
	return made, err
}

// differentiate has Gorgonia add the backward pass. It starts from an op that
// asks the caller's loss for its derivatives.
func (c *compiler) differentiate(output *gorgonia.Node) (gradients gorgonia.Nodes, err error) {
	n, g := c.Network, c.graph
	dy := kernel.Floats(kernel.Make(len(g.value) / lanes))
	seed, err := gorgonia.ApplyOp(&op{"loss", 1, newTensor(dy), func([]gorgonia.Value) error {
		if !n.Finite(g.value) {
			return errOutput
		}
		clear(dy)
		g.loss(g.value, dy)
		return nil
	}}, output)
	if err != nil {
		return nil, err
	}
	return gorgonia.Backpropagate(gorgonia.Nodes{output}, gorgonia.Nodes{seed}, c.variables)
}
