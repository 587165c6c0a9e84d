package policy

import (
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

func TestLaterOrdersAreStirredMore(t *testing.T) {
	orders := rhpp.NewOrders(5, 400)
	for _, order := range orders {
		for rank := range order {
			order[rank] = int32(rank)
		}
	}
	plain := slices.Clone(orders[0])
	new(ActorWorker).vary(seed.New(0).Rand, orders)
	var moved []int // how far the robots of each order have moved in all
	for _, order := range orders {
		sum := 0
		for rank, robot := range order {
			sum += max(rank-int(robot), int(robot)-rank)
		}
		moved = append(moved, sum)
		if !slices.Equal(slices.Sorted(slices.Values(order)), plain) {
			t.Fatalf("%v is no order", order)
		}
	}
	if moved[0] != 0 || moved[1] == 0 || moved[4] <= moved[1] {
		t.Errorf("the robots moved by %v", moved)
	}
}
