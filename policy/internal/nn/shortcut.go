package nn

import "github.com/rlrhpp/rlrhpp/policy/internal/kernel"

// featureGain multiplies the features in the shortcut. A sharp order needs
// scores that differ by ten or more, and Adam moves a weight only by about the
// learning rate in a step.
const featureGain = 10

type shortcut struct {
	embedding, direct dense
	features          features
}

// Shortcut returns a score for each robot that starts at zero, and is linear
// in its embedding and in its first so many features.
func (n *Network) Shortcut(robots *Node, features int) *Node {
	l := &shortcut{embedding: n.linear(robots.width, 1, 0)}
	if features > 0 {
		l.direct = n.linear(features, 1, 0)
	}
	return n.add("shortcut", l, 1, robots)
}

func (l *shortcut) size(in *Input, _ int) int { return in.blocks() }

func (l *shortcut) forward(p *pass) {
	var direct []Vec
	if l.direct.in > 0 {
		x := l.features.sized(len(p.y) * l.direct.in)
		l.features.read(p, x, 0)
		values := kernel.Floats(x)
		for i := range values {
			values[i] *= featureGain
		}
		direct = p.temp[0].sized(len(p.y))
		l.direct.forward(p, direct, x, nil)
	}
	l.embedding.forward(p, p.y, p.x[0], direct)
}

func (l *shortcut) backward(p *pass) {
	l.embedding.backward(p, p.dx[0], kernel.Replace, p.dy, p.x[0])
	if l.direct.in > 0 {
		l.direct.backward(p, nil, kernel.Replace, p.dy, l.features.sized(len(p.y)*l.direct.in))
	}
}
