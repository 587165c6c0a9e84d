package train

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// deviationFloor is added to a deviation before dividing by it, as it may be zero.
const deviationFloor = 1e-8

// standardise shifts and scales values to mean 0 and deviation 1.
func standardise(values []float64) {
	mean, deviation := stat.PopMeanStdDev(values, nil)
	for i := range values {
		values[i] = (values[i] - mean) / (deviation + deviationFloor)
	}
}

// moments are a running mean and variance, by Welford's method.
type moments struct {
	Count   float64 `msgpack:"count"`
	Mean    float64 `msgpack:"mean"`
	Squares float64 `msgpack:"squares"` // the sum of squared distances from the mean
}

func (m *moments) add(x float64) {
	m.Count++
	delta := x - m.Mean
	m.Mean += delta / m.Count
	m.Squares += delta * (x - m.Mean)
}

func (m *moments) deviation() float64 { return math.Sqrt(m.Squares / m.Count) }

// scaled returns a reward such that returns are of order 1, given the rewards so far.
// Unscaled, those of Eq. 2 lie near -10,000, which a new critic takes very long to reach.
func (p *PPO) scaled(reward float64, rewards moments) float64 {
	if !p.ScaleRewards {
		return reward
	}
	standardised := (reward - rewards.Mean) / (rewards.deviation() + deviationFloor)
	// A return sums about 1/(1-γ) rewards, here taken as 100 at most.
	return standardised * max(1-p.Gamma, 0.01)
}
