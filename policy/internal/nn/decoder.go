package nn

import "github.com/rlrhpp/rlrhpp/policy/internal/kernel"

// The decoder's ops score whole orders at once. They list the robots in the
// order's sequence, so that choice k is among robots k and up: a block of
// choices skips all robots before its first, and masks a triangle of the rest.

// masked is the score of a robot that is already chosen. It is finite, so that
// its product with a probability of zero is zero.
const masked = -1e20

// chosenBefore masks, for the choice in each lane, the robots of earlier lanes:
//
//	choice    0 1 2 3 ...
//	robot 0   . x x x
//	robot 1   . . x x
//	robot 2   . . . x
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
	fixed, step  dense  // of the mean embedding, and of the robot chosen last
	first        param  // stands in for that robot in the first choice
	shares, mean buffer // each lane's weight in the mean, which is 0 beyond the fleet, and the mean
}

// Queries returns the query of Eq. 13 that follows the choice of each robot,
// and then one more block whose lanes hold that of the first choice.
func (n *Network) Queries(robots *Node) *Node {
	d := robots.width
	l := &queries{fixed: n.linear(d, d, 1), step: n.linear(d, d, 1), first: n.param(d, uniform(1))}
	return n.add("queries", l, d, robots)
}

func (l *queries) size(_ *Input, x int) int { return x + l.step.out }

func (l *queries) forward(p *pass) {
	d, fleet := l.step.out, p.blocks()
	shares := l.shares.zeroed(fleet)
	for robot := range p.Robots {
		shares[robot/lanes][robot%lanes] = 1 / float32(p.Robots)
	}
	parts := p.temp[0].sized(d)
	mean := kernel.Floats(p.sums.zeroed(d))[:d]
	kernel.MulLanes(column(parts), byChannel(p.x[0], d), column(shares), d, 1, fleet, kernel.Replace)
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
	shares := column(l.shares.sized(fleet)).T()
	kernel.Mul(byChannel(p.dx[0], d), kernel.View(sums, 1, 1), shares, d, fleet, 1, kernel.Accumulate)
}

// firstQuery returns the row of the first choice's query, in a table of the output of Queries.
func (in *Input) firstQuery() int { return in.blocks() * lanes }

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
		return p.firstQuery()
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
