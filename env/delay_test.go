package env_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

func delayed(agents, steps int) env.Config {
	config := small(agents, steps)
	config.Delay, config.DelaySteps = 0.05, "2-4"
	return config
}

func TestEverySolverMeetsTheSameDelaysOfTheStatedLengths(t *testing.T) {
	w := must.Get(layout.Named("amazon"))
	one, other := recorded(t, w, delayed(40, 200), 1), recorded(t, w, delayed(40, 200), 1)
	play(t, one, rhpp.Random(), 100)
	play(t, other, rhpp.LongestFirst(), 100)
	trace := one.Simulator().Trace()
	must.Pass(t, trace.Check())
	if trace.Version != 2 || !slices.Equal(trace.Delays, other.Simulator().Trace().Delays) {
		t.Errorf("version %d, or other delays under another solver", trace.Version)
	}
	lengths := map[int]int{}
	for _, delay := range trace.Delays {
		lengths[delay.Steps]++
	}
	// A robot runs for 19 steps on average, and then stands for 3: 40 × 200 / 22 is 364.
	if n := len(trace.Delays); n < 300 || n > 430 || len(lengths) != 3 || lengths[2] == 0 || lengths[4] == 0 {
		t.Errorf("%d delays, by length %v", n, lengths)
	}
}

func TestRestoreRepeatsDelaysAndTurns(t *testing.T) {
	w, config := must.Get(layout.Named("amazon")), delayed(20, 60)
	config.Turning = true
	original, other := recorded(t, w, config, 1), recorded(t, w, config, 2)
	play(t, original, rhpp.Random(), 5)
	must.Pass(t, other.Restore(must.Get(original.Snapshot())))
	play(t, original, rhpp.Random(), 100)
	play(t, other, rhpp.Random(), 100)
	must.Pass(t, other.Simulator().Trace().Check())
	if !reflect.DeepEqual(original.Simulator().Trace(), other.Simulator().Trace()) {
		t.Error("the episodes part")
	}
}

func TestBadDelaysAreNamed(t *testing.T) {
	for _, steps := range []string{"0", "5-1", "1-", "-3", "1-2-3", "long", "1.5"} {
		e := env.DefaultEpisode()
		e.DelaySteps = steps
		if err := e.Validate(); err == nil || !strings.Contains(err.Error(), "delay_steps") {
			t.Errorf("%q: got %v", steps, err)
		}
	}
}

func TestAProblemOf2026HasItsDelaysAndACaveat(t *testing.T) {
	w := scripted("........", []mapf.Cell{0})
	w.League = &layout.League{Reveal: 1, Ticks: 3, Delay: 0.01, MinDelay: 2, MaxDelay: 4}
	e := env.DefaultEpisode()
	e.Agents = 1
	e = env.League.Apply(e, w, nil)
	if e.Delay != 0.01 || e.DelaySteps != "2-4" || !strings.Contains(e.LeagueCaveat(w), "not the League's tick model") {
		t.Errorf("%+v, with the caveat %q", e, e.LeagueCaveat(w))
	}
}
