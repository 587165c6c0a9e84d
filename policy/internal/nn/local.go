package nn

import (
	"math"
	"math/rand/v2"

	"github.com/rlrhpp/rlrhpp/policy/internal/kernel"
)

// A head of local attention has a bias for each distance up to farthest, which
// also stands for all beyond, and then one for the robot itself.
const (
	farthest = 14
	itself   = farthest + 1
	biases   = itself + 1
)

// local lets a token see itself and the nearest others of its time index.
type local struct {
	heads
	neighbours int
	bias       param // heads × biases
	finder     finder
	seen       [][]neighbour // for each time index, robots × keys
	kv, dkv    table
	// For one block of queries:
	near, dNear, offsets buffer
}

// Local returns x + attention of each robot to itself and its nearest
// neighbours at each time index. Each head adds a learned bias for the distance.
func (n *Network) Local(x *Node, heads, neighbours int) *Node {
	l := n.attention(x)
	bias := n.param(heads*biases, func(_ *rand.Rand, i int) float32 {
		return firstBias(i/biases, i%biases)
	})
	l.mixer = &local{heads: newHeads(heads, x.width), neighbours: neighbours, bias: bias}
	return n.add("local attention", l, x.width, x)
}

// firstBias is a bias before training. Heads start from short-sighted to
// far-sighted: theirs fall by 1/2, 1/4, 1/8 and 1/16 for each cell of distance.
func firstBias(head, index int) float32 {
	if index == itself {
		return 0
	}
	return float32(math.Ldexp(float64(-index), -(head%4 + 1)))
}

// keys returns the number of robots that each one attends to, itself among them.
func (l *local) keys(p *pass) int { return min(l.neighbours+1, p.Robots) }

// key returns key u of the robot in a lane of block b, at time index t.
func (l *local) key(p *pass, t, b, lane, u int) neighbour {
	return l.seen[t][p.robot(b, lane)*l.keys(p)+u]
}

// gather returns the memory of block b at time index t, from l.kv, and each head's bias.
func (l *local) gather(p *pass, t, b int) (memory, []Vec) {
	keys := l.keys(p)
	width := 2 * l.channels()
	near, offsets := l.near.sized(keys*width), l.offsets.sized(l.count*keys)
	bias := l.bias.of(p.w)
	undoScale := 1 / inverseRoot(l.width) // a head scales its scores after it has added the bias
	for u := range keys {
		kernel.Gather(block(near, u, width), l.kv.data, l.kv.pick(func(lane int) int {
			key := l.key(p, t, b, lane, u)
			for h := range l.count {
				offsets[h*keys+u][lane] = undoScale * bias[h*biases+biasIndex(u, key)]
			}
			return key.robot()
		}))
	}
	return memory{kv: kernel.VecMatrix(near, width, 1), n: keys, private: true}, offsets
}

func biasIndex(u int, key neighbour) int {
	if u == 0 {
		return itself
	}
	return int(min(key.distance(), farthest))
}

func (l *local) forward(p *pass, y, q, kv []Vec) {
	d, fleet := l.channels(), p.blocks()
	for t := range len(q) / (d * fleet) {
		if t == len(l.seen) {
			l.seen = append(l.seen, nil)
		}
		l.seen[t] = l.finder.find(l.seen[t][:0], p.Observation, t, l.keys(p))
		l.kv.fill(block(kv, t, 2*d*fleet), 2*d)
		for b := range fleet {
			m, offsets := l.gather(p, t, b)
			for h := range l.count {
				i := (t*fleet+b)*l.count + h
				m.bias = block(offsets, h, m.n)
				p.head.forward(block(y, i, l.width), block(q, i, l.width), m.ofHead(h, l.width))
			}
		}
	}
}

func (l *local) backward(p *pass, dq, dkv, dy, q, kv []Vec) {
	d, fleet := l.channels(), p.blocks()
	for t := range len(q) / (d * fleet) {
		l.kv.fill(block(kv, t, 2*d*fleet), 2*d)
		l.dkv.reset(fleet, 2*d)
		for b := range fleet {
			m, offsets := l.gather(p, t, b)
			dNear := l.dNear.zeroed(m.n * 2 * d)
			m.dkv = kernel.VecMatrix(dNear, 2*d, 1)
			for h := range l.count {
				i := (t*fleet+b)*l.count + h
				m.bias = block(offsets, h, m.n)
				w := l.width
				dScores := p.head.backward(block(dq, i, w), block(dy, i, w), block(q, i, w), m.ofHead(h, w))
				copy(m.bias, dScores) // the head is done with its offsets, so their gradient takes their place
			}
			l.scatter(p, t, b, dNear, offsets)
		}
		l.dkv.drain(block(dkv, t, 2*d*fleet))
	}
}

// scatter is gather's gradient.
func (l *local) scatter(p *pass, t, b int, dNear, dOffsets []Vec) {
	keys := l.keys(p)
	dBias := l.bias.of(p.dw)
	undoScale := 1 / inverseRoot(l.width)
	for u := range keys {
		kernel.Scatter(l.dkv.data, block(dNear, u, l.dkv.width), l.dkv.pick(func(lane int) int {
			key := l.key(p, t, b, lane, u)
			for h := range l.count {
				dBias[h*biases+biasIndex(u, key)] += float32(undoScale * dOffsets[h*keys+u][lane])
			}
			return key.robot()
		}), kernel.Accumulate)
	}
}
