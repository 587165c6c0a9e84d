package layout

import (
	"reflect"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// secret is a user's task rule, which must not be asked.
type secret struct{ t *testing.T }

func (s secret) Next(*task.Request) (mapf.Cell, bool) {
	s.t.Fatal("the rule was asked for a goal")
	return mapf.NoCell, false
}

func withTasks(drawing string, rule task.Assigner) *Warehouse {
	g := mapf.MustGrid(drawing)
	return &Warehouse{Grid: g, Starts: g.Cells(), Tasks: rule}
}

func TestDemandNeverReadsAheadInTasks(t *testing.T) {
	const drawing = "e..e .@@. e..o"
	want := withTasks(drawing, secret{t}).Demand(3).Legs
	wantPooled := withTasks(drawing, secret{t}).PoolDemand(3).Legs
	for _, rule := range []task.Assigner{
		&task.Lists{Goals: [][]mapf.Cell{{1, 2}}, Repeat: true},
		&task.RoundRobin{Jobs: [][]mapf.Cell{{9}, {10}}, Repeat: true},
		task.Queue{4, 7},
	} {
		if got := withTasks(drawing, rule).Demand(3).Legs; len(got) == 0 || !slices.Equal(got, want) {
			t.Errorf("the demand depends on the tasks of a %T", rule)
		}
		if got := withTasks(drawing, rule).PoolDemand(3).Legs; len(got) == 0 || !slices.Equal(got, wantPooled) {
			t.Errorf("the demand of a pool depends on the tasks of a %T", rule)
		}
	}
}

func TestThePoolsDemandHaulsBetweenKindsAndTakesNearTasks(t *testing.T) {
	w := withTasks("e........e o........o", secret{t})
	across, legs := 0, w.PoolDemand(3).Legs
	for _, leg := range legs {
		if w.Grid.Role(leg.From) == w.Grid.Role(leg.To) {
			t.Fatalf("the leg %v stays within one kind", leg)
		}
		if w.Grid.Manhattan(leg.From, leg.To) > 1 {
			across++
		}
	}
	// Half of the legs are tasks, and half of those cross the floor. No way to a task does.
	if share := 100 * across / len(legs); share < 23 || share > 27 {
		t.Errorf("%d%% of the legs cross the floor", share)
	}
}

// goalShares returns the percentage of a demand's legs that end on each cell, to the nearest 5.
func goalShares(w *Warehouse) map[mapf.Cell]int {
	legs := w.Demand(3).Legs
	shares := map[mapf.Cell]int{}
	for _, leg := range legs {
		shares[leg.To]++
	}
	for cell, count := range shares {
		shares[cell] = 5 * ((20*count + len(legs)/2) / len(legs))
	}
	return shares
}

func TestRolesStandInForARuleThatIsNotAsked(t *testing.T) {
	for drawing, want := range map[string]map[mapf.Cell]int{
		"e.e.o":   {0: 25, 2: 25, 4: 50}, // each kind has an equal share
		"e.e@o":   {0: 50, 2: 50},        // only the largest part counts
		"e...@..": {0: 25, 1: 25, 2: 25, 3: 25},
	} {
		if got := goalShares(withTasks(drawing, secret{t})); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: the goals are %v, want %v", drawing, got, want)
		}
	}
}

func TestABuiltInRuleIsSampled(t *testing.T) {
	got := goalShares(withTasks("e...e", task.Uniform{1, 3}))
	if want := (map[mapf.Cell]int{1: 50, 3: 50}); !reflect.DeepEqual(got, want) {
		t.Errorf("the goals are %v, want %v", got, want)
	}
	w, err := Named("symbotic")
	if err != nil {
		t.Fatal(err)
	}
	for _, leg := range w.Demand(50).Legs[50:] { // the first leg of each robot is from anywhere
		if w.Grid.Role(leg.From) == mapf.Inbound && w.Grid.Role(leg.To) != mapf.Aisle {
			t.Fatalf("the leg %v leaves inbound for no aisle", leg)
		}
	}
}
