package oneshot

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// drawn returns the instance in which robots go from A to a and from B to b. A robot without a goal is on it.
func drawn(drawing string) Instance {
	cells := strings.Join(strings.Fields(drawing), "")
	in := Instance{Grid: mapf.MustGrid(strings.NewReplacer("A", ".", "a", ".", "B", ".", "b", ".").Replace(drawing))}
	for _, letter := range []string{"A", "B"} {
		start, goal := strings.Index(cells, letter), strings.Index(cells, strings.ToLower(letter))
		if goal < 0 {
			goal = start
		}
		in.Starts, in.Goals = append(in.Starts, mapf.Cell(start)), append(in.Goals, mapf.Cell(goal))
	}
	return in
}

func solve(t *testing.T, solver Solver, in Instance, seed uint64) Solution {
	t.Helper()
	s, err := Solve(t.Context(), solver, in, mapf.Limit{Work: 1000}, seed)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// costs returns the sums of costs that a solver reaches over some seeds, in order; 0 stands for no plan.
func costs(t *testing.T, solver Solver, in Instance) (found []int) {
	t.Helper()
	for seed := range uint64(16) {
		found = append(found, solve(t, solver, in, seed).SumOfCosts)
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// The text of Bnaya and Felner's Figure 2 fixes that A meets B on B's goal at
// time 3, that the window is 8, and that there is a way round a wall.
func TestFigure2PrioritizationSensitivity(t *testing.T) {
	in := drawn(`
		.........
		.@@@@@@@.
		A..B....a`)
	const bypass, circle = 12 + 0, 8 + 20 // A goes round the wall, or B is driven round it
	online, offline := CO{Window: 8, Cycles: 100}, CO{Window: 8, Cycles: 100, Offline: true}
	onlineP, offlineP := online, offline
	onlineP.Prioritized, offlineP.Prioritized = true, true

	for name, c := range map[string]struct {
		solver Solver
		want   []int
	}{
		"the optimum is the bypass":               {CBS(1), []int{bypass}},
		"HCA* depends on its order":               {HCA(), []int{bypass, circle}},
		"the longest path first is the wrong way": {HCALongestFirst(), []int{circle}},
		"CO-WHCA*P lets B win":                    {ConflictOriented(onlineP), []int{bypass}},
		"CO-HCA*P lets B win":                     {ConflictOriented(offlineP), []int{bypass}},
	} {
		if got := costs(t, c.solver, in); !slices.Equal(got, c.want) {
			t.Errorf("%s: costs %v, want %v", name, got, c.want)
		}
	}
	for name, solver := range map[string]Solver{
		"WHCA*":    WHCA(8, 4, 100),
		"CO-WHCA*": ConflictOriented(online),
		"CO-HCA*":  ConflictOriented(offline),
	} {
		if got := costs(t, solver, in); !slices.Contains(got, bypass) || len(got) == 1 {
			t.Errorf("%s: costs %v, want %d when B has the priority and worse when A has", name, got, bypass)
		}
	}
}

func TestOnlineRobotsMoveUpToTheReservation(t *testing.T) {
	in := drawn(`
		.....................
		@@@@@@@.@@@@@@@@@@@@.
		A..............B....a`)
	settings := CO{Window: 12, Cycles: 100, Prioritized: true}
	online := solve(t, ConflictOriented(settings), in, 0)
	// They meet at time 15, so the reservation begins at 9, and online A is one step past the gap by then.
	settings.Offline = true
	if offline := solve(t, ConflictOriented(settings), in, 0); offline.SumOfCosts != 24 || online.SumOfCosts != 26 {
		t.Errorf("the costs are %d offline and %d online, want 24 and 26", offline.SumOfCosts, online.SumOfCosts)
	}
}

func TestWinnerDeterminationMovesAParkedRobotInTheEnd(t *testing.T) {
	in := drawn(`
		A..............B.a
		@@@@@@@@@@@@@@@.@@`)
	for _, offline := range []bool{false, true} {
		got := costs(t, ConflictOriented(CO{Window: 4, Cycles: 100, Prioritized: true, Offline: offline}), in)
		if got[0] == 0 {
			t.Errorf("offline %v: some seeds found no plan: %v", offline, got)
		}
	}
}

func TestAnUnsolvedInstanceHasItsReason(t *testing.T) {
	for reason, solver := range map[string]Solver{
		"the work limit of 1000 searches ran out":    CBS(1),
		"every branch of the priority tree failed":   PBS(),
		"has no path around the 1 planned before it": HCA(),
		"no nearer to their goals in 30 cycles":      WHCA(4, 2, 30),
		"no nearer to their goals in 20 cycles":      LRA(20),
		"conflicts were left after 100 cycles":       ConflictOriented(CO{Window: 4, Cycles: 100}),
	} {
		if s := solve(t, solver, drawn("Ab.aB"), 0); s.Paths != nil || !strings.Contains(s.Reason, reason) {
			t.Errorf("paths %v and reason %q, want %q", s.Paths, s.Reason, reason)
		}
	}
}

func TestAWrongPlanIsAnError(t *testing.T) {
	for cause, paths := range map[string][]mapf.Path{
		"robots 0 and 1 swap":   {{0, 1, 2}, {3, 2, 1}},
		"does not take robot 1": {{0, 1, 2}, {3}},
	} {
		liar := Solver{func(*mapf.Problem, *mapf.Meter) (answer, error) { return answer{paths: paths}, nil }}
		_, err := Solve(t.Context(), liar, drawn("AbaB"), mapf.Limit{}, 0)
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func TestAMalformedInstanceIsBadInput(t *testing.T) {
	g := mapf.MustGrid("...@.")
	for cause, in := range map[string]Instance{
		"0 starts":           {Grid: g},
		"which is not free":  {g, []mapf.Cell{0}, []mapf.Cell{3}},
		"the same start":     {g, []mapf.Cell{0, 0}, []mapf.Cell{1, 2}},
		"the same goal":      {g, []mapf.Cell{0, 1}, []mapf.Cell{2, 2}},
		"robot 0 has no way": {g, []mapf.Cell{0}, []mapf.Cell{4}},
	} {
		_, err := Solve(t.Context(), HCA(), in, mapf.Limit{}, 0)
		if !bad.IsInput(err) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func TestCancellingIsAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Solve(ctx, CBS(1), drawn("AbaB"), mapf.Limit{}, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
