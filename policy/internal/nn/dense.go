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

// affine is linear with a bias, which starts at zero.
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
	blocks := len(y) / d.out
	for b := 0; b < blocks; b += chunk {
		n := min(chunk, blocks-b)
		out := y[b*d.out : (b+n)*d.out]
		kernel.Mul(byChannel(out, d.out), weight.T(), byChannel(x[b*d.in:], d.in), d.out, n, d.in, kernel.Replace)
		if len(bias) > 0 {
			for i := range n {
				kernel.AddSplat(block(out, i, d.out), block(out, i, d.out), bias)
			}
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
			kernel.Mul(byChannel(dx[b*d.in:], d.in), weight, byChannel(dy[b*d.out:], d.out), d.in, n, d.out, mode)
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
