package mapf_test

import (
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/mapf"
)

func TestEstimatesOnASmallMapCountDetoursAndTurns(t *testing.T) {
	g := mapf.MustGrid(`
		.@.
		...`)
	plain, turning := g.UnitGuide().Estimates(), g.UnitGuide().WithTurning().Estimates()
	for want, got := range map[int]int{
		4: plain.Facing(0, mapf.Up, 2),
		6: turning.Between(0, 2),
		8: turning.Facing(0, mapf.Up, 2),
	} {
		if got != want*mapf.TollUnit {
			t.Errorf("got %d tolls, want %d steps", got, want)
		}
	}
}

func TestEstimatesOnALargeMapAreCloseLowerBounds(t *testing.T) {
	// A wall parts the map, with a gap at either end.
	open := strings.Repeat(".", 61) + " "
	wall := strings.Repeat(".", 30) + "@" + strings.Repeat(".", 30) + " "
	g := mapf.MustGrid(open + strings.Repeat(wall, 38) + open)
	estimates, cells := g.UnitGuide().Estimates(), g.Cells()
	estimated, exact := 0, 0
	for i := range 500 {
		from, to := cells[i*31%len(cells)], cells[i%20*113]
		estimate, cost := estimates.Between(from, to), g.Distance(from, to)*mapf.TollUnit
		if estimate > cost {
			t.Fatalf("from %d to %d: the estimate is %d, and the cost %d", from, to, estimate, cost)
		}
		estimated += estimate
		exact += cost
	}
	if estimated < exact*9/10 {
		t.Errorf("the estimates sum to %d, and the costs to %d", estimated, exact)
	}
}
