package nn

import (
	"fmt"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/policy/internal/reference"
	"github.com/rlrhpp/rlrhpp/policy/internal/synthetic"
)

const (
	testWidth, testHeads = 8, 2
	testRows, testCols   = 4, 19
)

// A layerCase builds the same layer in a network and in the reference, on top
// of x, an embedding of cells. The gradient of that embedding checks the
// layer's gradient with respect to its input.
type layerCase struct {
	steps int
	build func(n *Network, x *Node) *Node
	want  func(w *reference.Weights, x reference.Tokens, in Input) reference.Tokens
}

// alone is a group of one token, which is in the first lane of a block.
func alone(v reference.Vector) []reference.Vector { return []reference.Vector{v} }

func scalars(v reference.Vector) []reference.Vector {
	return reference.Map(v, func(x float64) reference.Vector { return reference.Vector{x} })
}

var layerCases = map[string]layerCase{
	"cell embedding": {3,
		func(_ *Network, x *Node) *Node { return x },
		func(_ *reference.Weights, x reference.Tokens, _ Input) reference.Tokens { return x },
	},
	"feature embedding": {1,
		func(n *Network, _ *Node) *Node { return n.FeatureEmbedding(5, 2, 3, testWidth) },
		func(w *reference.Weights, _ reference.Tokens, in Input) reference.Tokens {
			return w.FeatureEmbedding(in.Observation, 5, 2, 3, testWidth)
		},
	},
	"norm": {2, (*Network).Norm,
		func(w *reference.Weights, x reference.Tokens, _ Input) reference.Tokens { return w.Norm(x) },
	},
	"feed-forward": {2, (*Network).FeedForward,
		func(w *reference.Weights, x reference.Tokens, _ Input) reference.Tokens { return w.FeedForward(x) },
	},
	"temporal": {3,
		func(n *Network, x *Node) *Node { return n.Temporal(x, testHeads, false) },
		func(w *reference.Weights, x reference.Tokens, _ Input) reference.Tokens {
			return w.Temporal(x, testHeads)
		},
	},
	"temporal, first only": {3,
		func(n *Network, x *Node) *Node { return n.Temporal(x, testHeads, true) },
		func(w *reference.Weights, x reference.Tokens, _ Input) reference.Tokens {
			return w.Temporal(x, testHeads)[:1]
		},
	},
	"spatial": {2,
		func(n *Network, x *Node) *Node { return n.Spatial(x, testHeads) },
		func(w *reference.Weights, x reference.Tokens, _ Input) reference.Tokens {
			return w.Spatial(x, testHeads)
		},
	},
	"local": {2,
		func(n *Network, x *Node) *Node { return n.Local(x, testHeads, 12) },
		func(w *reference.Weights, x reference.Tokens, in Input) reference.Tokens {
			return w.Local(x, in.Observation, testHeads, 12)
		},
	},
	"convolution": {2,
		func(n *Network, x *Node) *Node { return n.AlongPaths(n.Convolution(n.Deposit(x, 2, nil), 0)) },
		func(w *reference.Weights, x reference.Tokens, in Input) reference.Tokens {
			volume := reference.NewVolume(in.Observation, 2, testWidth)
			volume.Deposit(x, in.Observation)
			return w.Convolution(volume).AlongPaths(in.Observation, 2)
		},
	},
	"pool": {1,
		func(n *Network, x *Node) *Node { return n.Pool(x, testHeads) },
		func(w *reference.Weights, x reference.Tokens, _ Input) reference.Tokens {
			return reference.Tokens{alone(w.Pool(x[0], testHeads))}
		},
	},
	"value head": {1, (*Network).ValueHead,
		func(w *reference.Weights, x reference.Tokens, _ Input) reference.Tokens {
			return x.Map(w.ValueHead(testWidth))
		},
	},
	"queries": {1, (*Network).Queries,
		func(w *reference.Weights, x reference.Tokens, in Input) reference.Tokens {
			queries := w.Queries(x[0])
			return reference.Tokens{queries[:in.Robots], queries[in.Robots:]}
		},
	},
	"shortcut": {1,
		func(n *Network, x *Node) *Node { return n.Shortcut(x, 5) },
		func(w *reference.Weights, x reference.Tokens, in Input) reference.Tokens {
			return reference.Tokens{scalars(w.Shortcut(x[0], in.Observation, 5))}
		},
	},
	"glimpse": {1,
		func(n *Network, x *Node) *Node {
			return n.Glimpse(n.Queries(x), n.Linear(x, 2*testWidth, 2), testHeads)
		},
		func(w *reference.Weights, x reference.Tokens, in Input) reference.Tokens {
			queries, kv := w.Queries(x[0]), reference.Map(x[0], w.Linear(testWidth, 2*testWidth))
			return reference.Map(in.Orders, func(order []int32) []reference.Vector {
				return reference.Glimpses(queries, kv, order, testHeads)
			})
		},
	},
	"pointer": {1,
		func(n *Network, x *Node) *Node { return n.Pointer(x, n.Linear(x, testWidth, 1), n.Linear(x, 1, 1)) },
		func(w *reference.Weights, x reference.Tokens, in Input) reference.Tokens {
			keys := reference.Map(x[0], w.Linear(testWidth, testWidth))
			scores := reference.Map(x[0], w.Linear(testWidth, 1))
			logProb, entropy := reference.Pointer(x[0], keys, slices.Concat(scores...), in.Orders[0])
			return reference.Tokens{scalars(logProb), scalars(entropy)}
		},
	},
}

// places returns where a tensor keeps each number of tokens. Each group of tokens starts a new block.
func places(tokens reference.Tokens) (indices []int) {
	start := 0
	for _, group := range tokens {
		width := len(group[0])
		for i := range group {
			for c := range width {
				indices = append(indices, start+(i/lanes*width+c)*lanes+i%lanes)
			}
		}
		start += (len(group) + lanes - 1) / lanes * width * lanes
	}
	return indices
}

func (c layerCase) check(robots int) error {
	rng := seed.New(uint64(robots)).Rand
	n := new(Network)
	output := c.build(n, n.CellEmbedding(testRows*testCols, c.steps, testWidth))
	weights := n.Initial(rng)
	reference.Perturb(rng, weights, 0.3)
	n.Bind(weights)
	in := Input{
		Observation: synthetic.Observation(rng, robots, 3, testRows, testCols),
		Orders:      synthetic.Orders(rng, 1, robots),
	}
	want := func(w *reference.Weights) reference.Tokens {
		return c.want(w, w.CellEmbedding(in.Observation, c.steps, testWidth), in)
	}

	wide := reference.Weights(reference.Widen(weights))
	indices := places(want(&wide))
	outputs, dOutputs := make([]float32, len(indices)), synthetic.Floats(rng, len(indices))
	grad := make([]float32, len(weights))
	err := n.Gradient(output, in, func(y, dy []float32) {
		for i, place := range indices {
			outputs[i], dy[place] = y[place], dOutputs[i]
		}
	}, grad)
	if err != nil {
		return err
	}
	flat := reference.Function(func(w *reference.Weights) reference.Vector {
		return slices.Concat(slices.Concat(want(w)...)...)
	})
	return flat.Check(rng, weights, outputs, dOutputs, grad, 150)
}

func TestEveryLayerMatchesReference(t *testing.T) {
	for name, c := range layerCases {
		for _, robots := range []int{2, 35} {
			t.Run(fmt.Sprintf("%s/%d robots", name, robots), func(t *testing.T) {
				if err := c.check(robots); err != nil {
					t.Error(err)
				}
			})
		}
	}
}
