package eval

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
)

func TestQuantilesAreWithinOnePercentOfASortedList(t *testing.T) {
	rng := seed.New(1)
	for range 200 {
		var h histogram
		all := make([]time.Duration, 1+rng.IntN(300))
		for i := range all {
			all[i] = time.Duration(rng.Int64() >> rng.IntN(64))
			h.add(all[i])
		}
		slices.Sort(all)
		for _, q := range []float64{0.5, 0.95, 1} {
			want := all[int(math.Ceil(q*float64(len(all))))-1]
			if got := h.quantile(q); (got - want).Abs() > want/100 {
				t.Fatalf("quantile %v of %d durations is %d, want %d", q, len(all), got, want)
			}
		}
	}
}
