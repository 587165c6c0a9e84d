package mapf

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/testing/must"
)

func plainCosts(g *Grid) Costs {
	return Costs{
		Moves:    slices.Repeat([][5]float32{{1, 1, 1, 1, 1}}, g.Size()),
		Meetings: make([]float32, g.Size()),
		Discount: 1, MeetingDiscount: 1,
	}
}

func TestAGuideLeadsRoundADearMove(t *testing.T) {
	g := MustGrid(`
		...
		...`)
	costs := plainCosts(g)
	costs.Moves[1][Right] = 4
	costs.Moves[3][Right] = 1.5
	guide, route := must.Get(NewGuide(g, costs)), NewRoute(g, 0, 2, 2)
	cheapest := guide.Extend(&route, nil, Unbounded)
	if want := (Path{0, 1, 4, 5, 2, 2}); !slices.Equal(cheapest, want) {
		t.Errorf("got %v, want %v", cheapest, want)
	}
	// Straight on costs 5 in place of 4. The wait on the goal, which is the second task, is no detour.
	if delay := guide.Delay(&route, Path{0, 1, 2, 2}); delay != CostUnit {
		t.Errorf("the delay is %d", delay)
	}
	if route.Length() != 3 {
		t.Errorf("the guide changed the length of the route to %d", route.Length())
	}
}

func TestLaterDetoursCostLess(t *testing.T) {
	g := MustGrid(`....`)
	costs := plainCosts(g)
	costs.Discount = 0.5
	guide, route := must.Get(NewGuide(g, costs)), NewRoute(g, 0, 3)
	early, late := guide.Delay(&route, Path{0, 0, 1, 2, 3}), guide.Delay(&route, Path{0, 1, 2, 2, 3})
	if early != CostUnit/2 || late != CostUnit/8 {
		t.Errorf("an early wait costs %d, and a late one %d", early, late)
	}
}

func TestPotentialsStayExactBeyondTheirFifteenBits(t *testing.T) {
	g := MustGrid(strings.Repeat(".", 500) + " " + strings.Repeat(".", 500))
	costs := plainCosts(g)
	for c := range costs.Moves {
		costs.Moves[c] = [5]float32{MaxCost, 7.25, MaxCost, 9, 1}
	}
	guide, route := must.Get(NewGuide(g, costs)), NewRoute(g, 0, 499)
	if path := guide.Extend(&route, nil, Unbounded); len(path) != 500 || guide.Delay(&route, path) != 0 {
		t.Errorf("the cheapest path has %d cells, and a delay of %d", len(path), guide.Delay(&route, path))
	}
	for c := Cell(1); c < 499; c++ {
		if detour := guide.Detour(guide.Toward(499), c, c-1); detour != 16.25*TollUnit {
			t.Fatalf("a step back from cell %d is a detour of %d", c, detour)
		}
	}
}

func TestAMoveIntoATrapIsNoWay(t *testing.T) {
	g, err := NewGrid([]string{"..."}, []Exits{0, 1<<Left | 1<<Right, 1 << Left})
	if err != nil {
		t.Fatal(err)
	}
	guide := must.Get(NewGuide(g, plainCosts(g)))
	if detour := guide.Detour(guide.Toward(2), 1, 0); detour < NoWay {
		t.Errorf("the detour is %d", detour)
	}
	if out := guide.WayOut(0); out != NoCell {
		t.Errorf("the trap has the way out %d", out)
	}
}

func TestBadCostsAreNamed(t *testing.T) {
	g := MustGrid(`..@`)
	for want, spoil := range map[string]func(*Costs){
		"right from cell 0 (row 0, column 0) costs 0,":   func(c *Costs) { c.Moves[0][Right] = 0 },
		"waiting on cell 1 (row 0, column 1) costs NaN":  func(c *Costs) { c.Moves[1][Wait] = float32(math.NaN()) },
		"a meeting on cell 0 (row 0, column 0) costs -1": func(c *Costs) { c.Meetings[0] = -1 },
		"a discount of the guide is 0,":                  func(c *Costs) { c.Discount = 0 },
		"move costs for 2 cells":                         func(c *Costs) { c.Moves = c.Moves[:2] },
	} {
		costs := plainCosts(g)
		spoil(&costs)
		if _, err := NewGuide(g, costs); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	costs := plainCosts(g)
	costs.Moves[1][Right], costs.Moves[2][Wait] = -1, -1 // the map has no such steps
	must.Get(NewGuide(g, costs))
}

func TestDeadEnds(t *testing.T) {
	ends := MustGrid(`
		..@.@
		.....`).DeadEnds()
	for c, want := range []int{0, 0, 0, 3, 0, 0, 0, 1, 2, 3} {
		mouth, wayOut := NoCell, NoCell
		if want > 0 {
			mouth, wayOut = 7, 6
		}
		if c := Cell(c); ends.Depth(c) != want || ends.Mouth(c) != mouth || ends.WayOut(c) != wayOut {
			t.Errorf("cell %d has depth %d, mouth %d and way out %d", c, ends.Depth(c), ends.Mouth(c), ends.WayOut(c))
		}
	}
}
