package reference

import (
	"math"

	"github.com/rlrhpp/rlrhpp/rhpp"
)

// Queries is Eq. 13 after each robot, and then for the first choice.
func (w *Weights) Queries(robots []Vector) []Vector {
	d := len(robots[0])
	ofMean, ofStep, first := w.Linear(d, d), w.Linear(d, d), w.take(d)
	mean := make(Vector, d)
	for _, h := range robots {
		mean = plus(mean, Map(h, func(v float64) float64 { return v / float64(len(robots)) }))
	}
	fixed := ofMean(mean)
	return Map(append(Map(robots, ofStep), first), func(step Vector) Vector { return plus(fixed, step) })
}

// Shortcut is each robot's linear score.
func (w *Weights) Shortcut(robots []Vector, obs *rhpp.Observation, perRobot int) Vector {
	ofEmbedding, ofFeatures := w.take(len(robots[0])), w.take(perRobot)
	scores := Map(robots, func(h Vector) float64 { return dot(h, ofEmbedding) })
	for i := range scores {
		if perRobot > 0 {
			scores[i] += 10 * dot(ofFeatures, features(obs, i, 0, perRobot))
		}
	}
	return scores
}

// Glimpses is Eq. 14 for each choice of an order.
func Glimpses(queries, kv []Vector, order rhpp.Order, heads int) (glimpses []Vector) {
	q := queries[len(order)]
	for k, robot := range order {
		glimpses = append(glimpses, attend(q, Map(order[k:], func(j int32) Vector { return kv[j] }), heads, nil))
		q = queries[robot]
	}
	return glimpses
}

// Pointer is Eq. 15 and 16 for each choice of an order. Scores may be nil.
func Pointer(glimpses, keys []Vector, scores Vector, order rhpp.Order) (logProb, entropy Vector) {
	for k, g := range glimpses {
		p := softmax(Map(order[k:], func(j int32) float64 {
			logit := 10 * math.Tanh(dot(g, keys[j])/math.Sqrt(float64(len(g))))
			if scores != nil {
				logit += scores[j]
			}
			return logit
		}))
		logProb = append(logProb, math.Log(p[0]))
		entropy = append(entropy, -dot(p, Map(p, math.Log)))
	}
	return logProb, entropy
}

// Pool is attention from a learned query.
func (w *Weights) Pool(kv []Vector, heads int) Vector {
	return attend(w.take(len(kv[0])/2), kv, heads, nil)
}

// ValueHead is a perceptron of three layers with one output.
func (w *Weights) ValueHead(d int) func(Vector) Vector {
	first, second, third := w.affine(d, d), w.affine(d, d), w.affine(d, 1)
	return func(x Vector) Vector { return third(relu(second(relu(first(x))))) }
}
