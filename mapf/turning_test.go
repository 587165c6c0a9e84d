package mapf_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/mapf"
)

func TestARobotTurnsAsEarlyAsItCan(t *testing.T) {
	g := mapf.MustGrid("... ...")
	route := mapf.NewRoute(g, 1, 3)
	route.Facing = mapf.Right
	got := g.UnitGuide().WithTurning().Facings(&route, mapf.Path{1, 1, 1, 1, 0, 0}, nil)
	want := []mapf.Direction{mapf.Right, mapf.Down, mapf.Left, mapf.Left, mapf.Left, mapf.Down}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTheRulesOfTurning(t *testing.T) {
	g := mapf.MustGrid("..")
	for _, c := range []struct {
		to            mapf.Cell
		before, after mapf.Direction
		legal         bool
	}{
		{1, mapf.Right, mapf.Right, true},
		{0, mapf.Right, mapf.Up, true},
		{0, mapf.Up, mapf.Left, true},
		{0, mapf.Right, mapf.Left, false},
		{1, mapf.Up, mapf.Right, false},
		{1, mapf.Right, mapf.Down, false},
		{1, mapf.Left, mapf.Left, false},
		{0, mapf.Up, 4, false},
	} {
		if err := g.CheckTurn(0, 0, c.to, c.before, c.after, 1); (err == nil) != c.legal {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

// leastTurningCost is the plain twin of TowardTurning: it relaxes every step until nothing changes.
func leastTurningCost(guide *mapf.Guide, goal mapf.Cell) [][4]int {
	g := guide.Grid()
	least := slices.Repeat([][4]int{{1e9, 1e9, 1e9, 1e9}}, g.Size())
	least[goal] = [4]int{}
	for changed := true; changed; {
		changed = false
		for _, c := range g.Cells() {
			tolls := guide.Tolls()[c].Moves
			for d := mapf.Up; d <= mapf.Left; d++ {
				cost := int(tolls[mapf.Wait]) + min(least[c][d.Clockwise()], least[c][d.Counterclockwise()])
				if g.Exits(c).Has(d) {
					cost = min(cost, int(tolls[d])+least[g.Step(c, d)][d])
				}
				if cost < least[c][d] {
					least[c][d], changed = cost, true
				}
			}
		}
	}
	return least
}

func TestExtendTakesTheCheapestLegalWayWithTurning(t *testing.T) {
	g := mapf.MustGrid("...@... .@...@. ..@@... @......")
	cells := g.Cells()
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		costs := g.UnitGuide().Costs()
		costs.Moves = slices.Clone(costs.Moves)
		for c := range costs.Moves {
			for step := range costs.Moves[c] {
				costs.Moves[c][step] = 0.2 + 4*rng.Float32()
			}
		}
		plain, err := mapf.NewGuide(g, costs)
		if err != nil {
			t.Fatal(err)
		}
		guide := plain.WithTurning()
		ends := rng.Perm(len(cells))
		route := mapf.NewRoute(g, cells[ends[0]], cells[ends[1]])
		route.Facing = mapf.Direction(rng.IntN(4))

		path := guide.Extend(&route, nil, mapf.Unbounded)
		facings := guide.Facings(&route, path, nil)
		cost := 0
		for time := 1; time < len(path); time++ {
			if err := g.CheckTurn(0, path[time-1], path[time], facings[time-1], facings[time], time); err != nil {
				t.Fatal(err)
			}
			step := mapf.Wait
			if path[time-1] != path[time] {
				step = int(facings[time])
			}
			cost += int(guide.Tolls()[path[time-1]].Moves[step])
		}
		if want := leastTurningCost(guide, route.Goals[0])[route.Start][route.Facing]; cost != want {
			t.Fatalf("%v costs %d, but the least is %d", path, cost, want)
		}
		if delay := guide.Delay(&route, path); delay != 0 || route.Done(path) != 1 {
			t.Fatalf("%v has the delay %d and finishes %d goals", path, delay, route.Done(path))
		}
		if guide.Delay(&route, append(mapf.Path{route.Start}, path...)) == 0 {
			t.Fatalf("a wait before %v is no delay", path)
		}
	}
}
