package rhpp_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// crossing has two robots that both want the middle cell in their first step.
func crossing() *mapf.Problem {
	g := mapf.MustGrid(`
		@.@
		...
		@.@`)
	routes := []mapf.Route{mapf.NewRoute(g, 3, 5), mapf.NewRoute(g, 1, 7)}
	return &mapf.Problem{Grid: g, Window: 5, Period: 1, Routes: routes}
}

func TestOfTwoOrdersThatCostTheSameTheEarlierWins(t *testing.T) {
	for threads := 1; threads <= 2; threads++ {
		for _, orders := range [][]rhpp.Order{{{0, 1}, {1, 0}}, {{1, 0}, {0, 1}}} {
			pl := planner(t, 0, rhpp.RepairWait, threads)
			result := plan(t, pl, crossing(), orders...)
			if !slices.Equal(pl.Costs(), []float64{5, 5}) || !slices.Equal(result.Order, orders[0]) {
				t.Errorf("%d threads chose %v of %v, which cost %v", threads, result.Order, orders, pl.Costs())
			}
		}
	}
}

func TestRobotCostsAreListedOrderByOrder(t *testing.T) {
	pl := planner(t, 0, rhpp.RepairWait, 1)
	plan(t, pl, crossing(), rhpp.Order{0, 1}, rhpp.Order{1, 0})
	if want := []float32{2, 3, 3, 2}; !slices.Equal(pl.RobotCosts(), want) {
		t.Errorf("got %v, want %v", pl.RobotCosts(), want)
	}
}

func TestThePlannerRemembersWhatIsLeftOfAPlanAndWhoStalled(t *testing.T) {
	pl, p := planner(t, 0, rhpp.RepairWait, 1), crossing()
	p.Time = 1 // at 0 the planner forgets
	plan(t, pl, p, rhpp.Order{0, 1})
	plan(t, pl, p, rhpp.Order{0, 1})
	want := rhpp.Memory{
		Rank:    []int32{0, 1},
		Failed:  []bool{false, false},
		Stalled: []int32{0, 2},
		Ahead:   []mapf.Path{{4, 5}, {1, 4, 7}},
	}
	if got := pl.Memory(p); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	plan(t, pl, p, rhpp.Order{1, 0})
	if got := pl.Memory(p).Stalled; !slices.Equal(got, []int32{1, 0}) {
		t.Errorf("once robot 1 has moved and robot 0 has not, the stalls are %v", got)
	}
}

func TestARobotThatHadToWaitGoesOnAlongItsPath(t *testing.T) {
	p := crossing()
	p.Period = 3
	repairer, _ := rhpp.NewRepairer(rhpp.RepairWait)
	result := &mapf.Plan{Paths: []mapf.Path{{3, 4, 5}, {1, 4, 7}}}
	repairer.Repair(p, result)
	firstWaits, secondWaits := []mapf.Path{{3, 3, 4, 5}, {1, 4, 7, 7}}, []mapf.Path{{3, 4, 5, 5}, {1, 1, 4, 7}}
	if !reflect.DeepEqual(result.Paths, firstWaits) && !reflect.DeepEqual(result.Paths, secondWaits) {
		t.Errorf("got %v", result.Paths)
	}
}
