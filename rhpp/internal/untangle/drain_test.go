package untangle

import (
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/mapf"
)

func TestPocketsAreBehindTheOnlyWayToThem(t *testing.T) {
	g := mapf.MustGrid(`
		..@@.....@@..
		.........@@..
		..@@.........
		@@@@.....@@..
		.............`)
	for name, c := range map[string]struct {
		cell, mouth mapf.Cell
		cells       int
	}{
		"the inner end of a passage": {cell: 15, mouth: 16, cells: 8},
		"its outer end":              {cell: 16, mouth: 16, cells: 8},
		"one of two passages":        {cell: 35},
		"an aisle":                   {cell: 54},
		"a corner":                   {cell: 4},
		"the open floor":             {cell: 19},
	} {
		var got pocket
		if p := findPocket(g, c.cell); p != nil {
			got = *p
		}
		if got.mouth != c.mouth || len(got.cells) != c.cells {
			t.Errorf("%s: the pocket is %+v", name, got)
		}
	}
	if p := findPocket(mapf.MustGrid("...\n.@.\n..."), 1); p != nil {
		t.Errorf("a ring has the pocket %+v", p)
	}
}

// twoRooms has a pocket on either side of a hall. Their mouths are the cells 18 and 26.
const twoRooms = `
	...@.......@...
	...............
	...@.......@...`

// filled returns a problem in which all robots of some rooms want to go to the hall, and two more into the rooms.
// The first is in the hall and bound for the left room. The second is in the right one, and bound there too.
func filled(rooms ...[]mapf.Cell) (*mapf.Problem, *State) {
	starts, goals := []mapf.Cell{19, 12}, []mapf.Cell{0, 0}
	for _, c := range slices.Concat(rooms...) {
		starts, goals = append(starts, c), append(goals, 22)
	}
	p, state := stalledProblem(twoRooms, starts, goals, longPatience)
	state.Stalls[0].Steps = 0 // so the fleet is not at a standstill
	state.Remedies.Respite = longestRespite
	return p, state
}

var (
	leftRoom  = []mapf.Cell{0, 1, 2, 15, 16, 17, 30, 31, 32}
	rightRoom = []mapf.Cell{13, 14, 27, 28, 29, 42, 43, 44}
)

func TestRobotsGiveWayUntilAFilledPocketHasDrained(t *testing.T) {
	p, state := filled(leftRoom)
	var u Untangler
	routes := u.Begin(t.Context(), p, state, 0).Routes
	if !routes[0].Idle || !routes[1].Idle || u.Steered() != 2 {
		t.Fatalf("%d robots are steered, and the drains are %v", u.Steered(), u.remedies.Drains)
	}
	u.Finish(standing(p), state)
	if err := state.Check(p.Grid, len(p.Routes)); err != nil || !slices.Equal(state.Remedies.Drains, []mapf.Cell{18}) {
		t.Fatalf("the drains are %v (%v)", state.Remedies.Drains, err)
	}

	for robots, want := range map[int]int{1: 2, 0: 0} {
		later, state := filled(leftRoom[:robots])
		state.Remedies.Drains = []mapf.Cell{18}
		u.Begin(t.Context(), later, state, 0)
		if u.Steered() != want {
			t.Errorf("with %d robots inside, %d give way, want %d", robots, u.Steered(), want)
		}
	}
}

func TestARobotThatGivesWayRestsUnlessItMayDriveOn(t *testing.T) {
	for driveOn, want := range map[bool]mapf.Cell{false: 19, true: 0} {
		p, state := filled(leftRoom)
		u := Untangler{DriveOn: driveOn}
		route := u.Begin(t.Context(), p, state, 0).Routes[0]
		if !route.Idle || route.Goals[0] != want || u.Steered() != 2 {
			t.Errorf("DriveOn %v: %d robots are steered, and the first has the route %+v", driveOn, u.Steered(), route)
		}
	}
}

func TestAFewRobotsGetNoDrain(t *testing.T) {
	p, state := filled(leftRoom[:crowd])
	var u Untangler
	u.Begin(t.Context(), p, state, 0)
	if u.Steered() > 0 {
		t.Errorf("%d robots are steered", u.Steered())
	}
}

func TestARobotLeavesOneDrainingPocketThoughItIsBoundForAnother(t *testing.T) {
	p, state := filled(leftRoom, rightRoom)
	var u Untangler
	routes := u.Begin(t.Context(), p, state, 0).Routes
	if len(u.remedies.Drains) != 2 || !routes[0].Idle || routes[1].Idle {
		t.Errorf("the drains are %v, and the routes %+v", u.remedies.Drains, routes[:2])
	}
}
