package train

import "math"

// losses sums what the loss functions saw.
type losses struct {
	steps                          float64
	policy, value, entropy         float64
	ratios, clippedRatios, totalKL float64
}

func (l *losses) add(other losses) {
	l.steps += other.steps
	l.policy += other.policy
	l.value += other.value
	l.entropy += other.entropy
	l.ratios += other.ratios
	l.clippedRatios += other.clippedRatios
	l.totalKL += other.totalKL
}

// policyLoss is Eq. 18 for one step, negated, as a mean over its orders. It sets
// the derivatives, times weight, with respect to each choice's log-probability and entropy.
//
// The paper's ratio is that of a whole order: a product over N choices, which
// leaves the clip range after a tiny update. Ratio "choice" clips each factor instead.
func (p *PPO) policyLoss(s *step, weight float64, logProb, entropy, dLogProb, dEntropy []float32, sum *losses) {
	robots, orders := s.obs.Robots, float64(len(s.orders))
	span := robots
	if p.Ratio == ratioChoice {
		span = 1
	}
	for first := 0; first < len(logProb); first += span {
		logRatio := 0.0
		for i := first; i < first+span; i++ {
			logRatio += float64(logProb[i] - s.logProb[i])
		}
		logRatio = min(logRatio, maxLogRatio)
		ratio, advantage := math.Exp(logRatio), s.advantages[first]
		objective, slope := ratio*advantage, ratio*advantage
		if clipped := min(max(ratio, 1-p.Clip), 1+p.Clip) * advantage; clipped < objective {
			objective, slope = clipped, 0
		}
		for i := first; i < first+span; i++ {
			dLogProb[i], dEntropy[i] = float32(-slope*weight/orders), float32(-p.Entropy*weight/orders)
			sum.entropy += float64(entropy[i]) / float64(len(entropy))
		}
		sum.policy -= objective / orders
		sum.totalKL += ratio - 1 - logRatio
		if sum.ratios++; math.Abs(ratio-1) > p.Clip {
			sum.clippedRatios++
		}
	}
	sum.steps++
}

// maxLogRatio keeps one order that has become far likelier from overflowing the gradient.
const maxLogRatio = 20

// valueLoss is Eq. 19 for one step. It returns the derivative, times weight, with respect to the value.
func valueLoss(s *step, weight float64, value float32, sum *losses) float32 {
	miss := float64(value) - s.target
	sum.value += miss * miss
	return float32(2 * miss * weight)
}
