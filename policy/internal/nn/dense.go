package nn

import (
	"math"

	"github.com/rlrhpp/rlrhpp/policy/internal/kernel"
)

// dense is x·W + bias, with W stored as in × out. The bias may be empty.
type dense struct {
	in, out      int
	weight, bias param
}

// linear returns a dense map without bias, whose weights start within ±gain/√in.
func (n *Network) linear(in, out int, gain float64) dense {
	return dense{in: in, out: out, weight: n.param(in*out, uniform(gain/math.Sqrt(float64(in))))}
}

func (n *Network) affine(in, out int, gain float64) dense {
	d := n.linear(in, out, gain)
	d.bias = n.param(out, constant(0))
	return d
}

// chunk is the number of blocks that stay in the first-level cache between two kernels.
const chunk = 2

// forward sets y to the map of x, plus residual unless that is nil.
func (d dense) forward(p *pass, y, x, residual []Vec) {
	weight := kernel.View(d.weight.of(p.w), d.out, 1)
	bias := d.bias.of(p.w)
	for b, blocks := 0, len(y)/d.out; b < blocks; b += chunk {
		n := min(chunk, blocks-b)
		out := y[b*d.out : (b+n)*d.out]
		kernel.Mul(kernel.VecMatrix(out, 1, d.out), weight.T(), kernel.VecMatrix(x[b*d.in:], 1, d.in), d.out, n, d.in, kernel.Replace)
		for i := 0; i < n && len(bias) > 0; i++ {
			kernel.AddSplat(block(out, i, d.out), block(out, i, d.out), bias)
		}
		if residual != nil {
			kernel.Add(out, out, residual[b*d.out:])
		}
	}
}

// backward adds to the gradient of the weights, and gives that of x to dx unless it is nil.
func (d dense) backward(p *pass, dx []Vec, mode kernel.Mode, dy, x []Vec) {
	weight := kernel.View(d.weight.of(p.w), d.out, 1)
	blocks := len(dy) / d.out
	dBias := p.sums.zeroed(d.bias.to - d.bias.from)
	for b := 0; b < blocks; b += chunk {
		n := min(chunk, blocks-b)
		if dx != nil {
			kernel.Mul(kernel.VecMatrix(dx[b*d.in:], 1, d.in), weight, kernel.VecMatrix(dy[b*d.out:], 1, d.out), d.in, n, d.out, mode)
		}
		for i := b; i < b+n; i++ {
			kernel.Add(dBias, dBias, block(dy, i, d.out))
			d.learn(p, block(dy, i, d.out), block(x, i, d.in))
		}
	}
	kernel.SumLanes(d.bias.of(p.dw), dBias)
}

// learn adds one block's xᵀ·dy to the gradient of W.
func (d dense) learn(p *pass, dy, x []Vec) {
	dWeight := d.weight.of(p.dw)
	if d.out > 1 {
		p.spare.addOuter(kernel.View(dWeight, d.out, 1), x, dy)
		return
	}
	products := p.spare.memory.sized(d.in)
	kernel.MulLanes(column(products), column(x), column(dy), d.in, 1, 1, kernel.Replace)
	kernel.SumLanes(dWeight, products)
}

// An mlp is dense maps with ReLU between them.
type mlp struct {
	maps     []dense
	hidden   []buffer // the output of each map but the last
	residual bool
}

func (n *Network) mlp(name string, x *Node, residual bool, maps ...dense) *Node {
	return n.add(name, &mlp{maps, make([]buffer, len(maps)-1), residual}, maps[len(maps)-1].out, x)
}

// Linear returns x·W, with weights that start within ±gain/√(width of x).
func (n *Network) Linear(x *Node, width int, gain float64) *Node {
	return n.mlp("linear", x, false, n.linear(x.width, width, gain))
}

// FeedForward returns x + ReLU(x·W₁ + b₁)·W₂ + b₂, twice as wide inside as x.
func (n *Network) FeedForward(x *Node) *Node {
	return n.mlp("feed-forward", x, true, n.affine(x.width, 2*x.width, 1), n.affine(2*x.width, x.width, 1))
}

// ValueHead returns a perceptron of three layers with one output.
func (n *Network) ValueHead(x *Node) *Node {
	const reluGain = 2.4 // about √6, which keeps the variance through a ReLU
	d := x.width
	return n.mlp("value head", x, false, n.affine(d, d, reluGain), n.affine(d, d, reluGain), n.affine(d, 1, 0.1))
}

func (l *mlp) size(_ *Input, x int) int { return x / l.maps[0].in * l.maps[len(l.maps)-1].out }

// input returns the input of map i.
func (l *mlp) input(p *pass, i int) []Vec {
	if i == 0 {
		return p.x[0]
	}
	return l.hidden[i-1].sized(len(p.x[0]) / l.maps[0].in * l.maps[i].in)
}

func (l *mlp) forward(p *pass) {
	last := len(l.maps) - 1
	for i, d := range l.maps[:last] {
		hidden := l.input(p, i+1)
		d.forward(p, hidden, l.input(p, i), nil)
		kernel.KeepPositive(hidden, hidden)
	}
	var residual []Vec
	if l.residual {
		residual = p.x[0]
	}
	l.maps[last].forward(p, p.y, l.input(p, last), residual)
}

func (l *mlp) backward(p *pass) {
	dy := p.dy
	for i := len(l.maps) - 1; i > 0; i-- {
		hidden := l.input(p, i)
		dHidden := p.temp[i%2].sized(len(hidden))
		l.maps[i].backward(p, dHidden, kernel.Replace, dy, hidden)
		kernel.KeepPositive(dHidden, hidden)
		dy = dHidden
	}
	l.maps[0].backward(p, p.dx[0], kernel.Replace, dy, p.x[0])
	if l.residual {
		kernel.Add(p.dx[0], p.dx[0], p.dy)
	}
}
