package nn

import "github.com/rlrhpp/rlrhpp/policy/internal/kernel"

// A mixer decides which tokens each token attends to. A block of kv holds, for
// each head in turn, its keys and then its values.
type mixer interface {
	forward(p *pass, y, q, kv []Vec)
	backward(p *pass, dq, dkv, dy, q, kv []Vec)
}

// attention is x + MHA(x) (Eq. 5 to 8, 10 and 11).
type attention struct {
	query, keyValue, out dense
	mixer                mixer
	firstOnly            bool
	q, kv, mixed         buffer
}

func (n *Network) attention(x *Node) *attention {
	d := x.width
	return &attention{query: n.affine(d, d, 1), keyValue: n.affine(d, 2*d, 1), out: n.affine(d, d, 1)}
}

// Temporal returns x + attention along each robot's path. With firstOnly the
// result is cut off after time index 0, and the rest is not computed.
func (n *Network) Temporal(x *Node, heads int, firstOnly bool) *Node {
	l := n.attention(x)
	l.mixer = temporal{newHeads(heads, x.width)}
	l.firstOnly = firstOnly
	return n.add("temporal attention", l, x.width, x)
}

// Spatial returns x + attention across all robots at each time index.
func (n *Network) Spatial(x *Node, heads int) *Node {
	l := n.attention(x)
	l.mixer = &spatial{heads: newHeads(heads, x.width)}
	return n.add("spatial attention", l, x.width, x)
}

func (l *attention) size(in *Input, x int) int {
	if l.firstOnly {
		return in.blocks() * l.out.out
	}
	return x
}

func (l *attention) buffers(p *pass) (q, kv, mixed []Vec) {
	return l.q.sized(len(p.y)), l.kv.sized(2 * len(p.x[0])), l.mixed.sized(len(p.y))
}

func (l *attention) forward(p *pass) {
	x := p.x[0]
	q, kv, mixed := l.buffers(p)
	l.query.forward(p, q, x, nil)
	l.keyValue.forward(p, kv, x, nil)
	l.mixer.forward(p, mixed, q, kv)
	l.out.forward(p, p.y, mixed, x)
}

func (l *attention) backward(p *pass) {
	x, dx := p.x[0], p.dx[0]
	q, kv, mixed := l.buffers(p)
	dq, dkv, dMixed := p.temp[0].sized(len(q)), p.temp[1].sized(len(kv)), p.temp[2].sized(len(mixed))
	l.out.backward(p, dMixed, kernel.Replace, p.dy, mixed)
	l.mixer.backward(p, dq, dkv, dMixed, q, kv)
	l.keyValue.backward(p, dx, kernel.Replace, dkv, x)
	l.query.backward(p, dx, kernel.Accumulate, dq, x)
	kernel.Add(dx[:len(p.dy)], dx, p.dy)
}

// temporal lets a token see those of its own robot, which are in its own lane.
type temporal struct{ heads }

// paths returns the keys and values of the robots in block b.
func (l temporal) paths(p *pass, kv []Vec, b int) kernel.Matrix {
	width := 2 * l.channels()
	return kernel.VecMatrix(kv[b*width:], p.blocks()*width, 1)
}

// each visits every head of every block of queries, keeping to one memory for
// as long as it can. A head's queries are q[from:to].
func (l temporal) each(p *pass, q, kv, dkv []Vec, visit func(from, to int, m memory)) {
	d, fleet := l.channels(), p.blocks()
	for b := range fleet {
		m := memory{kv: l.paths(p, kv, b), n: len(kv) / (2 * d * fleet), private: true}
		if dkv != nil {
			m.dkv = l.paths(p, dkv, b)
		}
		for h := range l.count {
			for from := b*d + h*l.width; from < len(q); from += fleet * d {
				visit(from, from+l.width, m.ofHead(h, l.width))
			}
		}
	}
}

func (l temporal) forward(p *pass, y, q, kv []Vec) {
	l.each(p, q, kv, nil, func(from, to int, m memory) { p.head.forward(y[from:to], q[from:to], m) })
}

func (l temporal) backward(p *pass, dq, dkv, dy, q, kv []Vec) {
	clear(dkv)
	l.each(p, q, kv, dkv, func(from, to int, m memory) { p.head.backward(dq[from:to], dy[from:to], q[from:to], m) })
}

// spatial lets a token see all of its time index.
type spatial struct {
	heads
	kv, dkv table
}

func (l *spatial) forward(p *pass, y, q, kv []Vec) {
	d, fleet := l.channels(), p.blocks()
	for t := range len(q) / (d * fleet) {
		l.kv.fill(block(kv, t, 2*d*fleet), 2*d)
		m := memory{kv: l.kv.from(0), n: p.Robots}
		for b := t * fleet; b < (t+1)*fleet; b++ {
			l.attend(p, block(y, b, d), block(q, b, d), m)
		}
	}
}

func (l *spatial) backward(p *pass, dq, dkv, dy, q, kv []Vec) {
	d, fleet := l.channels(), p.blocks()
	for t := range len(q) / (d * fleet) {
		l.kv.fill(block(kv, t, 2*d*fleet), 2*d)
		l.dkv.reset(fleet, 2*d)
		m := memory{kv: l.kv.from(0), dkv: l.dkv.from(0), n: p.Robots}
		for b := t * fleet; b < (t+1)*fleet; b++ {
			l.attendBackward(p, block(dq, b, d), block(dy, b, d), block(q, b, d), m)
		}
		l.dkv.drain(block(dkv, t, 2*d*fleet))
	}
}

// pool is attention from one learned query, which is all its weights.
type pool struct {
	heads
	kv, dkv table
}

// Pool returns one block, each lane of which holds the attention of a learned
// query to all robots. Kv holds each head's keys and then its values.
func (n *Network) Pool(kv *Node, heads int) *Node {
	d := kv.width / 2
	n.param(d, uniform(1))
	return n.add("pool", &pool{heads: newHeads(heads, d)}, d, kv)
}

func (l *pool) size(*Input, int) int { return l.channels() }

func (l *pool) forward(p *pass) {
	l.kv.fill(p.x[0], 2*l.channels())
	l.attend(p, p.y, p.temp[0].splat(p.w), memory{kv: l.kv.from(0), n: p.Robots})
}

func (l *pool) backward(p *pass) {
	dq := p.temp[1].sized(l.channels())
	l.dkv.reset(p.blocks(), 2*l.channels())
	l.attendBackward(p, dq, p.dy, p.temp[0].splat(p.w), memory{kv: l.kv.from(0), dkv: l.dkv.from(0), n: p.Robots})
	l.dkv.drain(p.dx[0])
	kernel.SumLanes(p.dw, dq)
}
