package main

import (
	"regexp"
	"strings"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/rhpp"
	"github.com/rlrhpp/rlrhpp/train"
)

// runHint returns the command that plays a policy where it was trained, or on the first entry of its mix.
func runHint(c train.Config, policy string) string {
	type setting struct {
		load.Source  `yaml:",inline"`
		env.Episode  `yaml:",inline"`
		rhpp.Options `yaml:",inline"`
	}
	trained := setting{Source: c.Source, Episode: c.Episode, Options: c.Options}
	if len(c.Mix) > 0 {
		trained.Map, trained.Agents = c.Mix[0].Map, c.Mix[0].Agents
	}
	usual := setting{
		Source:  load.Source{Map: load.DefaultMap},
		Episode: env.DefaultEpisode(),
		Options: rhpp.DefaultOptions(),
	}
	trained.Untangle = usual.Untangle // training goes without, but a run should not
	usual.Agents = 0                  // the default depends on the files, so the fleet is always named
	solver := "rl"
	if c.Iterations == 0 {
		solver = "rhpp" // only the guide was trained
	}
	args := []string{"run", "--solver", solver, "--policy", policy}
	if namesGuide(c) {
		args = append(args, "--guide", c.Guide)
	}
	return commandLine(append(args, config.Arguments(&trained, &usual)...)...)
}

// choiceHint says what a solver such as auto has chosen, as the flags that repeat the run in its place.
func choiceHint(spec eval.Spec, w *layout.Warehouse) string {
	chosen := spec.Resolve(w)
	if chosen == spec {
		return "" // it is invalid, and the run will say why
	}
	return spec.Solver + " chose: " + quoted(config.Arguments(&chosen, &spec))
}

// resumeHint returns the command that goes on with a training run.
func resumeHint(dir, savePolicy, saveModel string) string {
	args := []string{"train", "--resume", dir}
	if savePolicy != "" {
		args = append(args, "--save-policy", savePolicy)
	}
	if saveModel != "" {
		args = append(args, "--save-guide-model", saveModel)
	}
	return commandLine(args...)
}

var plainWord = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

func commandLine(args ...string) string { return "rlrhpp " + quoted(args) }

// quoted joins arguments, and quotes those that a shell would split or expand.
func quoted(args []string) string {
	var words []string
	for _, arg := range args {
		if !plainWord.MatchString(arg) {
			arg = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
		words = append(words, arg)
	}
	return strings.Join(words, " ")
}
