package rhpp

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
)

// Random proposes uniformly random orders. With it the backbone is the paper's RH-PP.
func Random() Orderer { return byLength(0) }

// LongestFirst puts the robots with the longest routes first: the paper's
// distance-query heuristic (section 5.6.4). Ties fall at random.
func LongestFirst() Orderer { return byLength(-1) }

// ShortestFirst puts the robots with the shortest routes first. Ties fall at random.
func ShortestFirst() Orderer { return byLength(1) }

// byLength sorts robots by the length of their routes times its own value.
type byLength int32

func (byLength) View() View { return View{} }

func (sign byLength) Orders(obs *Observation, rng *rand.Rand, orders []Order) error {
	for _, order := range orders {
		for i := range order {
			order[i] = int32(i)
		}
		seed.Shuffle(rng, order)
		if sign != 0 {
			slices.SortStableFunc(order, func(a, b int32) int {
				return int(sign) * cmp.Compare(obs.Lengths[a], obs.Lengths[b])
			})
		}
	}
	return nil
}
