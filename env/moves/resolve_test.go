package moves

import (
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
)

func TestWhatBecomesOfWishes(t *testing.T) {
	for _, c := range []struct{ name, picture, wishes, waiting, pibt string }{
		{"a train", "012.", ">>>", ">>>", ">>>"},
		{"a ring", "01 32", ">v<^", ">v<^", ">v<^"},
		{"into a wall", "0@ a.", ">", ".", "v"},
		{"a train into a wall", "012@", ">>>", "...", "..."},
		{"a swap", "01a", "><", "..", ">>"},
		{"two for one cell", "1.0 @a@", "<>", "<.", "<."},
		{"the one behind the loser", "21.0 @@a@", "<>>", "<..", "<.."},
		{"one in the way", "01. @a@", ">.", "..", ""},
	} {
		for rule, want := range map[string]string{ResolveWait: c.waiting, ResolvePIBT: c.pibt} {
			e := begin(t, drawn(c.picture), func(config *Config) { config.Resolve = rule })
			got := spell(must.Get(e.Step(t.Context(), parse(c.wishes))).Moves)
			pushed := want == "" && got[0] == '>' && got[1] != '.'
			if got != want && !pushed {
				t.Errorf("%s, with %s: the moves are %s, want %s", c.name, rule, got, want)
			}
		}
	}
}

func TestARobotTurnsBeforeItMoves(t *testing.T) {
	for _, rule := range []string{ResolveWait, ResolvePIBT} {
		e := begin(t, drawn("a0."), func(c *Config) { c.Resolve, c.Turning = rule, true })
		for step, want := range []float32{0, 0, 1} { // it starts facing right
			if reward := must.Get(e.Step(t.Context(), parse("<"))).Rewards[0]; reward != want {
				t.Errorf("with %s, step %d has the reward %v", rule, step, reward)
			}
		}
	}
}

// The moves that were made collide with nothing, so as wishes they must be granted.
func TestAnyWishesGiveALegalStepAndLegalOnesAreGranted(t *testing.T) {
	rng := seed.New(1).Rand
	for trial := range 200 {
		w, turning := crowded(rng), trial%2 == 0
		rules := []string{ResolveWait, ResolvePIBT}
		envs := make([]*Env, 2)
		guide := testmap.RandomGuide(rng, w.Grid)
		for i := range envs {
			envs[i] = begin(t, w, func(c *Config) { c.Resolve, c.Turning = rules[rng.IntN(2)], turning })
			if trial%3 == 0 {
				must.Pass(t, envs[i].Simulator().SetGuide(guide))
			}
		}
		for range 20 {
			made := must.Get(envs[0].Step(t.Context(), randomWishes(rng, len(w.Starts)))).Moves
			if again := must.Get(envs[1].Step(t.Context(), made)).Moves; !slices.Equal(made, again) {
				t.Fatalf("trial %d: the legal wishes %s gave %s", trial, spell(made), spell(again))
			}
		}
		must.Pass(t, envs[0].Simulator().Trace().Check())
	}
}

func TestADelayedRobotHoldsUpThoseBehindIt(t *testing.T) {
	w := drawn("01234" + strings.Repeat(".", 40) + "abcde")
	e := begin(t, w, func(c *Config) { c.Delay, c.DelaySteps, c.Reward = 0.1, "1-2", RewardProgress })
	heldUp := 0
	for range 30 {
		outcome := must.Get(e.Step(t.Context(), parse(">>>>>")))
		for i, move := range outcome.Moves {
			if (move == Right) != (outcome.Rewards[i] == 1) {
				t.Fatalf("the moves %s have the rewards %v", spell(outcome.Moves), outcome.Rewards)
			}
		}
		heldUp += strings.Count(spell(outcome.Moves), ".")
	}
	trace := e.Simulator().Trace()
	must.Pass(t, trace.Check())
	delayed := 0
	for _, delay := range trace.Delays {
		delayed += delay.Steps
	}
	if delayed == 0 || heldUp <= delayed {
		t.Errorf("%d steps of delay have cost %d moves", delayed, heldUp)
	}
}

func TestBadWishesChangeNothing(t *testing.T) {
	e := begin(t, drawn("01."), func(*Config) {})
	for cause, wishes := range map[string][]Move{"1 moves for 2 robots": {Right}, "robot 1": {Right, 5}} {
		_, err := e.Step(t.Context(), wishes)
		if !bad.IsInput(err) || !strings.Contains(err.Error(), cause) || e.Simulator().Time() != 0 {
			t.Errorf("the error is %v, want one with %q", err, cause)
		}
	}
}

func TestRewards(t *testing.T) {
	for reward, want := range map[string][]float32{RewardGoals: {0, 0, 0, 1, 0}, RewardProgress: {-1, 1, 0, 1, 0}} {
		e := begin(t, drawn(".0a"), func(c *Config) { c.Reward = reward })
		var got []float32
		for _, wish := range parse("<>.><") {
			got = append(got, must.Get(e.Step(t.Context(), []Move{wish})).Rewards[0])
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s gives %v, want %v", reward, got, want)
		}
	}
}

func TestARobotWithoutATaskEarnsNothing(t *testing.T) {
	for _, reward := range []string{RewardGoals, RewardProgress} {
		e := begin(t, drawn("0..1b"), func(c *Config) { c.Reward = reward })
		for _, wishes := range []string{"..", ">.", "<."} {
			if got := must.Get(e.Step(t.Context(), parse(wishes))).Rewards[0]; got != 0 {
				t.Errorf("%s gives it %v for the wishes %s", reward, got, wishes)
			}
		}
	}
}
