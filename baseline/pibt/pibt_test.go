package pibt

import (
	"fmt"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

func TestSwapLetsARobotOutOfADeadEnd(t *testing.T) {
	g := mapf.MustGrid(`
		......
		@@@.@@`)
	p := &mapf.Problem{Grid: g, Routes: []mapf.Route{mapf.NewRoute(g, 0, 5), mapf.NewRoute(g, 1, 0, 5)}}
	for _, swap := range []bool{true, false} {
		f := fleet{options: Options{Priority: PriorityNearest, Swap: swap}}
		if paths := f.roll(p, 30); (p.Routes[1].Done(paths[1]) == 2) != swap {
			t.Errorf("with swap %v the paths are %v", swap, paths)
		}
	}
}

func TestThePriorityDecidesWhoCrossesFirst(t *testing.T) {
	g := mapf.MustGrid(`
		@.@@@
		.....
		@.@@@`)
	const crossing = 6
	// Robot 0 finishes a task on the spot, so the task of robot 1 is older. It is also longer.
	for priority, first := range map[string]int{PriorityNearest: 0, PriorityOldest: 1} {
		f := fleet{options: Options{Priority: priority}}
		p := &mapf.Problem{Grid: g, Period: 1, Routes: []mapf.Route{mapf.NewRoute(g, 1, 1, 11), mapf.NewRoute(g, 5, 9)}}
		f.begin(p)
		f.commit(p, []mapf.Path{{1, 1}, {5, 5}})
		p.Time, p.Routes[0] = 1, mapf.NewRoute(g, 1, 11)
		if paths := f.roll(p, 1); paths[first][1] != crossing {
			t.Errorf("with priority %s the paths are %v", priority, paths)
		}
	}
}

func TestARolloutFollowsTheRestOfTheLastPlan(t *testing.T) {
	g := mapf.MustGrid(`
		....
		....`)
	detour := mapf.Path{0, 1, 5, 5, 6, 2, 3}
	f := fleet{options: DefaultOptions()}
	p := &mapf.Problem{Grid: g, Period: 1, Routes: []mapf.Route{mapf.NewRoute(g, 0, 3)}}
	f.begin(p)
	f.commit(p, []mapf.Path{detour})
	p.Time, p.Routes[0] = 1, mapf.NewRoute(g, 1, 3)
	if paths := f.roll(p, 10); !slices.Equal(paths[0], detour[1:]) {
		t.Errorf("the path is %v", paths[0])
	}
}

func TestMoreWorkGivesWPPLCheaperPlans(t *testing.T) {
	var costs []int
	for _, work := range []int{1, 100, 1000} {
		solver, _ := WPPL(DefaultOptions(), mapf.Limit{Work: work}, 1)
		cost := 0
		for trial := range uint64(10) {
			rng := seed.New(trial).Rand
			p := testmap.Problem(rng, testmap.Random(rng, 10, 10, false), 20, 10, 5)
			plan, err := solver.Solve(t.Context(), p)
			if err != nil {
				t.Fatal(err)
			}
			for i, path := range plan.Paths {
				cost += p.Routes[i].Cost(path)
			}
		}
		costs = append(costs, cost)
	}
	if costs[0] <= costs[1] || costs[1] <= costs[2] {
		t.Errorf("the costs are %v", costs)
	}
}

func TestAnUnknownPriorityIsRefused(t *testing.T) {
	_, plain := New(Options{Priority: "loudest"})
	_, windowed := WPPL(Options{}, mapf.Limit{}, 1)
	if !bad.IsInput(plain) || !bad.IsInput(windowed) {
		t.Errorf("got %v and %v", plain, windowed)
	}
}

func TestUnderAGuideARobotThatLeavesADeadEndGoesFirst(t *testing.T) {
	g := mapf.MustGrid(`
		.......
		@@@@@..`)
	routes := []mapf.Route{mapf.NewRoute(g, 3, 1), mapf.NewRoute(g, 1, 13)}
	for leaverGoes, guide := range map[bool]*mapf.Guide{false: nil, true: testmap.RandomGuide(seed.New(0).Rand, g)} {
		f := fleet{options: Options{Priority: PriorityNearest}}
		if paths := f.roll(&mapf.Problem{Grid: g, Guide: guide, Routes: routes}, 1); (paths[1][1] == 2) != leaverGoes {
			t.Errorf("guided is %v, and the paths are %v", leaverGoes, paths)
		}
	}
}

func TestOnlyAnnealingChangesAPlanThatNoGainIsLeftIn(t *testing.T) {
	g := mapf.MustGrid("..... ..... .....")
	// The robots meet head on, so one must step aside. There are many ways to do that at the same cost.
	routes := []mapf.Route{mapf.NewRoute(g, 5, 9), mapf.NewRoute(g, 9, 5)}
	p := &mapf.Problem{Grid: g, Window: 8, Period: 1, Routes: routes}
	for _, anneal := range []bool{false, true} {
		plans := map[string]bool{}
		for work := 500; work < 1500; work += 100 {
			solver, _ := WPPL(Options{Priority: PriorityNearest, Anneal: anneal}, mapf.Limit{Work: work}, 1)
			plan, err := solver.Solve(t.Context(), p)
			if err != nil {
				t.Fatal(err)
			}
			plans[fmt.Sprint(plan.Paths)] = true
		}
		if (len(plans) > 1) != anneal {
			t.Errorf("anneal is %v, and the plans are %v", anneal, plans)
		}
	}
}
