package env_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/mapf"
)

func TestRulesYieldToSettingsThatAreGiven(t *testing.T) {
	w := scripted("........", []mapf.Cell{0})
	w.League = &layout.League{Reveal: 3}
	e := env.DefaultEpisode()
	e.Agents = 1

	ruled := env.League.Apply(e, w, nil)
	if !ruled.Turning || ruled.Period != 1 || ruled.Reveal != 3 || ruled.LeagueCaveat(w) != "" {
		t.Errorf("under the rules: %+v, with the caveat %q", ruled, ruled.LeagueCaveat(w))
	}
	e.Period = 2
	ruled = env.League.Apply(e, w, func(key string) bool { return key == "turning" })
	if ruled.Turning || ruled.Period != 2 || !strings.Contains(ruled.LeagueCaveat(w), "in period, turning.") {
		t.Errorf("with settings given: %+v, with the caveat %q", ruled, ruled.LeagueCaveat(w))
	}
}

func TestARobotKnowsExactlyTheGoalsThatAreRevealed(t *testing.T) {
	w := scripted("..........", []mapf.Cell{0, 1})
	w.Tasks = task.Queue{9, 8, 7, 6, 5}
	sim := must.Get(env.NewSimulator(w, env.Episode{Agents: 2, Window: 5, Period: 1, Steps: 5, Reveal: 3}))
	must.Pass(t, sim.Reset(0))
	for i, want := range [][]mapf.Cell{{9, 8, 7}, {6, 5}} {
		if got := sim.Problem().Routes[i].Goals; !slices.Equal(got, want) {
			t.Errorf("robot %d knows %v, want %v", i, got, want)
		}
	}
}
