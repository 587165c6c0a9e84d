// Package reference is the policy's layers written the slow and obvious way, in
// float64, one token at a time. It shares no code with them, and serves only to
// test them: for their values, and by finite differences for their gradients.
package reference

import (
	"cmp"
	"math"
	"slices"

	"github.com/rlrhpp/rlrhpp/rhpp"
)

// Vector is one token.
type Vector = []float64

// Tokens has a vector for each time index and robot.
type Tokens [][]Vector

// Weights is a flat slice of weights. Each layer takes its own from the front.
type Weights []float64

func (w *Weights) take(n int) Vector {
	taken := (*w)[:n]
	*w = (*w)[n:]
	return taken
}

// Linear takes an in × out matrix, and returns the product with it.
func (w *Weights) Linear(in, out int) func(Vector) Vector {
	matrix := w.take(in * out)
	return func(x Vector) Vector {
		y := make(Vector, out)
		for i := range in {
			for j := range y {
				y[j] += x[i] * matrix[i*out+j]
			}
		}
		return y
	}
}

func (w *Weights) affine(in, out int) func(Vector) Vector {
	linear, bias := w.Linear(in, out), w.take(out)
	return func(x Vector) Vector { return plus(linear(x), bias) }
}

func plus(a, b Vector) Vector {
	sum := slices.Clone(a)
	for i := range sum {
		sum[i] += b[i]
	}
	return sum
}

func dot(a, b Vector) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

// Map returns f of each item.
func Map[A, B any](items []A, f func(A) B) []B {
	results := make([]B, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}

func relu(x Vector) Vector { return Map(x, func(v float64) float64 { return max(v, 0) }) }

func softmax(x Vector) Vector {
	top := slices.Max(x)
	sum := 0.0
	for _, v := range x {
		sum += math.Exp(v - top)
	}
	return Map(x, func(v float64) float64 { return math.Exp(v-top) / sum })
}

func tokens(steps, robots int, token func(t, robot int) Vector) Tokens {
	x := make(Tokens, steps)
	for t := range x {
		for robot := range robots {
			x[t] = append(x[t], token(t, robot))
		}
	}
	return x
}

// Map returns f of each token.
func (x Tokens) Map(f func(Vector) Vector) Tokens {
	return Map(x, func(step []Vector) []Vector { return Map(step, f) })
}

func sinusoid(t, d int) Vector {
	x := make(Vector, d)
	for i := 0; i < d; i += 2 {
		angle := float64(t) / math.Pow(10000, float64(i)/float64(d))
		x[i], x[i+1] = math.Sin(angle), math.Cos(angle)
	}
	return x
}

// CellEmbedding is Eq. 3 with its positional encoding.
func (w *Weights) CellEmbedding(obs *rhpp.Observation, steps, d int) Tokens {
	table := w.take(obs.Rows * obs.Cols * d)
	return tokens(steps, obs.Robots, func(t, robot int) Vector {
		return plus(sinusoid(t, d), table[int(obs.Paths[robot*obs.PathLength+t])*d:])
	})
}

func features(obs *rhpp.Observation, robot, first, n int) Vector {
	return Widen(obs.Values[robot*obs.FeatureWidth()+first:][:n])
}

// FeatureEmbedding is the embedding of the first so many features of each kind.
func (w *Weights) FeatureEmbedding(obs *rhpp.Observation, perRobot, perStep, steps, d int) Tokens {
	ofRobot, ofStep := w.affine(perRobot, d), w.Linear(perStep, d)
	return tokens(steps, obs.Robots, func(t, robot int) Vector {
		step := features(obs, robot, obs.RobotWidth()+t*rhpp.StepFeatures, perStep)
		return plus(plus(ofRobot(features(obs, robot, 0, perRobot)), ofStep(step)), sinusoid(t, d))
	})
}

// Norm is layer normalisation.
func (w *Weights) Norm(x Tokens) Tokens {
	d := len(x[0][0])
	gain, bias := w.take(d), w.take(d)
	return x.Map(func(v Vector) Vector {
		mean := dot(v, slices.Repeat(Vector{1 / float64(d)}, d))
		y := Map(v, func(c float64) float64 { return c - mean })
		deviation := math.Sqrt(dot(y, y)/float64(d) + 1e-5)
		for i := range y {
			y[i] = y[i]/deviation*gain[i] + bias[i]
		}
		return y
	})
}

// FeedForward is a perceptron with a residual connection.
func (w *Weights) FeedForward(x Tokens) Tokens {
	d := len(x[0][0])
	up, down := w.affine(d, 2*d), w.affine(2*d, d)
	return x.Map(func(v Vector) Vector { return plus(v, down(relu(up(v)))) })
}

// attend is Eq. 6 for all heads. Each of kv has every head's key and value in turn.
func attend(q Vector, kv []Vector, heads int, bias func(head, key int) float64) (y Vector) {
	width := len(q) / heads
	for h := range heads {
		scores := make(Vector, len(kv))
		for j := range kv {
			scores[j] = dot(q[h*width:][:width], kv[j][2*h*width:]) / math.Sqrt(float64(width))
			if bias != nil {
				scores[j] += bias(h, j)
			}
		}
		y = append(y, make(Vector, width)...)
		for j, p := range softmax(scores) {
			for c := range width {
				y[h*width+c] += p * kv[j][(2*h+1)*width+c]
			}
		}
	}
	return y
}

// attention takes the projections, and returns x + attention once it is told how to mix.
func (w *Weights) attention(x Tokens) func(mix func(t, robot int, q Vector, kv Tokens) Vector) Tokens {
	d := len(x[0][0])
	q, kv, out := x.Map(w.affine(d, d)), x.Map(w.affine(d, 2*d)), w.affine(d, d)
	return func(mix func(int, int, Vector, Tokens) Vector) Tokens {
		return tokens(len(x), len(x[0]), func(t, robot int) Vector {
			return plus(x[t][robot], out(mix(t, robot, q[t][robot], kv)))
		})
	}
}

// Temporal is Eq. 5 to 8.
func (w *Weights) Temporal(x Tokens, heads int) Tokens {
	return w.attention(x)(func(_, robot int, q Vector, kv Tokens) Vector {
		return attend(q, Map(kv, func(step []Vector) Vector { return step[robot] }), heads, nil)
	})
}

// Spatial is Eq. 10 and 11.
func (w *Weights) Spatial(x Tokens, heads int) Tokens {
	return w.attention(x)(func(t, _ int, q Vector, kv Tokens) Vector { return attend(q, kv[t], heads, nil) })
}

// Distance is the Manhattan distance between two robots at a time index.
func Distance(obs *rhpp.Observation, t, i, j int) int {
	a, b := int(obs.Paths[i*obs.PathLength+t]), int(obs.Paths[j*obs.PathLength+t])
	return int(math.Abs(float64(a/obs.Cols-b/obs.Cols)) + math.Abs(float64(a%obs.Cols-b%obs.Cols)))
}

// Nearest returns a robot and then its nearest neighbours, lower numbers first among equals.
func Nearest(obs *rhpp.Observation, t, robot, neighbours int) []int {
	near := []int{robot}
	for other := range obs.Robots {
		if other != robot {
			near = append(near, other)
		}
	}
	slices.SortStableFunc(near, func(a, b int) int {
		return cmp.Compare(Distance(obs, t, robot, a), Distance(obs, t, robot, b))
	})
	return near[:min(neighbours+1, len(near))]
}

// Local is spatial attention to near robots, with a bias for their distance.
func (w *Weights) Local(x Tokens, obs *rhpp.Observation, heads, neighbours int) Tokens {
	layer := w.attention(x)
	biases := w.take(16 * heads) // for the distances 0 to 14, and for the robot itself
	return layer(func(t, robot int, q Vector, kv Tokens) Vector {
		near := Nearest(obs, t, robot, neighbours)
		return attend(q, Map(near, func(j int) Vector { return kv[t][j] }), heads, func(head, key int) float64 {
			if near[key] == robot {
				return biases[16*head+15]
			}
			return biases[16*head+min(Distance(obs, t, robot, near[key]), 14)]
		})
	})
}
