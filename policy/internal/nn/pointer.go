package nn

import (
	"math"

	"github.com/rlrhpp/rlrhpp/policy/internal/kernel"
)

// clip bounds the pointer's logits, as clip × tanh(g·L/√d).
const clip = 10

type pointer struct {
	width             int
	hasScores         bool  // as the third input, after the glimpses and the keys
	keys, dKeys       table // by robot
	ordered, dOrdered table // by choice
	scores, dScores   buffer
	// For one block of choices:
	clipped, logits, chances buffer
	stats                    kernel.Stats
	scale, shift             Vec
}

// Pointer returns the log-probability and the entropy of every choice of every
// order (Eq. 15 and 16), which Choices reads. Scores, unless nil, has a number
// for each robot that is added to its logits.
func (n *Network) Pointer(glimpses, keys, scores *Node) *Node {
	l := &pointer{width: keys.width, hasScores: scores != nil}
	return n.add("pointer", l, 1, withOptional(scores, glimpses, keys)...)
}

func withOptional(last *Node, nodes ...*Node) []*Node {
	if last != nil {
		return append(nodes, last)
	}
	return nodes
}

// Choices returns the part of Pointer's output, or of its gradient, that belongs to order i.
func Choices(y []float32, i, robots int) (logProb, entropy []float32) {
	padded := blocksFor(robots) * lanes
	return y[2*i*padded:][:robots], y[(2*i+1)*padded:][:robots]
}

func (l *pointer) size(in *Input, _ int) int { return 2 * len(in.Orders) * in.blocks() }

// arrange lists the keys and the scores in the order's sequence.
func (l *pointer) arrange(p *pass, order []int32) {
	l.ordered.permute(&l.keys, order)
	scores := kernel.Floats(l.scores.zeroed(p.blocks()))
	if l.hasScores {
		for k, robot := range order {
			scores[k] = p.x[2][robot/lanes][robot%lanes]
		}
	}
}

// choose returns the distribution of each choice in block b, over the robots from that block on.
func (l *pointer) choose(p *pass, glimpses []Vec, b int) (clipped, logits, chances []Vec) {
	n := p.Robots - b*lanes
	clipped, logits, chances = l.clipped.sized(n), l.logits.sized(n), l.chances.sized(n)
	kernel.Mul(column(clipped), l.ordered.from(b*lanes), column(glimpses), n, 1, l.width, kernel.Replace)
	kernel.Tanh(clipped, inverseRoot(l.width), clip)
	kernel.AddSplat(logits, clipped, kernel.Floats(l.scores.sized(p.blocks())[b:]))
	kernel.Add(logits[:min(n, lanes)], logits, chosenBefore)
	kernel.Softmax(chances, logits, &l.stats, 1)
	return clipped, logits, chances
}

func (l *pointer) forward(p *pass) {
	fleet := p.blocks()
	mean := p.sums.sized(1) // of the logits, by their chances
	l.keys.fill(p.x[1], l.width)
	for i, order := range p.Orders {
		l.arrange(p, order)
		for b := range fleet {
			_, logits, chances := l.choose(p, block(p.x[0], i*fleet+b, l.width), b)
			kernel.MulLanes(column(mean), column(chances).T(), column(logits), 1, 1, len(logits), kernel.Replace)
			logProb, entropy := &p.y[2*i*fleet+b], &p.y[(2*i+1)*fleet+b]
			for lane := range min(len(logits), lanes) {
				top, logSum := l.stats.Max[lane], log(l.stats.Sum[lane])
				// The robots are in the order's sequence, so the chosen ones are on the diagonal.
				logProb[lane] = logits[lane][lane] - top - logSum
				entropy[lane] = max(top-mean[0][lane]+logSum, 0)
			}
		}
	}
}

func log(x float32) float32 { return float32(math.Log(float64(x))) }

func (l *pointer) backward(p *pass) {
	fleet := p.blocks()
	l.dKeys.reset(fleet, l.width)
	if l.hasScores {
		clear(p.dx[2])
	}
	for i, order := range p.Orders {
		l.arrange(p, order)
		l.dOrdered.reset(fleet, l.width)
		dScores := l.dScores.zeroed(fleet)
		for b := range fleet {
			glimpses, dGlimpses := block(p.x[0], i*fleet+b, l.width), block(p.dx[0], i*fleet+b, l.width)
			clipped, logits, chances := l.choose(p, glimpses, b)
			l.logitGradient(logits, chances, &p.dy[2*i*fleet+b], &p.dy[(2*i+1)*fleet+b])
			dLogits := logits
			if l.hasScores {
				kernel.SumLanes(kernel.Floats(dScores[b:]), dLogits)
			}
			kernel.TanhGrad(dLogits, clipped, inverseRoot(l.width), clip)
			keys := l.ordered.from(b * lanes)
			kernel.Mul(column(dGlimpses), keys.T(), column(dLogits), l.width, 1, len(dLogits), kernel.Replace)
			p.spare.addOuter(l.dOrdered.from(b*lanes), dLogits, glimpses)
		}
		l.dKeys.addPermuted(&l.dOrdered, order)
		if l.hasScores {
			for k, robot := range order {
				p.dx[2][robot/lanes][robot%lanes] += dScores[k/lanes][k%lanes]
			}
		}
	}
	l.dKeys.drain(p.dx[1])
}

// logitGradient replaces each logit by the loss's derivative with respect to it:
// dLogProb × ([chosen] - chance) - dEntropy × chance × (logit - mean logit).
func (l *pointer) logitGradient(logits, chances []Vec, dLogProb, dEntropy *Vec) {
	for lane := range lanes {
		l.scale[lane], l.shift[lane] = -dEntropy[lane], -dLogProb[lane]
	}
	kernel.SoftmaxGrad(logits, chances, &l.scale, &l.shift)
	for lane := range min(len(logits), lanes) {
		logits[lane][lane] += dLogProb[lane]
	}
}
