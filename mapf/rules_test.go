package mapf

import (
	"slices"
	"strings"
	"testing"
)

func TestEquallyShortWaysAreTriedClockwiseFromUp(t *testing.T) {
	g := MustGrid("... ... ...")
	for _, want := range []Path{{4, 1, 0}, {4, 1, 2}, {4, 5, 8}, {4, 7, 6}} {
		route := NewRoute(g, 4, want[2])
		if got := route.Extend(nil, Unbounded); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestARouteWithAReachFollowsANewGoal(t *testing.T) {
	g, route := MustGrid("........"), Route{Reach: 2}
	for _, goal := range []Cell{7, 2} {
		route.Set(g, 0, []Cell{goal})
		if route.Length() != int(goal) {
			t.Errorf("to %d: length %d", goal, route.Length())
		}
	}
}

func TestAWorkLimitIsSpentByItsLastSearch(t *testing.T) {
	meter := StartMeter(t.Context(), Limit{Work: 3})
	for searches := 1; searches <= 3; searches++ {
		meter.Spend(1)
		if meter.Spent() != (searches == 3) {
			t.Errorf("after %d of 3 searches Spent is %t", searches, meter.Spent())
		}
	}
}

func TestTheCacheOfDistancesKeepsATableThatIsInUse(t *testing.T) {
	g := MustGrid(strings.Repeat(".", 10))
	g.fields.capacity = 3
	g.DistanceTo(1)
	busy := g.DistanceTo(0)
	for goal := Cell(2); goal < 10; goal++ {
		g.DistanceTo(goal)
		if g.DistanceTo(0) != busy {
			t.Fatalf("the table to %d pushed out the one in use", goal)
		}
	}
}

func TestATaskCannotBeFinishedBeforeItIsAssigned(t *testing.T) {
	for assigned, legal := range []bool{true, true, false} {
		trace := NewTrace(MustGrid("..."))
		trace.Paths = []Path{{0, 1, 2}}
		trace.Tasks = []Task{{Cell: 1, Assigned: assigned, Finished: new(1)}}
		if err := trace.Check(); (err == nil) != legal {
			t.Errorf("assigned at %d and finished at 1: %v", assigned, err)
		}
	}
}
