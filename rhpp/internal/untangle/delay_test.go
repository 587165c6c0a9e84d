package untangle

import (
	"reflect"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// pinsAfter lets a period of 2 steps pass under some pins, after which the robots are on some cells, facing east.
func pinsAfter(t *testing.T, pins []Pin, at []mapf.Cell, turning bool) []Pin {
	t.Helper()
	p, state := stalledProblem(`
		.....
		@@.@.`, at, []mapf.Cell{4, mapf.NoCell}, 0)
	if turning {
		p.Guide = p.Grid.UnitGuide().WithTurning()
	}
	for i := range p.Routes {
		p.Routes[i].Facing = mapf.Right
	}
	state.Remedies.Pins = pins
	state.Remedies.advance(p, nil, state.Stalls)
	var u Untangler
	u.Begin(t.Context(), p, state, 0)
	return u.remedies.Pins
}

func TestPinnedRobotsWaitForOneThatIsLate(t *testing.T) {
	// Robot 1 should be done by now.
	pins := []Pin{{0, mapf.Path{0, 1, 1, 2, 3}}, {1, mapf.Path{3, 2, 7}}}
	want := []Pin{{0, mapf.Path{1, 1, 1, 2, 3}}, {1, mapf.Path{3, 2, 7}}}
	if got := pinsAfter(t, pins, []mapf.Cell{1, 3}, false); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAPinnedRobotMakesUpForAMissedTurn(t *testing.T) {
	pins := []Pin{{0, mapf.Path{0, 0, 1, 2}}, {1, mapf.Path{2, 2, 2, 7}}}
	want := []Pin{{0, mapf.Path{1, 1, 2}}, {1, mapf.Path{2, 2, 7}}}
	if got := pinsAfter(t, pins, []mapf.Cell{1, 2}, true); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The aisle is column 2, rows 0 to 2. Robot 0 was to reach its tip, but has not moved, and robot 1 waits outside.
func TestALateRobotKeepsItsAdmission(t *testing.T) {
	p, state := stalledProblem(`
		@@.@@
		@@.@@
		@@.@@
		.....
		.....
		.....`, []mapf.Cell{12, 22}, []mapf.Cell{2, 2}, 0)
	state.Remedies.Gates = []Gate{{Mouth: 12, Admitted: []int32{0}}}
	state.Remedies.advance(p, []mapf.Path{{12, 7, 2}, {22}}, state.Stalls)
	var u Untangler
	u.Begin(t.Context(), p, state, 0)
	if gates := u.remedies.Gates; len(gates) != 1 || !slices.Equal(gates[0].Admitted, []int32{0}) {
		t.Errorf("the gates are %+v", gates)
	}
}
