package nn

import "github.com/rlrhpp/rlrhpp/policy/internal/kernel"

// The decoder's ops score whole orders at once. They list the robots in the
// order's sequence, so that choice k is among robots k and up: a block of
// choices skips all robots before its first, and masks a triangle of the rest.

// masked is the score of a robot that is already chosen. It is finite, so that
// its product with a probability of zero is zero.
const masked = -1e20

// chosenBefore masks, for the choice in each lane, the robots of earlier lanes.
var chosenBefore = func() []Vec {
	mask := kernel.Make(lanes)
	for robot := range mask {
		for lane := robot + 1; lane < lanes; lane++ {
			mask[robot][lane] = masked
		}
	}
	return mask
}()

type queries struct {
	fixed, step  dense
	first        param
	shares, mean buffer
}

// Queries returns the query of Eq. 13 that follows the choice of each robot,
// and then one more block whose lanes hold that of the first choice.
func (n *Network) Queries(robots *Node) *Node {
	d := robots.width
	return n.add("queries", &queries{fixed: n.linear(d, d, 1), step: n.linear(d, d, 1), first: n.param(d, uniform(1))}, d, robots)
}

func (l *queries) size(_ *Input, x int) int { return x + l.step.out }

func (l *queries) forward(p *pass) {
	d, fleet := l.step.out, p.blocks()
	shares := l.shares.zeroed(fleet)
	for robot := range p.Robots {
		shares[robot/lanes][robot%lanes] = 1 / float32(p.Robots)
	}
	parts, mean := p.temp[0].sized(d), kernel.Floats(p.sums.zeroed(d))[:d]
	kernel.MulLanes(column(parts), kernel.VecMatrix(p.x[0], 1, d), column(shares), d, 1, fleet, kernel.Replace)
	kernel.SumLanes(mean, parts)

	fixed := block(p.y, fleet, d)
	l.fixed.forward(p, fixed, l.mean.splat(mean), nil)
	l.step.forward(p, p.y[:fleet*d], p.x[0], nil)
	for b := range fleet {
		kernel.Add(block(p.y, b, d), block(p.y, b, d), fixed)
	}
	kernel.AddSplat(fixed, fixed, l.first.of(p.w))
}

func (l *queries) backward(p *pass) {
	d, fleet := l.step.out, p.blocks()
	kernel.SumLanes(l.first.of(p.dw), block(p.dy, fleet, d))
	l.step.backward(p, p.dx[0], kernel.Replace, p.dy[:fleet*d], p.x[0])

	dFixed, dMean := p.temp[0].zeroed(d), p.temp[1].sized(d)
	for b := range fleet + 1 {
		kernel.Add(dFixed, dFixed, block(p.dy, b, d))
	}
	l.fixed.backward(p, dMean, kernel.Replace, dFixed, l.mean.sized(d))
	sums := kernel.Floats(p.sums.zeroed(d))
	kernel.SumLanes(sums, dMean)
	kernel.Mul(kernel.VecMatrix(p.dx[0], 1, d), kernel.View(sums, 1, 1), column(l.shares.sized(fleet)).T(), d, fleet, 1, kernel.Accumulate)
}

type glimpse struct {
	heads
	q, dq, kv, dkv    table // by robot
	ordered, dOrdered table // kv and dkv, by choice
}

// Glimpse returns the heads of Eq. 14 for every choice of every order. Kv holds
// each head's keys and then its values.
func (n *Network) Glimpse(queries, kv *Node, heads int) *Node {
	return n.add("glimpse", &glimpse{heads: newHeads(heads, queries.width)}, queries.width, queries, kv)
}

func (l *glimpse) size(in *Input, _ int) int { return len(in.Orders) * in.blocks() * l.channels() }

// choices returns the queries of block b of an order's choices, and their memory.
func (l *glimpse) choices(p *pass, order []int32, b int) ([]Vec, memory) {
	q := p.temp[0].sized(l.channels())
	kernel.Gather(q, l.q.data, l.q.pick(func(lane int) int {
		if k := p.robot(b, lane); k > 0 {
			return int(order[k-1])
		}
		return p.blocks() * lanes
	}))
	return q, memory{kv: l.ordered.from(b * lanes), n: p.Robots - b*lanes, bias: chosenBefore}
}

func (l *glimpse) forward(p *pass) {
	d, fleet := l.channels(), p.blocks()
	l.q.fill(p.x[0], d)
	l.kv.fill(p.x[1], 2*d)
	for i, order := range p.Orders {
		l.ordered.permute(&l.kv, order)
		for b := range fleet {
			q, m := l.choices(p, order, b)
			l.attend(p, block(p.y, i*fleet+b, d), q, m)
		}
	}
}

func (l *glimpse) backward(p *pass) {
	d, fleet := l.channels(), p.blocks()
	dq := p.temp[1].sized(d)
	l.dq.reset(fleet+1, d)
	l.dkv.reset(fleet, 2*d)
	for i, order := range p.Orders {
		l.ordered.permute(&l.kv, order)
		l.dOrdered.reset(fleet, 2*d)
		for b := range fleet {
			q, m := l.choices(p, order, b)
			m.dkv = l.dOrdered.from(b * lanes)
			l.attendBackward(p, dq, block(p.dy, i*fleet+b, d), q, m)
			kernel.Scatter(l.dq.data, dq, &l.q.starts, kernel.Accumulate)
		}
		l.dkv.addPermuted(&l.dOrdered, order)
	}
	l.dq.drain(p.dx[0])
	l.dkv.drain(p.dx[1])
}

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
