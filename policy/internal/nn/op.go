package nn

import (
	"fmt"
	"hash"
	"hash/fnv"
	"io"
	"slices"

	"github.com/chewxy/hm"
	"gorgonia.org/gorgonia"
	"gorgonia.org/tensor"

	"github.com/rlrhpp/rlrhpp/policy/internal/kernel"
)

// An op is a Gorgonia op from flat float32 tensors to one that the op owns.
type op struct {
	name   string // unique in its graph, as Gorgonia merges nodes that hash alike
	arity  int
	result *tensor.Dense
	do     func(inputs []gorgonia.Value) error // fills result
}

func newTensor(data []float32) *tensor.Dense {
	return tensor.New(tensor.WithShape(len(data)), tensor.WithBacking(data))
}

func floatsOf(v gorgonia.Value) []float32 { return v.(*tensor.Dense).Float32s() }

func (o *op) output() *tensor.Dense { return o.result }

func (o *op) Arity() int            { return o.arity }
func (o *op) ReturnsPtr() bool      { return false }
func (o *op) CallsExtern() bool     { return false }
func (o *op) OverwritesInput() int  { return -1 }
func (o *op) String() string        { return o.name }
func (o *op) WriteHash(h hash.Hash) { _, _ = io.WriteString(h, o.name) }

func (o *op) Hashcode() uint32 {
	h := fnv.New32a()
	o.WriteHash(h)
	return h.Sum32()
}

func (o *op) Type() hm.Type {
	vector := gorgonia.TensorType{Dims: 1, Of: tensor.Float32}
	return hm.NewFnType(slices.Repeat([]hm.Type{vector}, o.arity+1)...)
}

func (o *op) InferShape(...gorgonia.DimSizer) (tensor.Shape, error) {
	return o.result.Shape().Clone(), nil
}

func (o *op) Do(inputs ...gorgonia.Value) (gorgonia.Value, error) {
	return o.result, o.do(inputs)
}

// DiffWRT and SymDiff tell Gorgonia that no gradient flows through a plain op.
func (o *op) DiffWRT(inputs int) []bool { return make([]bool, inputs) }

func (o *op) SymDiff(inputs gorgonia.Nodes, _, _ *gorgonia.Node) (gorgonia.Nodes, error) {
	return make(gorgonia.Nodes, len(inputs)), nil
}

// A layerOp is a layer as a differentiable op. Its inputs are the layer's, and
// then the layer's weights if it has any.
type layerOp struct {
	op
	layer layer
	pass  pass
}

func newLayerOp(name string, l layer, p pass) *layerOp {
	o := &layerOp{layer: l, pass: p}
	o.op = op{name: name, arity: len(p.x), result: newTensor(kernel.Floats(p.y)), do: o.forward}
	if len(p.dw) > 0 {
		o.arity++ // for the weights
	}
	return o
}

func (o *layerOp) forward(inputs []gorgonia.Value) error {
	for i, input := range inputs {
		if i < len(o.pass.x) {
			o.pass.x[i] = kernel.Vecs(floatsOf(input))
		} else {
			o.pass.w = floatsOf(input)
		}
	}
	o.layer.forward(&o.pass)
	return nil
}

func (o *layerOp) backward(inputs []gorgonia.Value) error {
	o.pass.dy = kernel.Vecs(floatsOf(inputs[1]))
	clear(o.pass.dw)
	o.layer.backward(&o.pass)
	return nil
}

func (o *layerOp) DiffWRT(inputs int) []bool { return slices.Repeat([]bool{true}, inputs) }

// SymDiff returns the gradient with respect to each input. An op has a single
// result, so the first of these nodes computes them all and the others wait for it.
func (o *layerOp) SymDiff(inputs gorgonia.Nodes, output, grad *gorgonia.Node) (gorgonia.Nodes, error) {
	var nodes gorgonia.Nodes
	for i, input := range inputs {
		result := o.pass.dw
		if i < len(o.pass.x) {
			dx := kernel.Make(vecsIn(input))
			o.pass.dx = append(o.pass.dx, dx)
			result = kernel.Floats(dx)
		}
		gradient := &op{name: fmt.Sprintf("gradient %d of %s", i, o.name), result: newTensor(result)}
		var needs gorgonia.Nodes
		if i == 0 {
			gradient.do = o.backward
			needs = gorgonia.Nodes{output, grad}
		} else {
			gradient.do = func([]gorgonia.Value) error { return nil }
			needs = gorgonia.Nodes{nodes[0]}
		}
		gradient.arity = len(needs)
		node, err := gorgonia.ApplyOp(gradient, needs...)
		if err != nil {
			return nil, err
		}
		nodes = append(nodes, node)
	}
	return nodes, nil
}

// vecsIn returns the number of Vecs in a node's value.
func vecsIn(n *gorgonia.Node) int { return n.Shape().TotalSize() / lanes }
