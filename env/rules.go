package env

import (
	"fmt"
	"strings"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
)

// Rules names a set of values for the settings of an Episode. The empty name sets none.
type Rules string

// League stands for the rules of the League of Robot Runners: robots turn, get a plan at every step, and
// know only what a problem reveals. On a warehouse that is no problem of the League, a robot knows one goal.
const League Rules = "league"

// Validate returns an error unless the rules are known.
func (r Rules) Validate() error {
	if r == "" {
		return nil
	}
	return bad.Choice("rules", string(r), string(League))
}

// Apply returns an episode with the settings that the rules have on a warehouse. It keeps each
// setting that differs from DefaultEpisode, and each whose YAML key is given. Given may be nil.
func (r Rules) Apply(e Episode, w *layout.Warehouse, given func(key string) bool) Episode {
	if r != League {
		return e
	}
	usual, ruled := DefaultEpisode(), leagueEpisode(w)
	config.Fill(&e, &usual, &ruled, given)
	return e
}

// leagueEpisode returns DefaultEpisode under the League's rules.
func leagueEpisode(w *layout.Warehouse) Episode {
	e := DefaultEpisode()
	e.Turning = true
	e.Period = 1
	e.Reveal = 1
	problem := w.League
	if problem == nil {
		return e
	}
	if problem.Pooled {
		e.TaskPool = problem.Reveal
	} else {
		e.Reveal = max(int(problem.Reveal), 1)
	}
	if problem.Delay > 0 {
		e.Delay = problem.Delay
		e.DelaySteps = fmt.Sprintf("%d-%d", problem.MinDelay, problem.MaxDelay)
	}
	return e
}

// LeagueCaveat returns what a user must know before quoting results of the episode on a warehouse, or "".
func (e Episode) LeagueCaveat(w *layout.Warehouse) string {
	if w.League == nil {
		return ""
	}
	caveat := e.differenceFromLeague(w)
	if w.League.Ticks == 0 {
		return caveat
	}
	ticks := fmt.Sprintf("This is not the League's tick model of 2026: a step is a whole action of %d ticks.",
		w.League.Ticks)
	if ruled := leagueEpisode(w); ruled.Delay > 0 {
		ticks += fmt.Sprintf(" Under --rules league its delays are rounded to --delay %v --delay-steps %s.",
			ruled.Delay, ruled.DelaySteps)
	}
	return strings.TrimSpace(ticks + " " + caveat)
}

func (e Episode) differenceFromLeague(w *layout.Warehouse) string {
	ruled := leagueEpisode(w)
	ruled.Agents = len(w.Starts)
	ruled.Window, ruled.Steps, ruled.Scheduler = e.Window, e.Steps, e.Scheduler // which a problem leaves open
	ruled.Robust = e.Robust
	differing := config.Changed(&e, &ruled)
	if differing == nil {
		return ""
	}
	caveat := fmt.Sprintf("Scores are not comparable with the League of Robot Runners': "+
		"the run differs from --rules league in %s.", strings.Join(differing, ", "))
	if !e.Turning {
		return "Turning is not modelled. " + caveat
	}
	return caveat
}
