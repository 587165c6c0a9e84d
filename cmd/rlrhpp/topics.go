package main

import (
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/rlrhpp/rlrhpp/internal/input/config"
)

// essentials are the flags that a newcomer needs, by command. The help shows them first, in this order.
var essentials = map[string][]string{
	"run":     {"map", "agents", "solver", "guide", "steps", "seed", "trace", "json"},
	"eval":    {"map", "agents", "solver", "guide", "steps", "seeds", "config", "out"},
	"train":   {"config", "map", "agents", "guide", "iterations", "out", "resume"},
	"guide":   {"map", "agents", "method", "out", "picture"},
	"solve":   {"map", "scen", "agents", "solver", "time-limit", "trace", "json"},
	"heatmap": {"map", "agents", "solver", "out"},
}

// topic is a heading for flags. A flag belongs to the topic that names it, or else to the one that names the
// innermost struct around its setting. So a new setting needs no entry, unless it differs from its neighbours.
type topic struct {
	title   string
	structs []string
	flags   []string
}

// topics are in the order of the help. The last takes all flags that no other claims.
var topics = []topic{
	{
		title:   "Map and tasks",
		structs: []string{"load.Source"},
		flags:   []string{"map-format", "cell-size", "size", "obstacles", "radius"},
	},
	{
		title:   "Episode and rules",
		structs: []string{"env.Episode"},
		flags:   []string{"rules", "seed", "instances"},
	},
	{
		title:   "Solver",
		structs: []string{"eval.Spec", "eval.OneShot", "rhpp.Options", "main.guideSettings"},
		flags:   []string{"window", "period", "orders"},
	},
	{title: "Classical solvers", structs: []string{"eval.Baselines"}},
	{title: "Sweep", structs: []string{"sweep.Group", "sweep.Options"}, flags: []string{"shard", "merge", "list"}},
	{title: "Sampling", structs: []string{"main.sampling"}},
	{title: "Network", structs: []string{"policy.Architecture"}, flags: []string{"init"}},
	{title: "PPO", structs: []string{"train.PPO", "env.Rewards"}},
	{title: "Guide training", structs: []string{"train.Evolution"}},
	{title: "Training run", structs: []string{"train.Config"}, flags: []string{"save-policy", "save-guide-model"}},
	{title: "Remote workers", flags: []string{"workers", "worker-socket"}},
	{
		title:   "Connection",
		structs: []string{"bridge.Config"},
		flags:   []string{"token-file", "until-stdin-closes"},
	},
	{title: "Limits on clients", structs: []string{"bridge.Limits"}},
	{title: "Time and threads", flags: []string{"time-limit", "work-limit", "prepare", "threads", "run-threads"}},
	{title: "Other flags"},
}

// topicOf returns an index of topics.
func topicOf(flag *pflag.Flag) int {
	if i := slices.IndexFunc(topics, func(t topic) bool { return slices.Contains(t.flags, flag.Name) }); i >= 0 {
		return i
	}
	for _, owner := range config.Owners(flag) {
		if i := slices.IndexFunc(topics, func(t topic) bool { return slices.Contains(t.structs, owner) }); i >= 0 {
			return i
		}
	}
	return len(topics) - 1
}

// flagGroup is what the help shows under one heading.
type flagGroup struct {
	title string
	flags []*pflag.Flag
}

// fewFlags is the most flags that read well without headings.
const fewFlags = 10

// flagGroups returns the command's own flags: the essential ones, and then the others by topic.
func flagGroups(cmd *cobra.Command) []flagGroup {
	var all []*pflag.Flag
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		if flag.Name != "help" {
			all = append(all, flag)
		}
	})
	groups := []flagGroup{{title: "Flags", flags: all}}
	if len(all) > fewFlags {
		groups = groupByTopic(all, essentials[cmd.Name()])
	}
	return slices.DeleteFunc(groups, func(g flagGroup) bool { return len(g.flags) == 0 })
}

func groupByTopic(flags []*pflag.Flag, essential []string) []flagGroup {
	first := flagGroup{title: "Start with"}
	rest := make([]flagGroup, len(topics))
	for _, flag := range flags {
		if slices.Contains(essential, flag.Name) {
			first.flags = append(first.flags, flag)
			continue
		}
		i := topicOf(flag)
		rest[i].title = topics[i].title
		rest[i].flags = append(rest[i].flags, flag)
	}
	slices.SortFunc(first.flags, func(a, b *pflag.Flag) int {
		return slices.Index(essential, a.Name) - slices.Index(essential, b.Name)
	})
	return append([]flagGroup{first}, rest...)
}
