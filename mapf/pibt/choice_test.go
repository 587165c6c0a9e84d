package pibt_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/pibt"
)

func TestARobotTakesThePreferredCellOrElseAnyOfTheNearest(t *testing.T) {
	g := mapf.MustGrid("... ... ...")
	for prefer, want := range map[mapf.Cell][]mapf.Cell{mapf.NoCell: {5, 7}, 1: {1}, 4: {4}} {
		taken := map[mapf.Cell]bool{}
		for trial := range uint64(30) {
			robots := []pibt.Robot{{At: 4, Goal: g.DistanceTo(8), Prefer: prefer}}
			pibt.New(g).Step(robots, []int32{0}, seed.New(trial).Rand)
			taken[robots[0].Next] = true
		}
		if got := slices.Sorted(maps.Keys(taken)); !slices.Equal(got, want) {
			t.Errorf("preferring %d it goes to %v, want %v", prefer, got, want)
		}
	}
}

func TestARobotThatBacksAwayPullsItsPartnerOffItsGoal(t *testing.T) {
	g := mapf.MustGrid(`
		.@@@
		....
		.@@@`)
	robots := []pibt.Robot{
		{At: 5, Goal: g.DistanceTo(7), Prefer: mapf.NoCell},
		{At: 6, Goal: g.DistanceTo(6), Prefer: mapf.NoCell},
	}
	pibt.New(g).Step(robots, []int32{0, 1}, seed.New(0).Rand)
	if robots[0].Next != 4 || robots[1].Next != 5 {
		t.Errorf("the robots go to %d and %d, want 4 and 5", robots[0].Next, robots[1].Next)
	}
}

func TestUnderAGuideARobotBacksAwayEvenIfAWaitIsDearer(t *testing.T) {
	g := mapf.MustGrid(`
		.@@@
		....
		.@@@`)
	guide, err := mapf.NewGuide(g, mapf.Costs{
		Moves:    slices.Repeat([][5]float32{{1, 1, 1, 1, 9}}, g.Size()),
		Meetings: make([]float32, g.Size()),
		Discount: 1, MeetingDiscount: 1,
	})
	if err != nil {
		t.Fatal(err)
	}
	robots := []pibt.Robot{{At: 5, Prefer: mapf.NoCell}, {At: 6, Prefer: mapf.NoCell}}
	robots[0].Aim(guide, new(mapf.NewRoute(g, 5, 7)), 0)
	robots[1].Aim(guide, new(mapf.NewRoute(g, 6, 0)), 0)
	stepper := pibt.New(g)
	stepper.Guide = guide
	stepper.Step(robots, []int32{0, 1}, seed.New(0).Rand)
	if robots[0].Next != 4 || robots[1].Next != 5 {
		t.Errorf("the robots go to %d and %d, want 4 and 5", robots[0].Next, robots[1].Next)
	}
}
