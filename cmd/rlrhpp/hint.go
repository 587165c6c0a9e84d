package main

import (
	"regexp"
	"slices"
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
	trained, usual := setting{c.Source, c.Episode, c.Options}, setting{load.Source{Map: load.DefaultMap}, env.DefaultEpisode(), rhpp.DefaultOptions()}
	if len(c.Mix) > 0 {
		trained.Map, trained.Agents = c.Mix[0].Map, c.Mix[0].Agents
	}
	usual.Agents = 0 // the default depends on the files, so the fleet is always named
	return commandLine(slices.Concat([]string{"run", "--solver", "rl", "--policy", policy}, config.Arguments(&trained, &usual))...)
}

// resumeHint returns the command that goes on with a training run.
func resumeHint(dir, savePolicy string) string {
	if savePolicy == "" {
		return commandLine("train", "--resume", dir)
	}
	return commandLine("train", "--resume", dir, "--save-policy", savePolicy)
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
