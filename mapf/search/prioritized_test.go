package search_test

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/search"
)

func newPrioritized(g *mapf.Grid) *search.Prioritized {
	return &search.Prioritized{Finder: new(search.Wave), Table: search.NewTable(g, 8), Traffic: search.NewTraffic(g, 8)}
}

// planAll gives every robot its turn.
func planAll(planner *search.Prioritized, turns ...search.Turn) (outcomes []search.Outcome) {
	turn := func(rank int) search.Turn { return turns[rank] }
	planner.Plan(len(turns), turn, func(_ int, outcome search.Outcome) bool {
		outcomes = append(outcomes, outcome)
		return true
	})
	return outcomes
}

func TestARobotDoesNotAvoidItsOwnPaths(t *testing.T) {
	g := mapf.MustGrid(`
		...
		.@.
		...`)
	route := new(mapf.NewRoute(g, 0, 8))
	alone := planAll(newPrioritized(g), search.Turn{Route: route})[0].Path

	planner := newPrioritized(g)
	planner.Table.Reserve(alone)
	planner.Traffic.Add(alone)
	got := planAll(planner, search.Turn{Route: route, Held: alone, Expected: alone})[0].Path
	if !slices.Equal(got, alone) {
		t.Errorf("got %v, but alone it takes %v", got, alone)
	}
}

func TestAPathIsKeptOnlyIfItIsFree(t *testing.T) {
	g := mapf.MustGrid(`
		@.@
		...
		@.@`)
	got := planAll(newPrioritized(g),
		search.Turn{Route: new(mapf.NewRoute(g, 3, 5)), Keep: mapf.Path{3, 3, 4, 5}},
		search.Turn{Route: new(mapf.NewRoute(g, 1, 7)), Keep: mapf.Path{1, 1, 4, 7}},
	)
	want := []search.Outcome{{Path: mapf.Path{3, 3, 4, 5}, Kept: true}, {Path: mapf.Path{1, 4, 7}, Cost: 2}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestOnlyARobotThatParksHoldsItsGoal(t *testing.T) {
	g := mapf.MustGrid("....")
	for _, parks := range []bool{false, true} {
		planner := newPrioritized(g)
		planAll(planner, search.Turn{Route: new(mapf.NewRoute(g, 1, 2)), Parks: parks})
		if planner.Table.Allows(1, 2, 5) == parks {
			t.Errorf("parks is %t, and so is whether its goal is free later", parks)
		}
	}
}

func TestPlanningStopsWhenToldAndAllocatesNothing(t *testing.T) {
	g := mapf.MustGrid(".... ....")
	routes := []mapf.Route{mapf.NewRoute(g, 0, 3), mapf.NewRoute(g, 3, 0), mapf.NewRoute(g, 4, 7)}
	planner, paths := newPrioritized(g), make([]mapf.Path, len(routes))
	turns := 0
	allocations := testing.AllocsPerRun(10, func() {
		planner.Table.Reset(8)
		turn := func(rank int) search.Turn { return search.Turn{Route: &routes[rank], Buffer: paths[rank]} }
		turns = planner.Plan(len(routes), turn, func(rank int, outcome search.Outcome) bool {
			paths[rank] = outcome.Path
			return rank < 1
		})
	})
	if allocations > 0 || turns != 2 || paths[2] != nil {
		t.Errorf("%v allocations in %d turns: %v", allocations, turns, paths)
	}
}

func ExamplePrioritized() {
	g := mapf.MustGrid(`
		@.@
		...
		@.@`)
	routes := []mapf.Route{mapf.NewRoute(g, 3, 5), mapf.NewRoute(g, 1, 7)}
	planner := search.Prioritized{
		Finder:  new(search.Wave),
		Table:   search.NewTable(g, 10),
		Traffic: search.NewTraffic(g, 10),
	}
	turn := func(rank int) search.Turn { return search.Turn{Route: &routes[rank]} }
	planner.Plan(len(routes), turn, func(_ int, outcome search.Outcome) bool {
		fmt.Println(outcome.Path)
		return !outcome.Failed
	})
	// Output:
	// [3 4 5]
	// [1 1 4 7]
}
