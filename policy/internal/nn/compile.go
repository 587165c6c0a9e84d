package nn

import (
	"fmt"

	"gorgonia.org/gorgonia"

	"github.com/rlrhpp/rlrhpp/policy/internal/kernel"
)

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
		wanted, err = c.differentiate(output)
		if err != nil {
			return nil, err
		}
	}
	g.program = newProgram(c.expression, wanted)
	return g, nil
}

// node adds a node to the Gorgonia graph, once, after its inputs.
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
	inputSize := 0
	if len(inputs) > 0 {
		inputSize = vecsIn(inputs[0])
	}
	name := fmt.Sprint(node.name, " ", len(c.made))
	o := newLayerOp(name, node.layer, pass{
		Input: &c.input, scratch: &c.scratch, dw: c.grad[node.from:node.to],
		x: make([][]Vec, len(inputs)), y: kernel.Make(node.layer.size(&c.input, inputSize)),
	})
	if node.to > node.from {
		values := newTensor(c.weights[node.from:node.to])
		weights := gorgonia.NodeFromAny(c.expression, values, gorgonia.WithName("weights of "+name))
		inputs = append(inputs, weights)
		c.variables = append(c.variables, weights)
		c.learned = append(c.learned, node)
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
	askLoss := func([]gorgonia.Value) error {
		if !n.Finite(g.value) {
			return errOutput
		}
		clear(dy)
		g.loss(g.value, dy)
		return nil
	}
	seed, err := gorgonia.ApplyOp(&op{name: "loss", arity: 1, result: newTensor(dy), do: askLoss}, output)
	if err != nil {
		return nil, err
	}
	return gorgonia.Backpropagate(gorgonia.Nodes{output}, gorgonia.Nodes{seed}, c.variables)
}
