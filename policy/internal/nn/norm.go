package nn

import "github.com/rlrhpp/rlrhpp/policy/internal/kernel"

type norm struct {
	width        int
	gain, bias   param
	unit, scales buffer // what kernel.Norm leaves for the backward pass
}

// Norm returns the layer normalisation of x (Eq. 4 and 9).
func (n *Network) Norm(x *Node) *Node {
	l := &norm{width: x.width, gain: n.param(x.width, constant(1)), bias: n.param(x.width, constant(0))}
	return n.add("norm", l, x.width, x)
}

func (l *norm) size(_ *Input, x int) int { return x }

func (l *norm) forward(p *pass) {
	d := l.width
	unit, scales := l.unit.sized(len(p.y)), l.scales.sized(len(p.y)/d)
	gain, bias := l.gain.of(p.w), l.bias.of(p.w)
	for b := range scales {
		kernel.Norm(block(p.y, b, d), block(unit, b, d), block(p.x[0], b, d), gain, bias, &scales[b])
	}
}

func (l *norm) backward(p *pass) {
	d := l.width
	unit, scales := l.unit.sized(len(p.y)), l.scales.sized(len(p.y)/d)
	dGain, dBias := p.temp[0].zeroed(d), p.temp[1].zeroed(d)
	for b := range scales {
		dy := block(p.dy, b, d)
		kernel.NormGrad(block(p.dx[0], b, d), dGain, dy, block(unit, b, d), l.gain.of(p.w), &scales[b])
		kernel.Add(dBias, dBias, dy)
	}
	kernel.SumLanes(l.gain.of(p.dw), dGain)
	kernel.SumLanes(l.bias.of(p.dw), dBias)
}
