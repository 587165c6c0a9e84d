package main

import (
	"regexp"
	"strings"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/load"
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

// commandLine quotes the arguments that a shell would split or expand.
func commandLine(args ...string) string {
	words := []string{"rlrhpp"}
	for _, arg := range args {
		if !plainWord.MatchString(arg) {
			arg = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
		words = append(words, arg)
	}
	return strings.Join(words, " ")
}
