package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/rlrhpp/rlrhpp/internal/input/config"
)

func TestHelpShowsEachFlagOnceAndTheEssentialOnesFirst(t *testing.T) {
	flagLine := regexp.MustCompile(`(?m)^  (?:-\w, |    )--([\w-]+)`)
	for _, command := range commands {
		cmd := command()
		var shown []string
		times := map[string]int{}
		for _, match := range flagLine.FindAllStringSubmatch(succeed(t, cmd.Name()+" --help"), -1) {
			shown = append(shown, match[1])
			times[match[1]]++
		}
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if times[flag.Name] != 1 {
				t.Errorf("%s --help shows --%s %d times", cmd.Name(), flag.Name, times[flag.Name])
			}
		})
		if first := essentials[cmd.Name()]; !strings.HasPrefix(strings.Join(shown, " "), strings.Join(first, " ")) {
			t.Errorf("%s --help should begin with %v, but shows %v", cmd.Name(), first, shown)
		}
	}
}

func TestAFlagTakesTheTopicOfItsNameOrOfItsStruct(t *testing.T) {
	run := runCommand().Flags()
	for name, want := range map[string]string{
		"tasks": "Map and tasks", "coordinates": "Map and tasks", "promote": "Solver",
		"window": "Solver", "swap": "Classical solvers", "threads": "Time and threads",
	} {
		if got := topics[topicOf(run.Lookup(name))].title; got != want {
			t.Errorf("--%s, of %v, is under %q, not %q", name, config.Owners(run.Lookup(name)), got, want)
		}
	}
}
