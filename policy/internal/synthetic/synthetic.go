// Package synthetic makes random input for the policy's tests and benchmarks,
// which thus need no simulator.
package synthetic

import (
	"math/rand/v2"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// Observation returns uniformly random cells and features.
func Observation(rng *rand.Rand, robots, pathLength, rows, cols int) *rhpp.Observation {
	obs := &rhpp.Observation{
		View:   rhpp.View{PathLength: pathLength, Features: true},
		Robots: robots, Rows: rows, Cols: cols,
	}
	for range robots * pathLength {
		obs.Paths = append(obs.Paths, int32(rng.IntN(rows*cols)))
	}
	obs.Values = Floats(rng, robots*obs.FeatureWidth())
	return obs
}

// Floats returns n numbers that are uniform in [-1, 1).
func Floats(rng *rand.Rand, n int) []float32 {
	x := make([]float32, n)
	for i := range x {
		x[i] = 2*rng.Float32() - 1
	}
	return x
}

// Orders returns k uniformly random orders.
func Orders(rng *rand.Rand, k, robots int) []rhpp.Order {
	orders := make([]rhpp.Order, k)
	for i := range orders {
		for robot := range int32(robots) {
			orders[i] = append(orders[i], robot)
		}
		seed.Shuffle(rng, orders[i])
	}
	return orders
}
