package sweep

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/rlrhpp/rlrhpp/configs"
	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
)

// Config describes a sweep.
type Config struct {
	Options
	Groups []Group
	// Admit, if not nil, sees each combination of settings before any work is done for it. An error ends New.
	Admit func(eval.Run) error
	// Outside lists folders of results. The runs that other programs have put into their subfolder
	// "outside" join the records and the rows, if the sweep has a run on the same tasks.
	Outside []string
}

// Options are the settings that hold for a whole sweep.
type Options struct {
	Title   string `yaml:"title" help:"the heading of the tables and the report"`
	Against string `yaml:"against" help:"the solver or label that the others are compared with, and any key=value that narrows it (default: the first)"`
	Threads int    `yaml:"threads" help:"the threads that all runs share, at most one for each core (default: one for each core)"`
}

// Group stands for every combination of its lists. They take the place of the
// single values of the same names in Spec and Source.
type Group struct {
	eval.Spec   `yaml:",inline"`
	load.Source `yaml:",inline"`

	Map    []string     `yaml:"map" help:"built-in layouts (see rlrhpp map) or map files"`
	Agents []int        `yaml:"agents" help:"the numbers of robots (default: as many as the files name, or 80)"`
	Solver []string     `yaml:"solver" help:"the solvers (see docs/choosing.md)"`
	Guide  []string     `yaml:"guide" help:"what tells robots where to drive: none, lanes, flow, learned or guide files (default: none)"`
	Window []env.Window `yaml:"window" help:"w: the steps in which plans resolve conflicts, or inf"`
	Orders []int        `yaml:"orders" help:"K: the priority orders tried at each planning step"`

	Seeds      int    `yaml:"seeds" help:"the number of seeds, counted up from --seed"`
	RunThreads int    `yaml:"run_threads" help:"the threads of each run that has a time limit"`
	Label      string `yaml:"label"` // follows the solver's name in tables

	kept []string // the keys that a flag or a file has set
}

// Keep makes the setting of a YAML key beat the group's Rules even where it has its default.
func (g *Group) Keep(key string) { g.kept = append(slices.Clip(g.kept), key) }

func (g Group) keeps(key string) bool { return slices.Contains(g.kept, key) }

// DefaultGroup returns RH-PP in the paper's setting, on 16 seeds.
func DefaultGroup() Group {
	spec := eval.DefaultSpec()
	return Group{
		Spec: spec, Map: []string{load.DefaultMap}, Solver: []string{spec.Solver},
		Window: []env.Window{spec.Window}, Orders: []int{spec.Orders}, Seeds: 16, RunThreads: 1,
	}
}

// Presets lists the names that Load knows.
func Presets() []string { return config.Presets(configs.Files, "eval") }

// Load reads the preset of a name, or else the YAML file at that path. Each
// entry under the key "groups" begins with the settings at the top of the file.
func Load(name string) (Config, error) {
	file := struct {
		Group   `yaml:",inline"`
		Options `yaml:",inline"`
		Groups  []yaml.Node `yaml:"groups"`
	}{Group: DefaultGroup()}
	if err := config.Load(name, configs.Files, "eval", &file); err != nil {
		return Config{}, err
	}
	c := Config{Options: file.Options, Groups: slices.Repeat([]Group{file.Group}, max(len(file.Groups), 1))}
	for i, node := range file.Groups {
		if err := config.DecodeNode(name, &node, &c.Groups[i]); err != nil {
			return Config{}, err
		}
		if c.Groups[i].Threads != 0 {
			return Config{}, bad.Input("%s:%d: threads is for the whole sweep: a group may set run_threads",
				name, node.Line)
		}
	}
	return c, nil
}

// Override changes every group, as flags do. Where that changes a setting in
// which the groups differed, a label may no longer be true and is dropped.
// Where it removes the solver or label of Against, the first row takes its place.
func (c *Config) Override(change func(*Group)) {
	against := c.Against
	wasNamed := c.names(against)
	differing := c.differingKeys()
	for i := range c.Groups {
		g := &c.Groups[i]
		before := g.describe()
		change(g)
		changed := before.differences(g.describe())
		if slices.ContainsFunc(changed, func(key string) bool { return differing[key] }) {
			g.Label = ""
		}
	}
	if c.Against == against && wasNamed && !c.names(against) { // change may have set Against itself
		c.Against = ""
	}
}

// differingKeys returns the settings on which the groups do not all agree.
func (c *Config) differingKeys() map[string]bool {
	keys := map[string]bool{}
	for _, g := range c.Groups {
		for _, key := range g.describe().differences(c.Groups[0].describe()) {
			keys[key] = true
		}
	}
	return keys
}

// names reports whether a group has a label, or the solver and guide with which a name begins.
func (c *Config) names(name string) bool {
	word, _, _ := strings.Cut(name, " ")
	solver, guide, guided := strings.Cut(word, "+")
	return slices.ContainsFunc(c.Groups, func(g Group) bool {
		hasGuide := !guided || slices.Contains(g.guides(), guide)
		return g.Label == name || slices.Contains(g.Solver, solver) && hasGuide
	})
}

// describe returns the group's settings, with its lists in place of the single values.
func (g Group) describe() settings {
	s := describe(g.Spec)
	s["map"] = fmt.Sprint(g.Map)
	s["agents"] = fmt.Sprint(g.Agents)
	s["solver"] = fmt.Sprint(g.Solver)
	s["guide"] = fmt.Sprint(g.guides())
	s["window"] = fmt.Sprint(g.Window)
	s["orders"] = fmt.Sprint(g.Orders)
	return s
}

const maxRuns = 1_000_000

func (c Config) validate() error {
	runs := 0.0 // a float, which no product of lists overflows
	for _, g := range c.Groups {
		count, err := g.countRuns()
		if err != nil {
			return err
		}
		runs += count
	}
	if runs < 1 || runs > maxRuns {
		return bad.Input("the sweep has %.0f runs, but must have from 1 to %d", runs, maxRuns)
	}
	return limit.Range("threads", c.Threads, 0, limit.Threads)
}

// countRuns checks the seeds and the lists of a group, and returns the number of their combinations.
func (g Group) countRuns() (float64, error) {
	err := cmp.Or(
		limit.Range("seeds", g.Seeds, 1, maxRuns),
		limit.Range("run_threads", g.RunThreads, 1, limit.Threads),
	)
	if err != nil {
		return 0, err
	}
	if g.Seed > math.MaxUint64-uint64(g.Seeds-1) {
		return 0, bad.Input("%d seeds from seed %d pass the largest seed", g.Seeds, g.Seed)
	}
	lists := []struct {
		key    string
		length int
	}{
		{"map", len(g.Map)}, {"agents", len(g.fleets(1))}, {"solver", len(g.Solver)},
		{"guide", len(g.guides())}, {"window", len(g.Window)}, {"orders", len(g.Orders)},
	}
	count := float64(g.Seeds)
	for _, list := range lists {
		if list.length == 0 {
			return 0, bad.Input("the list for %s is empty", list.key)
		}
		count *= float64(list.length)
	}
	return count, nil
}
