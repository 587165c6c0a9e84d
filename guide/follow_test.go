package guide

import (
	"math"
	"testing"

	"github.com/rlrhpp/rlrhpp/mapf"
)

func TestFollowLoadsOnlyTheCheapestWay(t *testing.T) {
	g := mapf.MustGrid(".. ..")
	costs := Plain(g, 2)
	costs.Moves[0][mapf.Right] = 5
	flows, err := Follow(t.Context(), costs, Demand{Grid: g, Robots: 2, Legs: []Leg{{From: 0, To: 3}}}, 1)
	if err != nil {
		t.Fatal(err)
	}
	// The moving robots are spread over the two moves of the way.
	if down := flows.Moves[0][mapf.Down]; math.Abs(float64(down)-moving) > 1e-3 || flows.Through(1) != 0 {
		t.Errorf("the flows are %v", flows.Moves)
	}
}
