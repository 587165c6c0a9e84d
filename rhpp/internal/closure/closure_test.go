package closure

import (
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
)

func TestItFindsTheBestOfAllClosedSets(t *testing.T) {
	var p Problem
	for trial := range 500 {
		rng := seed.New(uint64(trial))
		items := 1 + rng.Int32N(9)
		p.Reset(int(items))
		gains, needs := make([]float64, items), make([][2]int32, rng.IntN(14))
		for i := range items {
			gains[i] = float64(rng.IntN(41)-22) / 4
			p.SetGain(i, gains[i])
		}
		for k := range needs {
			needs[k] = [2]int32{rng.Int32N(items), rng.Int32N(items)}
			p.Need(needs[k][0], needs[k][1])
		}
		// value is the gain of a set, or far below any if the set is not closed.
		value := func(has func(item int32) bool) (sum float64) {
			for i := range items {
				if has(i) {
					sum += gains[i]
				}
			}
			for _, need := range needs {
				if has(need[0]) && !has(need[1]) {
					return -1000
				}
			}
			return sum
		}
		best := 0.0
		for set := range 1 << items {
			best = max(best, value(func(i int32) bool { return set>>i&1 != 0 }))
		}
		taken := p.Solve()
		if got := value(func(i int32) bool { return taken[i] }); got != best {
			t.Fatalf("gains %v, needs %v: %v gains %v, not %v", gains, needs, taken, got, best)
		}
	}
}
