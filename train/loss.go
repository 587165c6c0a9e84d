package train

import "math"

// losses sums what the loss functions saw.
type losses struct {
	steps                  float64 // counted
	policy, value, entropy float64 // summed over the steps
	ratios, clippedRatios  float64 // counted: all, and those outside the clip range
	totalKL                float64 // summed over the ratios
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
	orders := float64(len(s.orders))
	span := s.obs.Robots // the choices in one ratio
	if p.Ratio == ratioChoice {
		span = 1
	}
	for first := 0; first < len(logProb); first += span {
		logRatio := 0.0
		for i := first; i < first+span; i++ {
			logRatio += float64(logProb[i] - s.logProb[i])
		}
		logRatio = min(logRatio, maxLogRatio)
		ratio := math.Exp(logRatio)
		objective, slope := p.clippedObjective(ratio, s.advantages[first])
		for i := first; i < first+span; i++ {
			dLogProb[i] = float32(-slope * weight / orders)
			dEntropy[i] = float32(-p.Entropy * weight / orders)
			sum.entropy += float64(entropy[i]) / float64(len(entropy))
		}
		sum.policy -= objective / orders
		sum.totalKL += ratio - 1 - logRatio
		sum.ratios++
		if math.Abs(ratio-1) > p.Clip {
			sum.clippedRatios++
		}
	}
	sum.steps++
}

// clippedObjective returns min(ratio × advantage, clip(ratio, 1-ε, 1+ε) × advantage),
// and its derivative with respect to the logarithm of the ratio.
func (p *PPO) clippedObjective(ratio, advantage float64) (objective, slope float64) {
	unclipped := ratio * advantage
	clipped := min(max(ratio, 1-p.Clip), 1+p.Clip) * advantage
	if clipped < unclipped {
		return clipped, 0
	}
	return unclipped, unclipped
}

// maxLogRatio keeps one order that has become far likelier from overflowing the gradient.
const maxLogRatio = 20

// valueLoss is Eq. 19 for one step. It returns the derivative, times weight, with respect to the value.
func valueLoss(s *step, weight float64, value float32, sum *losses) float32 {
	miss := float64(value) - s.target
	sum.value += miss * miss
	return float32(2 * miss * weight)
}
