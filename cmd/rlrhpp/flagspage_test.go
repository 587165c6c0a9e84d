package main

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

const flagsPagePath = "../../docs/flags.md"

const flagsPageHead = "# Flags\n\n" +
	"`make flags` writes this page from the code, and `rlrhpp COMMAND --help` prints the same. " +
	"In a YAML config, a key is the name of its flag.\n" +
	"A switch is turned off as in `--swap=false`, and a list has commas. " +
	"Every command also takes [`--memory`](limits.md#memory).\n" +
	"Results go to standard output, and progress to standard error. " +
	"Exit code 2 means bad input, and 1 any other failure.\n"

// flagsPage returns a table for each group of flags in the help of each command.
func flagsPage() string {
	var contents []string
	var sections strings.Builder
	for _, command := range commands {
		cmd := command()
		groups := flagGroups(cmd)
		if cmd.Hidden || len(groups) == 0 {
			continue
		}
		contents = append(contents, fmt.Sprintf("[%s](#%[1]s)", cmd.Name()))
		fmt.Fprintf(&sections, "\n## %s\n\n%s.\n\n    rlrhpp %s\n", cmd.Name(), cmd.Short, cmd.Use)
		for _, group := range groups {
			fmt.Fprintf(&sections, "\n| %s | default | meaning |\n|---|---|---|\n", group.title)
			for _, flag := range group.flags {
				sections.WriteString(flagRow(flag))
			}
		}
	}
	return flagsPageHead + "\n" + strings.Join(contents, " · ") + "\n" + sections.String()
}

func flagRow(flag *pflag.Flag) string {
	kind, meaning := pflag.UnquoteUsage(flag)
	name := strings.TrimSpace("--" + flag.Name + " " + kind)
	if flag.Shorthand != "" {
		name = "-" + flag.Shorthand + ", " + name
	}
	usual := flag.DefValue
	switch usual {
	case "0", "0s", "false", "[]":
		usual = ""
	}
	return fmt.Sprintf("| `%s` | %s | %s |\n", name, usual, strings.ReplaceAll(meaning, "|", `\|`))
}

func TestThePageOfFlagsIsThatOfTheCode(t *testing.T) {
	if os.Getenv("RLRHPP_FLAGS") == "write" {
		if err := os.WriteFile(flagsPagePath, []byte(flagsPage()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if page, err := os.ReadFile(flagsPagePath); err != nil || string(page) != flagsPage() {
		t.Errorf("docs/flags.md is out of date: run make flags (%v)", err)
	}
}
