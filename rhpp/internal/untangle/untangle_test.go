package untangle

import (
	"context"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// stalledProblem returns a problem in which robot i goes from starts[i] to goals[i], or rests if
// that is mapf.NoCell, and a state in which all that have a task have been stalled for some steps.
func stalledProblem(drawing string, starts, goals []mapf.Cell, steps int32) (*mapf.Problem, *State) {
	p := &mapf.Problem{Grid: mapf.MustGrid(drawing), Window: 10, Period: 2, Time: 1000}
	state := new(State)
	for i, start := range starts {
		route := mapf.NewRoute(p.Grid, start, start, start, start)
		route.Idle = true
		var stall mapf.Stall
		if goal := goals[i]; goal != mapf.NoCell {
			route = mapf.NewRoute(p.Grid, start, goal, goal, goal)
			stall = mapf.Stall{Goal: goal, Nearest: int32(p.Grid.Distance(start, goal)), Steps: steps}
		}
		p.Routes = append(p.Routes, route)
		state.Stalls = append(state.Stalls, stall)
	}
	return p, state
}

func standing(p *mapf.Problem) (paths []mapf.Path) {
	for _, route := range p.Routes {
		paths = append(paths, mapf.Path{route.Start})
	}
	return paths
}

// blocked has robot 1 rest in the way of robot 0, and robot 2 out of it.
func blocked(steps int32) (*mapf.Problem, *State) {
	return stalledProblem(`
		.....
		@@.@.`, []mapf.Cell{0, 1, 9}, []mapf.Cell{3, mapf.NoCell, mapf.NoCell}, steps)
}

func TestWatchingChangesAndAllocatesNothing(t *testing.T) {
	p, state := blocked(0)
	paths := standing(p)
	var u Untangler
	allocations := testing.AllocsPerRun(5, func() {
		if u.Begin(context.Background(), p, state, 0) != p {
			t.Error("the problem was replaced")
		}
		u.Finish(paths, state)
	})
	if allocations > 0 || state.Active() || state.Stalls[0].Steps != 12 {
		t.Errorf("%v allocations, and the state is %+v", allocations, state)
	}
}

func TestAKnotPinsOnlyTheRobotsThatHaveToMove(t *testing.T) {
	p, state := blocked(standstill)
	var u Untangler
	routes := u.Begin(t.Context(), p, state, 0).Routes
	paths := []mapf.Path{routes[0].Pinned, routes[1].Pinned, {9}}
	if u.Steered() != 2 || routes[2].Pinned != nil || !slices.Contains(paths[0], 3) {
		t.Fatalf("%d robots are pinned: %v", u.Steered(), paths)
	}
	if !mapf.NewChecker(p.Grid).Legal(paths, len(paths[0])) {
		t.Errorf("the paths %v collide", paths)
	}
	if p.Routes[0].Pinned != nil || state.Active() {
		t.Error("Begin has changed its problem or the state")
	}
}

func TestNoSearchBeginsWhenTheTimeIsUp(t *testing.T) {
	p, state := blocked(standstill)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var u Untangler
	u.Begin(ctx, p, state, 0)
	if u.Steered() > 0 {
		t.Errorf("%d robots are pinned", u.Steered())
	}
}

func TestPinsAreDroppedIfARobotHasLeftItsPath(t *testing.T) {
	p, state := blocked(0)
	state.Remedies.Pins = []Pin{{Robot: 1, Path: mapf.Path{2, 7}}}
	var u Untangler
	if routes := u.Begin(t.Context(), p, state, 0).Routes; routes[1].Pinned != nil {
		t.Errorf("robot 1, on cell 1, is pinned to %v", routes[1].Pinned)
	}
}

func TestAKnotWithoutASolutionIsTriedEverLessOften(t *testing.T) {
	p, state := stalledProblem(`....`, []mapf.Cell{0, 1}, []mapf.Cell{3, mapf.NoCell}, standstill)
	var u Untangler
	tries := 0
	for range 100 {
		if len(state.Remedies.Setbacks) == 0 || state.Remedies.Setbacks[0].Pause == 0 {
			tries++
		}
		u.Begin(t.Context(), p, state, 0)
		u.Finish(standing(p), state)
	}
	if tries < 10 || tries > 20 {
		t.Errorf("%d tries in 100 planning steps", tries)
	}
}

// The aisle is column 2, rows 0 to 4. Robot 0 wants out of it, robot 1 further in, and robots 2 and 3 in.
func TestAGateSendsInThoseInsideAndHoldsBackThoseThatDoNotFit(t *testing.T) {
	p, state := stalledProblem(`
		@@.@@@@
		@@.@@@@
		@@.@@@@
		@@.@@@@
		@@.@@@@
		.......
		.......
		.......`, []mapf.Cell{16, 23, 36, 38, 55}, []mapf.Cell{49, 9, 2, 30, 53}, longPatience)
	state.Stalls[4].Steps = 0 // so the fleet is not at a standstill
	var u Untangler
	routes := u.Begin(t.Context(), p, state, 0).Routes
	if gates := u.remedies.Gates; len(gates) != 1 || !slices.Equal(gates[0].Admitted, []int32{1, 3}) {
		t.Fatalf("the gates are %+v", gates)
	}
	if goal := routes[0].Goals[0]; goal != 2 {
		t.Errorf("robot 0 makes room on cell %d, want the tip", goal)
	}
	if bay := routes[2].Goals[0]; !routes[2].Idle || !u.isBay(bay) {
		t.Errorf("robot 2 is sent to cell %d, which is no bay", bay)
	}
}

func TestImpossibleStatesAreRefused(t *testing.T) {
	p, sound := blocked(0)
	if err := sound.Check(p.Grid, 3); err != nil {
		t.Fatal(err)
	}
	for name, remedies := range map[string]Remedies{
		"an unknown robot":    {Pins: []Pin{{Robot: 3, Path: mapf.Path{0}}}},
		"an empty path":       {Pins: []Pin{{Robot: 0}}},
		"a jump":              {Pins: []Pin{{Robot: 0, Path: mapf.Path{0, 2}}}},
		"a collision":         {Pins: []Pin{{Robot: 0, Path: mapf.Path{0, 1}}, {Robot: 1, Path: mapf.Path{1}}}},
		"two pins":            {Pins: []Pin{{Robot: 0, Path: mapf.Path{0}}, {Robot: 0, Path: mapf.Path{4}}}},
		"an unknown last pin": {LastPins: []Pin{{Robot: 3, Path: mapf.Path{0}}}},
		"too many failures":   {Setbacks: []Setback{{Failures: 60}}},
		"a gate on a wall":    {Gates: []Gate{{Mouth: 5}}},
		"a drain of an aisle": {Drains: []mapf.Cell{1}},
	} {
		if (State{Stalls: sound.Stalls, Remedies: remedies}).Check(p.Grid, 3) == nil {
			t.Errorf("a state with %s is accepted", name)
		}
	}
}
