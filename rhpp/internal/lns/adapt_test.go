package lns

import (
	"testing"

	"github.com/rlrhpp/rlrhpp/mapf"
)

func TestAnnealingBeginsAtItsHeatAndEndsCold(t *testing.T) {
	// One of the two has to wait for the other, so the search never ends early.
	g := mapf.MustGrid(`
		@.@
		...
		@.@`)
	p := &mapf.Problem{Grid: g, Window: 5, Routes: []mapf.Route{mapf.NewRoute(g, 3, 5), mapf.NewRoute(g, 1, 7)}}
	const heat, oneRound = 2, maxMembers
	for work, want := range map[int]float64{oneRound: heat, 2000: 0} {
		s, meter := New(1), mapf.StartMeter(t.Context(), mapf.Limit{Work: work})
		s.Heat = heat
		s.Improve(p, prioritized(p), &meter)
		if s.temperature != want {
			t.Errorf("the last round of %d searches has temperature %v, want %v", work, s.temperature, want)
		}
	}
}

func TestARuleThatGainsIsPickedMoreOften(t *testing.T) {
	s := New(1)
	const winner, draws = 1, 100
	for range 50 {
		for rule := range rules {
			s.adapt(rule, 0, 4)
		}
		s.adapt(winner, 8, 4)
	}
	picked := 0
	for range draws {
		if s.workers[0].pickRule() == winner {
			picked++
		}
	}
	if picked < draws*9/10 {
		t.Errorf("the only rule that gains is picked %d times of %d; the weights are %v", picked, draws, s.weights)
	}
}
