package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

const releasedFlags = "testdata/released-flags.txt"

// commandsAndFlags returns a line for each command, and for each flag with its shorthand, type and default.
func commandsAndFlags() []string {
	var lines []string
	for _, command := range commands {
		cmd := command()
		lines = append(lines, cmd.Name())
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			names := "--" + flag.Name
			if flag.Shorthand != "" {
				names += " -" + flag.Shorthand
			}
			lines = append(lines, fmt.Sprintf("%s %s %s %q", cmd.Name(), names, flag.Value.Type(), flag.DefValue))
		})
	}
	slices.Sort(lines)
	return lines
}

// At a release, make record-release runs this test with RLRHPP_RELEASE=record to renew the list.
func TestReleasedCommandsAndFlagsAreUnchanged(t *testing.T) {
	current := commandsAndFlags()
	if os.Getenv("RLRHPP_RELEASE") == "record" {
		if err := os.WriteFile(releasedFlags, []byte(strings.Join(current, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	released, err := os.ReadFile(releasedFlags)
	if err != nil || len(released) == 0 {
		t.Fatalf("%s has %d bytes: %v", releasedFlags, len(released), err)
	}
	for line := range strings.Lines(string(released)) {
		if !slices.Contains(current, strings.TrimSpace(line)) {
			t.Errorf("released, but now missing or changed: %s", line)
		}
	}
}

// Cobra adds these to the root, so the list does not hold them.
func TestReleasedHelpAndVersionWork(t *testing.T) {
	for line, want := range map[string]string{
		"--version": version, "-v": version, "--help": "Usage:", "-h": "Usage:", "help run": "--solver",
		"completion --help": "bash",
	} {
		if out := succeed(t, line); !strings.Contains(out, want) {
			t.Errorf("%s prints no %q:\n%s", line, want, out)
		}
	}
}
