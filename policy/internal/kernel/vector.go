package kernel

// Add sets dst[i] = a[i] + b[i].
func Add(dst, a, b []Vec) {
	if n := len(dst); n > 0 {
		active.add(dst, a[:n], b[:n])
	}
}

// AddFloats adds x[i] to dst[i].
func AddFloats(dst, x []float32) {
	Add(Vecs(dst), Vecs(dst), Vecs(x))
	for i := roundDown(len(dst), Lanes); i < len(dst); i++ {
		dst[i] += x[i]
	}
}

// AddSplat sets each lane of dst[i] to that of a[i], plus b[i].
func AddSplat(dst, a []Vec, b []float32) {
	if n := len(dst); n > 0 {
		active.addSplat(dst, a[:n], b[:n])
	}
}

// SumLanes adds all lanes of x[i] to dst[i].
func SumLanes(dst []float32, x []Vec) {
	if n := len(x); n > 0 {
		active.sumLanes(dst[:n], x)
	}
}

// KeepPositive zeroes x wherever sign is zero or negative. That is ReLU when
// sign is x, and its gradient when sign is ReLU's output.
func KeepPositive(x, sign []Vec) {
	if n := len(x); n > 0 {
		active.keepPositive(x, sign[:n])
	}
}

// Tanh replaces x by outer × tanh(inner × x).
func Tanh(x []Vec, inner, outer float32) {
	if len(x) > 0 {
		active.tanh(x, inner, outer)
	}
}

// TanhGrad turns d, the gradient at Tanh's output y, into that at its input.
func TanhGrad(d, y []Vec, inner, outer float32) {
	if n := len(d); n > 0 {
		active.tanhGrad(d, y[:n], inner*outer, -inner/outer)
	}
}

// Stats is the normaliser of a softmax: p = exp(scale × (x - Max)) / Sum.
type Stats struct{ Max, Sum Vec }

// Softmax sets each lane of p to the softmax of scale × that lane of x, for a
// positive scale. The two may be the same slice.
func Softmax(p, x []Vec, stats *Stats, scale float32) {
	if n := len(x); n > 0 {
		active.softmax(p[:n], x, stats, scale)
	}
}

// SoftmaxAll is one Softmax over all lanes together.
func SoftmaxAll(p, x []Vec, stats *Stats, scale float32) {
	if n := len(x); n > 0 {
		active.softmaxAll(p[:n], x, stats, scale)
	}
}

// SoftmaxGrad sets d[i] = p[i] × (scale × (d[i] - Σ p[j] d[j]) + shift). With
// no shift that turns the gradient at Softmax's output into that at its input.
func SoftmaxGrad(d, p []Vec, scale, shift *Vec) {
	if n := len(d); n > 0 {
		active.softmaxGrad(d, p[:n], scale, shift)
	}
}

// normEpsilon is added to the variance in Norm.
const normEpsilon = 1e-5

// Norm is layer normalisation of each lane: unit = (x - mean) × scale has
// variance 1, and y = unit × gain + bias. It fills y, unit and scale.
func Norm(y, unit, x []Vec, gain, bias []float32, scale *Vec) {
	if n := len(x); n > 0 {
		active.norm(y[:n], unit[:n], x, gain[:n], bias[:n], scale, 1/float32(n), normEpsilon)
	}
}

// NormGrad sets dx from dy, the gradient at Norm's output, and adds each lane's
// gradient of the gain to dGain.
func NormGrad(dx, dGain, dy, unit []Vec, gain []float32, scale *Vec) {
	if n := len(dy); n > 0 {
		active.normGrad(dx[:n], dGain[:n], dy, unit[:n], gain[:n], scale, 1/float32(n))
	}
}

// Starts gives each lane the index at which its row of a table begins.
type Starts [Lanes]uint32

// Gather sets x[i][lane] = rows[starts[lane] + i].
func Gather(x []Vec, rows []float32, starts *Starts) {
	n := starts.squares(x, rows)
	if n > 0 {
		active.gather(x[:n], rows, starts)
	}
	if n < len(x) {
		gather(x[n:], rows[n:], starts)
	}
}

// Scatter is the reverse of Gather. Lanes that share a row are taken in order.
func Scatter(rows []float32, x []Vec, starts *Starts, mode Mode) {
	n := starts.squares(x, rows)
	if n > 0 {
		active.scatter(x[:n], rows, starts, int(mode))
	}
	if n < len(x) {
		scatter(x[n:], rows[n:], starts, int(mode))
	}
}

// squares checks the bounds, and returns how much of x can move four Vecs at a time.
func (s *Starts) squares(x []Vec, rows []float32) int {
	var last uint32
	for _, start := range s {
		last = max(last, start)
	}
	if uint64(last)+uint64(len(x)) > uint64(len(rows)) {
		panic("kernel: a row exceeds its table")
	}
	return roundDown(len(x), 4)
}
