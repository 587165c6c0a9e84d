package nn

import "github.com/rlrhpp/rlrhpp/policy/internal/kernel"

// sampler is the decoder run one choice at a time. Its lanes are the robots
// that are still unchosen, kept together at the front.
type sampler struct {
	heads
	q        table
	kv, keys buffer
	// Scores and mask are masked in the lanes that hold no robot.
	scores, mask buffer
	robots       []int32
	// For one choice:
	vector, splats, parts, weights buffer
	stats                          kernel.Stats
}

// Sampler draws the input's orders (Eq. 17) from the distribution that Glimpse
// and Pointer score. Its output is laid out as Pointer's, with no entropies.
// It has no gradient.
func (n *Network) Sampler(queries, kv, keys, scores *Node, heads int) *Node {
	return n.add("sampler", &sampler{heads: newHeads(heads, keys.width)}, 1, withOptional(scores, queries, kv, keys)...)
}

func (l *sampler) size(in *Input, _ int) int { return 2 * len(in.Orders) * in.blocks() }

func (l *sampler) backward(*pass) { panic("nn: sampling has no gradient") }

func (l *sampler) forward(p *pass) {
	l.q.fill(p.x[0], l.channels())
	for i, order := range p.Orders {
		logProb, _ := Choices(kernel.Floats(p.y), i, p.Robots)
		l.reset(p)
		previous := p.firstQuery()
		for k := range order {
			chances := l.chances(l.q.row(previous))
			chosen := draw(chances, p.Rand.Float64())
			order[k] = l.robots[chosen]
			logProb[k] = log(chances[chosen])
			previous = int(order[k])
			l.remove(chosen)
		}
	}
}

// reset makes every robot unchosen. The inputs are the queries, kv, the keys, and perhaps the scores.
func (l *sampler) reset(p *pass) {
	copy(l.kv.sized(len(p.x[1])), p.x[1])
	copy(l.keys.sized(len(p.x[2])), p.x[2])
	scores, mask := kernel.Floats(l.scores.zeroed(p.blocks())), kernel.Floats(l.mask.zeroed(p.blocks()))
	if len(p.x) > 3 {
		copy(scores, kernel.Floats(p.x[3]))
	}
	for i := p.Robots; i < len(mask); i++ {
		scores[i], mask[i] = masked, masked
	}
	l.robots = l.robots[:0]
	for robot := range int32(p.Robots) {
		l.robots = append(l.robots, robot)
	}
}

// chances returns the probability of each unchosen robot (Eq. 14 to 16).
func (l *sampler) chances(query []float32) []float32 {
	d, blocks := l.channels(), blocksFor(len(l.robots))
	glimpse := l.splats.splat(l.glimpse(query, blocks))
	logits := l.weights.sized(blocks)
	keys := kernel.VecMatrix(l.keys.vecs, d, 1)
	kernel.MulLanes(column(logits), keys, column(glimpse), blocks, 1, d, kernel.Replace)
	kernel.Tanh(logits, inverseRoot(d), clip)
	kernel.Add(logits, logits, l.scores.vecs)
	kernel.SoftmaxAll(logits, logits, &l.stats, 1)
	return kernel.Floats(logits)[:len(l.robots)]
}

// glimpse returns the heads of Eq. 14 over the unchosen robots, which take so many blocks.
func (l *sampler) glimpse(query []float32, blocks int) []float32 {
	d, w := l.channels(), l.width
	q := l.splats.splat(query)
	kv := kernel.VecMatrix(l.kv.vecs, 2*d, 1)
	weights := l.weights.sized(l.count * blocks) // of each head
	parts := l.parts.sized(d)
	// Each stage runs for all heads before the next, so that their latencies overlap.
	for h := range l.count {
		keys := kv.From(0, 2*h*w)
		kernel.MulLanes(column(weights[h*blocks:]), keys, column(q[h*w:]), blocks, 1, w, kernel.Replace)
	}
	for h := range l.count {
		ofHead := block(weights, h, blocks)
		kernel.Add(ofHead[blocks-1:], ofHead[blocks-1:], l.mask.vecs[blocks-1:])
		kernel.SoftmaxAll(ofHead, ofHead, &l.stats, inverseRoot(w))
	}
	for h := range l.count {
		values := kv.From(0, (2*h+1)*w)
		kernel.MulLanes(column(parts[h*w:]), values.T(), column(weights[h*blocks:]), w, 1, blocks, kernel.Replace)
	}
	glimpse := kernel.Floats(l.vector.zeroed(blocksFor(d)))[:d]
	kernel.SumLanes(glimpse, parts)
	return glimpse
}

// draw returns the index whose share of [0, 1) holds u. What rounding leaves
// over goes to the last index that has a chance, and NaN to some valid index.
func draw(chances []float32, u float64) int {
	for i, chance := range chances {
		u -= float64(chance)
		if u < 0 {
			return i
		}
	}
	last := len(chances) - 1
	for last > 0 && chances[last] == 0 {
		last--
	}
	return last
}

// remove drops a robot, and moves the last into its lane.
func (l *sampler) remove(i int) {
	last := len(l.robots) - 1
	moveLane(l.kv.vecs, 2*l.channels(), i, last)
	moveLane(l.keys.vecs, l.channels(), i, last)
	moveLane(l.scores.vecs, 1, i, last)
	l.scores.vecs[last/lanes][last%lanes] = masked
	l.mask.vecs[last/lanes][last%lanes] = masked
	l.robots[i] = l.robots[last]
	l.robots = l.robots[:last]
}

func moveLane(x []Vec, width, to, from int) {
	dst, src := block(x, to/lanes, width), block(x, from/lanes, width)
	toLane, fromLane := uint(to)%lanes, uint(from)%lanes // unsigned, so that they need no bounds check
	for c := range src[:len(dst)] {
		dst[c][toLane] = src[c][fromLane]
	}
}
