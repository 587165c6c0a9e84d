package nn

import "math/rand/v2"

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
	// readsMap is set if it has a Volume, whose size depends on the map's.
	readsMap bool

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
	node := &Node{name: name, layer: l, width: width, inputs: inputs, from: n.claimed, to: n.size}
	n.claimed = n.size
	return node
}

// A param is a part of one layer's weights. The zero param is empty.
type param struct{ from, to int }

func (p param) of(w []float32) []float32 { return w[p.from:p.to:p.to] }

// An initialiser gives the first value of each weight of a param.
type initialiser struct {
	size  int
	value func(rng *rand.Rand, index int) float32
}

// param reserves weights for the layer that is added next.
func (n *Network) param(size int, value func(*rand.Rand, int) float32) param {
	from := n.size - n.claimed
	n.params = append(n.params, initialiser{size, value})
	n.size += size
	return param{from, from + size}
}

func constant(c float32) func(*rand.Rand, int) float32 {
	return func(*rand.Rand, int) float32 { return c }
}

func uniform(bound float64) func(*rand.Rand, int) float32 {
	return func(rng *rand.Rand, _ int) float32 { return float32((rng.Float64() - 0.5) * 2 * bound) }
}
