package nn

import (
	"math"

	"github.com/rlrhpp/rlrhpp/policy/internal/kernel"
)

// A head computes softmax(q·Kᵀ/√w)·V (Eq. 6 and 14) for one block of queries
// with w channels. Only that block's scores ever exist: the backward pass
// computes them again, which is cheaper than fetching them from memory.
type head struct {
	weights, dScores buffer
	stats            kernel.Stats
	scale, zero      Vec
	spare            table
}

// memory is what a block of queries attends to.
type memory struct {
	// Each of the n rows of kv is a key and then its value. Their gradient dkv
	// may be the zero Matrix in a forward pass.
	kv, dkv kernel.Matrix
	n       int
	// private says that each lane has keys of its own, so that kv holds Vecs.
	private bool
	// bias is added to the first so many of q·Kᵀ.
	bias []Vec
}

// ofHead narrows a memory with the rows of all heads to those of one.
func (m memory) ofHead(h, width int) memory {
	m.kv, m.dkv = m.kv.From(0, 2*h*width), m.dkv.From(0, 2*h*width)
	return m
}

// mul sets y = a·x, where a is a part of m.kv.
func (m *memory) mul(y []Vec, a kernel.Matrix, x []Vec) {
	if m.private {
		kernel.MulLanes(column(y), a, column(x), len(y), 1, len(x), kernel.Replace)
	} else {
		kernel.Mul(column(y), a, column(x), len(y), 1, len(x), kernel.Replace)
	}
}

func inverseRoot(n int) float32 { return float32(1 / math.Sqrt(float64(n))) }

// softmax returns the weight that each query gives to each key.
func (h *head) softmax(q []Vec, m *memory) []Vec {
	weights := h.weights.sized(m.n)
	m.mul(weights, m.kv, q)
	kernel.Add(weights[:min(len(m.bias), m.n)], weights, m.bias)
	kernel.Softmax(weights, weights, &h.stats, inverseRoot(len(q)))
	return weights
}

func (h *head) forward(y, q []Vec, m memory) {
	weights := h.softmax(q, &m)
	values := m.kv.From(0, len(q))
	m.mul(y, values.T(), weights)
}

// backward sets dq and adds to m.dkv. It returns the gradient of q·Kᵀ.
func (h *head) backward(dq, dy, q []Vec, m memory) []Vec {
	weights := h.softmax(q, &m)
	dScores := h.dScores.sized(m.n)
	m.mul(dScores, m.kv.From(0, len(q)), dy)
	if scale := inverseRoot(len(q)); h.scale[0] != scale {
		h.scale = splat(scale)
	}
	kernel.SoftmaxGrad(dScores, weights, &h.scale, &h.zero)
	m.mul(dq, m.kv.T(), dScores)
	h.addOuter(&m, m.dkv, dScores, q)
	h.addOuter(&m, m.dkv.From(0, len(q)), weights, dy)
	return dScores
}

func (h *head) addOuter(m *memory, dst kernel.Matrix, a, b []Vec) {
	if m.private {
		kernel.MulLanes(dst.T(), column(b), column(a).T(), len(b), len(a), 1, kernel.Accumulate)
	} else {
		h.spare.addOuter(dst, a, b)
	}
}

func splat(x float32) (v Vec) {
	for lane := range v {
		v[lane] = x
	}
	return v
}

// heads says how the channels of a block are shared out.
type heads struct{ count, width int }

func newHeads(count, channels int) heads { return heads{count, channels / count} }

func (hs heads) channels() int { return hs.count * hs.width }

// attend runs every head on one block of queries.
func (hs heads) attend(p *pass, y, q []Vec, m memory) {
	for h := range hs.count {
		p.head.forward(block(y, h, hs.width), block(q, h, hs.width), m.ofHead(h, hs.width))
	}
}

func (hs heads) attendBackward(p *pass, dq, dy, q []Vec, m memory) {
	for h := range hs.count {
		p.head.backward(block(dq, h, hs.width), block(dy, h, hs.width), block(q, h, hs.width), m.ofHead(h, hs.width))
	}
}
