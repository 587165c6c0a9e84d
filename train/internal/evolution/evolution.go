// Package evolution is the arithmetic of an evolution strategy with antithetic pairs.
//
// A generation draws some directions. For each it scores a [Pair] of weight vectors, turns
// the two scores into a [Scale.Signal], and then takes one [Step]. The package keeps no
// state and draws no numbers of its own, so the caller decides what runs where and when.
package evolution

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// Direction draws a standard normal number for each of some weights.
func Direction(rng *rand.Rand, weights int) []float64 {
	direction := make([]float64, weights)
	for i := range direction {
		direction[i] = rng.NormFloat64()
	}
	return direction
}

// Pair returns weights + noise × direction, and weights − noise × direction.
func Pair(weights []float32, direction []float64, noise float64) [2][]float32 {
	return [2][]float32{moved(weights, direction, noise), moved(weights, direction, -noise)}
}

func moved(weights []float32, direction []float64, factor float64) []float32 {
	result := make([]float32, len(weights))
	for i, weight := range weights {
		result[i] = weight + float32(factor*direction[i])
	}
	return result
}

// LogRatio compares two counts, such as the tasks of a pair. One is added to each, as it may be zero.
func LogRatio(plus, minus int) float64 { return math.Log(float64(plus+1) / float64(minus+1)) }

const (
	// memory is about the number of log ratios that a Scale averages.
	memory = 32
	// maxSignal keeps one gridlock from deciding a generation.
	maxSignal = 2
)

// A Scale is the running mean square of the log ratios of one problem. Dividing by
// its root gives each problem an equal say, however much its scores vary.
type Scale struct {
	Count      int     `msgpack:"count"`
	MeanSquare float64 `msgpack:"mean_square"`
}

// Add takes note of a log ratio.
func (s *Scale) Add(logRatio float64) {
	s.Count++
	s.MeanSquare += (logRatio*logRatio - s.MeanSquare) / float64(min(s.Count, memory))
}

// Signal returns a log ratio over the root mean square, clipped.
func (s *Scale) Signal(logRatio float64) float64 {
	if s.MeanSquare == 0 {
		return 0
	}
	return min(max(logRatio/math.Sqrt(s.MeanSquare), -maxSignal), maxSignal)
}

// Step returns the weights moved along the sum of signal × direction. The root mean square of their changes
// is the rate, unless that sum is zero: then they stay.
func Step(weights []float32, directions [][]float64, signals []float64, rate float64) []float32 {
	sum := make([]float64, len(weights))
	for pair, direction := range directions {
		for i, x := range direction {
			sum[i] += signals[pair] * x
		}
	}
	rootMeanSquare := floats.Norm(sum, 2) / math.Sqrt(float64(len(sum)))
	if rootMeanSquare == 0 {
		return moved(weights, sum, 0)
	}
	return moved(weights, sum, rate/rootMeanSquare)
}

// Rate returns the learning rate of a generation, counted from 0. It falls
// in a straight line, from the first rate to a third of that in the last generation.
func Rate(first float64, generation, generations int) float64 {
	progress := float64(generation) / float64(max(generations-1, 1))
	return first * (1 - progress*2/3)
}
