package evolution

import (
	"math"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
)

func expect[T float32 | float64](t *testing.T, what string, got []T, want ...T) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b T) bool { return math.Abs(float64(a-b)) < 1e-6 }) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestAPairLiesOnBothSidesOfTheWeights(t *testing.T) {
	weights := []float32{1, -2}
	pair := Pair(weights, []float64{2, -1}, 0.25)
	expect(t, "plus", pair[0], 1.5, -2.25)
	expect(t, "minus", pair[1], 0.5, -1.75)
	expect(t, "the weights", weights, 1, -2)
}

func TestALogRatioIsFiniteWithoutTasks(t *testing.T) {
	got := []float64{LogRatio(199, 99), LogRatio(99, 199), LogRatio(0, 0), LogRatio(0, 3)}
	expect(t, "log ratios", got, math.Ln2, -math.Ln2, 0, -2*math.Ln2)
}

func TestASignalIsALogRatioOverItsRootMeanSquareAndClipped(t *testing.T) {
	var s Scale
	s.Add(0)
	expect(t, "before any difference", []float64{s.Signal(0)}, 0)
	for _, logRatio := range []float64{0.06, -0.08, 0} { // the mean square is 0.01 / 4
		s.Add(logRatio)
	}
	expect(t, "signals", []float64{s.Signal(0.06), s.Signal(-0.08), s.Signal(1), s.Signal(-1)}, 1.2, -1.6, 2, -2)
}

func TestAScaleForgets(t *testing.T) {
	s := Scale{Count: 1000, MeanSquare: 4}
	s.Add(6)
	expect(t, "mean square", []float64{s.MeanSquare}, 4+(36-4)/32)
}

func TestAStepHasTheLengthOfItsRate(t *testing.T) {
	weights := []float32{1, 1}
	directions := [][]float64{{1, 3}, {1, -1}}
	// 2 × (1, 3) − (1, −1) is (1, 7), whose root mean square is 5.
	expect(t, "a step", Step(weights, directions, []float64{2, -1}, 0.5), 1.1, 1.7)
	expect(t, "with weaker signals", Step(weights, directions, []float64{0.2, -0.1}, 0.5), 1.1, 1.7)
	expect(t, "with none", Step(weights, directions, []float64{0, 0}, 0.5), 1, 1)
}

func TestTheRateFallsToAThird(t *testing.T) {
	expect(t, "rates", []float64{Rate(0.3, 0, 3), Rate(0.3, 1, 3), Rate(0.3, 2, 3)}, 0.3, 0.2, 0.1)
	expect(t, "of a single generation", []float64{Rate(0.3, 0, 1)}, 0.3)
}

func TestTheStrategyClimbsAHill(t *testing.T) {
	const generations, pairs = 100, 4
	top := []float32{1, -1, 0.5, 0, 2}
	height := func(weights []float32) int {
		var squares float32
		for i, weight := range weights {
			squares += (weight - top[i]) * (weight - top[i])
		}
		return int(1e6 / (1 + squares))
	}
	weights := make([]float32, len(top))
	rng := seed.New(1).Rand
	var scale Scale
	for generation := range generations {
		var directions [][]float64
		var signals []float64
		for range pairs {
			direction := Direction(rng, len(weights))
			pair := Pair(weights, direction, 0.1)
			logRatio := LogRatio(height(pair[0]), height(pair[1]))
			scale.Add(logRatio)
			directions = append(directions, direction)
			signals = append(signals, scale.Signal(logRatio))
		}
		weights = Step(weights, directions, signals, Rate(0.05, generation, generations))
	}
	if height(weights) < 990_000 {
		t.Errorf("it ended at %v, and the top is at %v", weights, top)
	}
}
