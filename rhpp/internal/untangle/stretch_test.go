package untangle

import (
	"reflect"
	"testing"

	"github.com/rlrhpp/rlrhpp/mapf"
)

func TestAllRobotsOfAKnotWaitWhileOneTurns(t *testing.T) {
	g := mapf.MustGrid("... ...")
	routes := []mapf.Route{{Facing: mapf.Right}, {Facing: mapf.Up}}
	u := Untangler{given: &mapf.Problem{Grid: g, Guide: g.UnitGuide().WithTurning(), Routes: routes}}
	// Robot 1 makes a half turn to let robot 0 pass, which then makes a quarter turn.
	got := u.stretch([]int32{0, 1}, []mapf.Path{{0, 1, 2, 5}, {1, 4}})
	want := []mapf.Path{{0, 0, 0, 1, 2, 2, 5}, {1, 1, 1, 4, 4, 4, 4}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
