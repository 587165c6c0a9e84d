// Package nn has the policy's layers, as fused Gorgonia ops over vector kernels.
//
// A tensor is a run of blocks. A block holds one Vec for each channel, and its
// 16 lanes are 16 robots, or 16 successive choices of an order. With B blocks
// to a fleet, robot i at time index t is lane i%16 of block t×B + i/16, so time
// index 0 is a prefix of the whole. Lanes beyond the fleet hold finite numbers
// that nothing reads, and their gradient is zero.
//
// Buffers are reused, but a pass reads nothing that an earlier one left in them.
package nn

import (
	"math/rand/v2"

	"github.com/rlrhpp/rlrhpp/policy/internal/kernel"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// Vec holds one channel of a block.
type Vec = kernel.Vec

const lanes = kernel.Lanes

// Input is what a pass reads besides the weights. The caller has checked it.
type Input struct {
	*rhpp.Observation
	Orders []rhpp.Order // read by Glimpse and Pointer, written by Sampler
	Rand   *rand.Rand   // for Sampler
}

// blocks returns the number of blocks that hold the fleet.
func (in *Input) blocks() int { return (in.Robots + lanes - 1) / lanes }

// robot returns the robot in a lane of a block. Spare lanes repeat the last.
func (in *Input) robot(block, lane int) int { return min(block*lanes+lane, in.Robots-1) }

// A layer is the arithmetic of one op.
type layer interface {
	// size returns the Vecs in the output, given those in the first input.
	size(in *Input, x int) int
	// forward fills p.y.
	forward(p *pass)
	// backward follows forward. It fills p.dx, and adds to p.dw.
	backward(p *pass)
}

// A pass has a layer's operands, and the loss's gradient with respect to each.
type pass struct {
	*Input
	*scratch
	w, dw []float32
	x, dx [][]Vec
	y, dy []Vec
}

// scratch is memory that all layers share, as none needs it beyond one call.
type scratch struct {
	temp  [3]buffer
	sums  buffer // lanes that are yet to be added up
	spare table  // for addOuter
	head  head
}

// A buffer is memory that grows to the largest size asked of it.
type buffer struct{ vecs []Vec }

// sized returns n Vecs. They keep their content as long as n does not grow.
func (b *buffer) sized(n int) []Vec {
	if n > len(b.vecs) {
		b.vecs = kernel.Make(n)
	}
	return b.vecs[:n:n]
}

func (b *buffer) zeroed(n int) []Vec {
	v := b.sized(n)
	clear(v)
	return v
}

// splat returns a Vec for each of x, with that number in every lane.
func (b *buffer) splat(x []float32) []Vec {
	v := b.zeroed(len(x))
	kernel.AddSplat(v, v, x)
	return v
}

// block returns block i of a tensor with width channels.
func block(x []Vec, i, width int) []Vec { return x[i*width : (i+1)*width : (i+1)*width] }

// A Node is a layer in a network, and stands for its output.
type Node struct {
	name     string
	layer    layer
	width    int // channels in a block
	inputs   []*Node
	from, to int // its share of the weights
}

// A Network is a set of layers whose weights lie end to end in one slice, in
// the order in which they were added. One goroutine uses it at a time.
type Network struct {
	params  []initialiser
	size    int // of the weights
	claimed int // of those, by nodes

	weights, grad []float32
	input         Input
	scratch       scratch
	graphs        []*graph // the most recently used first
}

// Size returns the number of weights.
func (n *Network) Size() int { return n.size }

// Bind sets the weights, which the network only reads. They may change between
// passes, but Bind must come once, after the last layer and before any pass.
func (n *Network) Bind(weights []float32) { n.weights = weights[:n.size] }

// Initial returns weights to start training from.
func (n *Network) Initial(rng *rand.Rand) []float32 {
	weights := make([]float32, 0, n.size)
	for _, p := range n.params {
		for i := range p.size {
			weights = append(weights, p.value(rng, i))
		}
	}
	return weights
}

// add makes the node of a layer, which owns the params made since the last one.
func (n *Network) add(name string, l layer, width int, inputs ...*Node) *Node {
	node := &Node{name, l, width, inputs, n.claimed, n.size}
	n.claimed = n.size
	return node
}

// A param is a part of one layer's weights. The zero param is empty.
type param struct{ from, to int }

func (p param) of(w []float32) []float32 { return w[p.from:p.to:p.to] }

type initialiser struct {
	size  int
	value func(rng *rand.Rand, index int) float32
}

func (n *Network) param(size int, value func(*rand.Rand, int) float32) param {
	from := n.size - n.claimed
	n.params, n.size = append(n.params, initialiser{size, value}), n.size+size
	return param{from, from + size}
}

func constant(c float32) func(*rand.Rand, int) float32 {
	return func(*rand.Rand, int) float32 { return c }
}

func uniform(bound float64) func(*rand.Rand, int) float32 {
	return func(rng *rand.Rand, _ int) float32 { return float32((rng.Float64() - 0.5) * 2 * bound) }
}
