package task

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rlrhpp/rlrhpp/mapf"
)

func TestRoundRobinEqualsDealingTheJobsOneByOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		jobs := rapid.SliceOfN(rapid.SliceOfN(rapid.Int32Range(0, 99), 1, 3), 1, 8).Draw(t, "jobs")
		robots := rapid.IntRange(1, 10).Draw(t, "robots")
		rule := RoundRobin{Jobs: jobs, Repeat: rapid.Bool().Draw(t, "repeat")}
		const goals = 60
		hands := make([][]mapf.Cell, robots)
		for i := 0; i < len(jobs) || rule.Repeat && i < goals*robots; i++ {
			hands[i%robots] = append(hands[i%robots], jobs[i%len(jobs)]...)
		}
		for robot, want := range hands {
			var got []mapf.Cell
			for issued := range goals {
				if goal, ok := rule.Next(&Request{Robot: robot, Robots: robots, Issued: issued}); ok {
					got = append(got, goal)
				}
			}
			if want = want[:min(len(want), goals)]; !slices.Equal(got, want) {
				t.Fatalf("robot %d gets %v, want %v", robot, got, want)
			}
		}
	})
}

func TestQueueServesWhoeverAsksUntilItIsEmpty(t *testing.T) {
	for issued, want := range []mapf.Cell{7, 3, mapf.NoCell} {
		got, ok := (Queue{7, 3}).Next(&Request{Robot: 5, FleetIssued: issued})
		if got != want || ok != (want != mapf.NoCell) {
			t.Errorf("goal %d is %d, %v", issued, got, ok)
		}
	}
}
