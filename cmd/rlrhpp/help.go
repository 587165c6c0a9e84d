package main

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const firstCommands = `  rlrhpp run --map amazon --agents 120 --solver auto --trace run.json   # simulate
  rlrhpp view run.json -o run.html                                      # replay
  docs/tutorial.md goes on from there, with your own floor plan.`

// helpWidth is the column at which the descriptions of flags wrap.
const helpWidth = 110

// groupFlagsInHelp puts groups in place of the one list of flags that Cobra prints for each command.
func groupFlagsInHelp(root *cobra.Command) {
	const oneList = "Flags:\n{{.LocalFlags.FlagUsages | trimTrailingWhitespaces}}"
	template := strings.Replace(root.UsageTemplate(), oneList, "{{groupedFlags .}}", 1)
	template = strings.Replace(template, ".InheritedFlags.FlagUsages", "wrappedFlags .InheritedFlags", 1)
	root.SetUsageTemplate(template)
}

func init() {
	cobra.AddTemplateFunc("groupedFlags", groupedFlags)
	cobra.AddTemplateFunc("wrappedFlags", wrappedFlags)
}

func wrappedFlags(set *pflag.FlagSet) string {
	return strings.TrimRight(set.FlagUsagesWrapped(helpWidth), "\n")
}

func groupedFlags(cmd *cobra.Command) string {
	var sections []string
	for _, group := range flagGroups(cmd) {
		set := pflag.NewFlagSet(group.title, pflag.ContinueOnError)
		set.SortFlags = false
		for _, flag := range group.flags {
			set.AddFlag(flag)
		}
		sections = append(sections, group.title+":\n"+wrappedFlags(set))
	}
	if sections == nil {
		return "It has no flags of its own."
	}
	return strings.Join(sections, "\n\n")
}
