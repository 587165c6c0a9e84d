package reference

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// Widen converts to float64.
func Widen(x []float32) Vector { return Map(x, func(v float32) float64 { return float64(v) }) }

// Perturb adds noise to weights, so that none keeps a special initial value.
func Perturb(rng *rand.Rand, weights []float32, size float32) {
	for i := range weights {
		weights[i] += size * (2*rng.Float32() - 1)
	}
}

// A Function computes outputs from all of its weights.
type Function func(*Weights) Vector

// Check compares outputs with those of f, and grad with finite differences of
// Σ dOutputs × f. It tries so many single weights, evenly spread, and one random
// direction in the space of all.
func (f Function) Check(rng *rand.Rand, weights, outputs, dOutputs, grad []float32, probes int) error {
	rest := Weights(Widen(weights))
	want := f(&rest)
	if len(rest) > 0 || len(want) != len(outputs) {
		const format = "%d weights are left over, and there are %d outputs for %d"
		return fmt.Errorf(format, len(rest), len(outputs), len(want))
	}
	for i, got := range Widen(outputs) {
		if !(math.Abs(got-want[i]) < 1e-4*(1+math.Abs(want[i]))) {
			return fmt.Errorf("output %d is %g, want %g", i, got, want[i])
		}
	}

	exact := Widen(grad)
	largest := slices.Max(Map(exact, math.Abs))
	along := func(name string, direction Vector) error {
		const step = 1e-7
		loss := func(by float64) float64 {
			moved := Weights(plus(Widen(weights), Map(direction, func(v float64) float64 { return by * v })))
			return dot(Widen(dOutputs), f(&moved))
		}
		got := dot(exact, direction)
		want := (loss(step) - loss(-step)) / (2 * step)
		tolerance := 1e-3*math.Abs(want) + 2e-5*largest*math.Sqrt(dot(direction, direction)) + 1e-6
		if !(math.Abs(got-want) < tolerance) {
			return fmt.Errorf("the derivative along %s is %g, want %g", name, got, want)
		}
		return nil
	}
	stride := max(len(weights)/probes, 1)
	for i := rng.IntN(stride); i < len(weights); i += stride {
		direction := make(Vector, len(weights))
		direction[i] = 1
		if err := along(fmt.Sprint("weight ", i), direction); err != nil {
			return err
		}
	}
	return along("a random direction", Map(exact, func(float64) float64 { return rng.NormFloat64() }))
}
