package bench

import (
	"fmt"
	"math"
	"math/rand/v2"

	gg "gorgonia.org/gorgonia"
	"gorgonia.org/tensor"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/policy"
)

// stockGradient returns a forward and backward pass of the encoder's blocks,
// built from Gorgonia's own ops. It has neither embedding nor decoder, so it
// does less than actorGradient. Its matrix products may spread over GOMAXPROCS threads.
func stockGradient(a policy.Architecture, robots int) (func() error, error) {
	s := stock{graph: gg.NewGraph(), rng: seed.New(0).Rand, dim: a.Dim, heads: a.Heads}
	h := s.variable(robots*a.PathLength, a.Dim)
	for range a.Layers {
		h = s.swap(s.block(h, robots, a.PathLength), robots, a.PathLength)
		h = s.swap(s.block(h, a.PathLength, robots), a.PathLength, robots)
	}
	loss := gg.Must(gg.Mean(gg.Must(gg.Square(h))))
	if _, err := gg.Grad(loss, s.variables...); err != nil {
		return nil, err
	}
	machine := gg.NewTapeMachine(s.graph)
	return func() error {
		machine.Reset()
		return machine.RunAll()
	}, nil
}

// stock builds blocks on matrices with a row for each token.
type stock struct {
	graph      *gg.ExprGraph
	rng        *rand.Rand
	dim, heads int
	variables  gg.Nodes
}

func (s *stock) variable(rows, cols int) *gg.Node {
	values := make([]float32, rows*cols)
	for i := range values {
		values[i] = (2*s.rng.Float32() - 1) / float32(math.Sqrt(float64(s.dim)))
	}
	value := tensor.New(tensor.WithShape(rows, cols), tensor.WithBacking(values))
	node := gg.NodeFromAny(s.graph, value, gg.WithName(fmt.Sprint("variable ", len(s.variables))))
	s.variables = append(s.variables, node)
	return node
}

func (s *stock) plusBias(x *gg.Node) *gg.Node {
	return gg.Must(gg.BroadcastAdd(x, s.variable(1, x.Shape()[1]), nil, []byte{0}))
}

func (s *stock) affine(x *gg.Node, width int) *gg.Node {
	return s.plusBias(gg.Must(gg.Mul(x, s.variable(x.Shape()[1], width))))
}

func reshape(x *gg.Node, shape ...int) *gg.Node { return gg.Must(gg.Reshape(x, shape)) }

func (s *stock) norm(x *gg.Node) *gg.Node {
	mean := func(x *gg.Node) *gg.Node { return reshape(gg.Must(gg.Mean(x, 1)), x.Shape()[0], 1) }
	centred := gg.Must(gg.BroadcastSub(x, mean(x), nil, []byte{1}))
	variance := gg.Must(gg.Add(mean(gg.Must(gg.Square(centred))), gg.NewConstant(float32(1e-5))))
	unit := gg.Must(gg.BroadcastHadamardDiv(centred, gg.Must(gg.Sqrt(variance)), nil, []byte{1}))
	return s.plusBias(gg.Must(gg.BroadcastHadamardProd(unit, s.variable(1, s.dim), nil, []byte{0})))
}

// block is attention within groups of consecutive tokens, and then feed-forward.
func (s *stock) block(x *gg.Node, groups, length int) *gg.Node {
	width := s.dim / s.heads
	x = s.norm(x)
	byHead := func() *gg.Node {
		split := reshape(s.affine(x, s.dim), groups, length, s.heads, width)
		return reshape(gg.Must(gg.Transpose(split, 0, 2, 1, 3)), groups*s.heads, length, width)
	}
	q := gg.Must(gg.Mul(byHead(), gg.NewConstant(float32(1/math.Sqrt(float64(width))))))
	scores := gg.Must(gg.BatchedMatMul(q, gg.Must(gg.Transpose(byHead(), 0, 2, 1))))
	mixed := gg.Must(gg.BatchedMatMul(gg.Must(gg.SoftMax(scores)), byHead()))
	mixed = gg.Must(gg.Transpose(reshape(mixed, groups, s.heads, length, width), 0, 2, 1, 3))
	x = s.norm(gg.Must(gg.Add(x, s.affine(reshape(mixed, groups*length, s.dim), s.dim))))
	return gg.Must(gg.Add(x, s.affine(gg.Must(gg.Rectify(s.affine(x, 2*s.dim))), s.dim)))
}

// swap regroups tokens by robot into tokens by time index, or back.
func (s *stock) swap(x *gg.Node, groups, length int) *gg.Node {
	return reshape(gg.Must(gg.Transpose(reshape(x, groups, length, s.dim), 1, 0, 2)), groups*length, s.dim)
}
