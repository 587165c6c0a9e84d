package nn

import "github.com/rlrhpp/rlrhpp/policy/internal/kernel"

// reluGain is about √6, with which initial weights keep the variance through a ReLU.
const reluGain = 2.4

// An mlp is dense maps with ReLU between them.
type mlp struct {
	maps     []dense
	hidden   []buffer // the output of each map but the last
	residual bool
}

func (n *Network) mlp(name string, x *Node, residual bool, maps ...dense) *Node {
	last := len(maps) - 1
	l := &mlp{maps: maps, hidden: make([]buffer, last), residual: residual}
	return n.add(name, l, maps[last].out, x)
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
