package mapf

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
)

func TestDistancesRespectOneWayEdges(t *testing.T) {
	ring, err := NewGrid([]string{"..", ".."}, []Exits{1 << Right, 1 << Down, 1 << Up, 1 << Left})
	if err != nil || !ring.OneWay() || ring.Distance(0, 1) != 1 || ring.Distance(1, 0) != 3 {
		t.Errorf("distances %d and %d (%v)", ring.Distance(0, 1), ring.Distance(1, 0), err)
	}
	if d := MustGrid(".@.").Distance(0, 2); d != Unreachable {
		t.Errorf("through a wall: %d", d)
	}
}

func TestDistancesBeyond16Bits(t *testing.T) {
	g := MustGrid(strings.Repeat(".", 70_000) + "@.")
	for _, c := range []Cell{32_767, 32_768, 65_536, 69_999} {
		if d := g.Distance(c, 0); d != int(c) {
			t.Errorf("from %d: %d", c, d)
		}
	}
	if d := g.Distance(70_001, 0); d != Unreachable {
		t.Errorf("through a wall: %d", d)
	}
}

func TestTheCacheOfDistancesIsBoundedAndShared(t *testing.T) {
	g := MustGrid(strings.Repeat(".", 50))
	g.fields.capacity = 5
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			for goal := range Cell(50) {
				if d := g.Distance(0, goal); d != int(goal) {
					t.Errorf("to %d: %d", goal, d)
				}
			}
		})
	}
	group.Wait()
	kept := 0
	for i := range g.fields.byGoal {
		if g.fields.byGoal[i].Load() != nil {
			kept++
		}
	}
	if kept != 5 {
		t.Errorf("%d tables are kept", kept)
	}
}

func TestARouteWithAReachGivesTheSameAnswers(t *testing.T) {
	g := MustGrid(strings.Repeat("....@.......@....... .................... ", 10) +
		"@@@@@@@@@@@@@@@@@@@@ ....................")
	goals := []Cell{3, 219, 398}
	whole, near := NewRoute(g, 0, goals...), Route{Reach: 2}
	patches := map[*Field]bool{}
	path := whole.Extend(nil, Unbounded)
	for time, start := range path[:len(path)-1] {
		left := goals[new(NewRoute(g, 0, goals...)).Done(path[:time+1]):]
		whole.Set(g, start, left)
		near.Set(g, start, left)
		patches[near.Field(0)] = true
		for _, c := range g.Cells() {
			if a, b := whole.Remaining(c, 0), near.Remaining(c, 0); a != b || len(near.Field(0).patch.steps) > 81 {
				t.Fatalf("time %d, cell %d: %d and %d", time, c, a, b)
			}
		}
	}
	if len(patches) > len(path)/2 {
		t.Errorf("%d patches in %d steps", len(patches), len(path))
	}
}

func TestBadMapsAreNamed(t *testing.T) {
	for cause, rows := range map[string][]string{
		"empty":                        nil,
		"row 1 of the map has 1 cells": {"..", "."},
		"column 1 of the map: 'x'":     {".x"},
	} {
		if _, err := NewGrid(rows, nil); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%v: got %v", rows, err)
		}
	}
}

func TestARobotFinishesOneGoalAStep(t *testing.T) {
	route := NewRoute(MustGrid("...."), 1, 1, 3, 3)
	path := route.Extend(nil, Unbounded)
	if route.Length() != 4 || !slices.Equal(path, Path{1, 1, 2, 3, 3}) || route.Cost(path) != 4 {
		t.Errorf("length %d, path %v", route.Length(), path)
	}
}

func TestAParkedRobotPaysUntilItsLastArrival(t *testing.T) {
	route := NewRoute(MustGrid("..."), 0, 1)
	route.Stay = true
	if cost := route.Cost(Path{0, 1, 2, 1, 1, 1}); cost != 3 {
		t.Errorf("cost %d", cost)
	}
}

func TestFollowingAndRotatingAreLegal(t *testing.T) {
	checker := NewChecker(MustGrid(".. .."))
	if !checker.Legal([]Path{{0, 1}, {1, 3}, {3, 2}, {2, 0}}, 1) {
		t.Error("a rotation is refused")
	}
	if checker.Legal([]Path{{0, 1}, {1, 0}}, 1) || checker.Legal([]Path{{0, 0, 1}, {1}}, 2) ||
		checker.Legal([]Path{{1, 2}}, 1) {
		t.Error("a swap, a crash into a waiting robot or a jump round the border is allowed")
	}
}

func TestTraceCheckFindsFalseTasks(t *testing.T) {
	for cause, tasks := range map[string][]Task{
		"not on its goal":    {{Cell: 1, Finished: new(2)}},
		"out of turn":        {{Cell: 2}, {Cell: 1, Finished: new(1)}},
		"there are 1 robots": {{Agent: 1}},
	} {
		trace := NewTrace(MustGrid("..."))
		trace.Paths, trace.Tasks = []Path{{0, 1, 2}}, tasks
		if err := trace.Check(); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func Example() {
	g := MustGrid(`
		...
		.@.`)
	route := NewRoute(g, g.At(1, 0), g.At(1, 2))
	fmt.Println(route.Length(), route.Extend(nil, Unbounded))
	fmt.Println(NewChecker(g).Step([]Cell{0, 1}, []Cell{1, 0}, 7))
	// Output:
	// 4 [3 0 1 2 5]
	// time 7: robots 0 and 1 swap cell 0 (row 0, column 0) and cell 1 (row 0, column 1)
}

func TestAPartOfAMeterEndsNoLaterThanTheWhole(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	whole := StartMeter(ctx, Limit{Work: 10})
	whole.Spend(6)
	for asked, want := range map[int]int{0: 0, 3: 3, 100: 4} {
		part := whole.Part(asked)
		for !part.Spent() {
			part.Spend(1)
		}
		if part.Work() != want {
			t.Errorf("a part of %d searches ended after %d, want %d", asked, part.Work(), want)
		}
	}
	part := whole.Part(3)
	cancel()
	if !part.Spent() {
		t.Error("a part outlived the context")
	}
}
