package policy

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/rlrhpp/rlrhpp/rhpp"
)

const (
	// variation is the deviation, as a share of the fleet, of the noise that each further order adds to a rank.
	variation = 0.3
	// levels is the number of orders after which the noise starts from nothing again.
	levels = 5
)

// vary leaves the first order as it is, and stirs each of the next few more than the one before.
//
// Under a guide the planner keeps the best parts of all its plans. A policy's own samples are too
// much alike for that: five of them give fewer tasks than five random orders.
func (w *ActorWorker) vary(rng *rand.Rand, orders []rhpp.Order) {
	for k := 1; k < len(orders); k++ {
		order := orders[k]
		w.keys = slices.Grow(w.keys[:0], len(order))[:len(order)]
		deviation := variation * float64(k%levels*len(order))
		for rank, robot := range order {
			w.keys[robot] = float64(rank) + deviation*rng.NormFloat64()
		}
		slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(w.keys[a], w.keys[b]) })
	}
}
