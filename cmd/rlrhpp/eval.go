package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/configs"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/eval/report"
	"github.com/rlrhpp/rlrhpp/eval/sweep"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/internal/input/memory"
)

// sweepSettings are the flags that a file may set too.
type sweepSettings struct {
	sweep.Group   `yaml:",inline"`
	sweep.Options `yaml:",inline"`
}

// evalFlags are the flags of eval.
type evalFlags struct {
	config, out, shard string
	merge              []string
	list, json         bool
	settings           *config.Flags
}

func evalCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "eval",
		Short: "Compare solvers over maps, fleets, guides, windows, K and seeds",
		Long: "Compare solvers over maps, fleets, guides, windows, K and seeds, on the same tasks." + solverHelp() +
			"\n\nPresets for --config:\n  " + strings.Join(sweep.Presets(), "\n  "),
		Example: "  rlrhpp eval --map amazon,symbotic --agents 80,100,120 --solver rhpp,rl --out results\n" +
			"  rlrhpp eval --agents 120 --solver rhpp,pbs --guide none,flow --against 'rhpp guide=none'\n" +
			"  rlrhpp eval --config rl-rh-pp-table2 --seeds 4",
		Args: noArgs,
	}
	f := &evalFlags{settings: config.Bind(cmd.Flags(), &sweepSettings{Group: sweep.DefaultGroup()})}
	cmd.Flags().StringVar(&f.config, "config", "", "a preset or a YAML file; flags beat it")
	cmd.Flags().StringVar(&f.out, "out", "", "save the runs, tables and report in this folder, and resume from it")
	cmd.Flags().StringVar(&f.shard, "shard", "1/1", "i/n: do only the runs numbered i, i+n, i+2n and so on")
	cmd.Flags().StringArrayVar(&f.merge, "merge", nil,
		"take over the results in this `folder` or results file (may be repeated)")
	cmd.Flags().BoolVar(&f.list, "list", false, "check and list the runs, and do none")
	cmd.Flags().BoolVar(&f.json, "json", false, "print an array with an object for each run")
	cmd.PreRunE = exclusive("map", "problem")
	cmd.RunE = f.run
	return cmd
}

func (f *evalFlags) run(cmd *cobra.Command, _ []string) error {
	c, err := sweepConfig(f.config)
	if err != nil {
		return err
	}
	var fromFile []string
	for _, g := range c.Groups {
		fromFile = append(fromFile, setInFile(f.config, "eval", &g, new(sweep.DefaultGroup()))...)
	}
	c.Override(func(g *sweep.Group) {
		both := sweepSettings{*g, c.Options}
		f.settings.Apply(&both)
		*g, c.Options = both.Group, both.Options
	})
	var variants []eval.Run
	needed := newSweepMemory(c)
	c.Admit = func(run eval.Run) error {
		variants = append(variants, run)
		return needed.add(run)
	}
	c.Outside = append([]string{f.out}, f.merge...)
	memory.Foresee(foreseenSweep(c.Groups))
	s, err := sweep.New(c)
	if err != nil {
		return err
	}
	defer s.Close()
	shard, shards, err := parseShard(f.shard)
	if err != nil {
		return err
	}
	if err := f.loadEarlierResults(s); err != nil {
		return err
	}
	runs := s.Shard(shard, shards)

	if f.settings.Given("policy") && !slices.ContainsFunc(s.Runs(), readsPolicy) {
		s.Notes = append(s.Notes, unusedPolicy)
	}
	for _, note := range slices.Concat(summaries(variants), s.Notes) {
		fmt.Fprintln(cmd.ErrOrStderr(), note)
	}
	printNote(cmd, unusedInSweep(c, variants).warnings(cmd, fromFile...))
	if f.list {
		return listRuns(cmd.OutOrStdout(), runs, f.json)
	}
	return errors.Join(doRuns(cmd, s, runs), f.present(cmd, s))
}

// summaries say what was read, in a line for each warehouse.
func summaries(runs []eval.Run) (lines []string) {
	var warehouses []*layout.Warehouse
	fleets := map[*layout.Warehouse][]int{}
	for _, run := range runs {
		w := run.Warehouse
		if fleets[w] == nil {
			warehouses = append(warehouses, w)
		}
		if !slices.Contains(fleets[w], run.Spec.Agents) {
			fleets[w] = append(fleets[w], run.Spec.Agents)
		}
	}
	for _, w := range warehouses {
		lines = append(lines, load.Summary(w, fleets[w]...))
	}
	return lines
}

func readsPolicy(run *sweep.Run) bool {
	return eval.Spec{Solver: run.Solver, Guide: run.Guide}.ReadsPolicy()
}

func sweepConfig(name string) (sweep.Config, error) {
	if name == "" {
		return sweep.Config{Groups: []sweep.Group{sweep.DefaultGroup()}}, nil
	}
	if slices.Contains(config.Presets(configs.Files, "solve"), name) {
		return sweep.Config{}, bad.Input("%s is a one-shot preset: run it with rlrhpp solve --config %s", name, name)
	}
	return sweep.Load(name)
}

// parseShard reads i/n.
func parseShard(text string) (i, n int, err error) {
	before, after, _ := strings.Cut(text, "/")
	i, errI := strconv.Atoi(before)
	n, errN := strconv.Atoi(after)
	if errI != nil || errN != nil || i < 1 || i > n {
		return 0, 0, bad.Input("a shard is i/n with i from 1 to n, such as 2/8, not %q", text)
	}
	return i, n, nil
}

// loadEarlierResults gives the sweep the results in --out and in each --merge.
func (f *evalFlags) loadEarlierResults(s *sweep.Sweep) error {
	switch {
	case f.out == "":
	case f.list: // a list only reads, so it may look in on a sweep that is under way
		if err := s.Merge(f.out); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	default:
		if err := s.Open(f.out); err != nil {
			return err
		}
	}
	for _, path := range f.merge {
		if err := s.Merge(path); err != nil {
			return err
		}
	}
	return nil
}

func listRuns(w io.Writer, runs []*sweep.Run, asJSON bool) error {
	if asJSON {
		list := []map[string]any{}
		for _, r := range runs {
			list = append(list, map[string]any{
				"run": r.Number, "done": r.Done, "map": r.Map, "agents": r.Agents, "solver": r.Solver, "name": r.Name,
				"guide": r.Guide, "window": r.Window, "orders": r.Orders, "seed": r.Seed, "steps": r.Steps,
				"threads": r.Threads,
			})
		}
		return printJSON(w, list)
	}
	for _, run := range runs {
		state := "to do"
		if run.Done {
			state = "done"
		}
		if _, err := fmt.Fprintf(w, "%5d  %-5s  %s\n", run.Number, state, run); err != nil {
			return err
		}
	}
	return nil
}

// doRuns reports each failure as it happens, and fails at the end if there was one.
func doRuns(cmd *cobra.Command, s *sweep.Sweep, runs []*sweep.Run) error {
	left := 0
	for _, run := range runs {
		if !run.Done {
			left++
		}
	}
	if left < len(runs) {
		fmt.Fprintf(cmd.ErrOrStderr(), "runs already done: %d of %d\n", len(runs)-left, len(runs))
	}
	if left == 0 {
		return nil
	}
	bar := newBar(cmd, left, "runs")
	_ = bar.RenderBlank()
	failed := 0
	err := s.Do(cmd.Context(), runs, func(run *sweep.Run) {
		if run.Err != nil {
			failed++
			_ = bar.Clear()
			fmt.Fprintf(cmd.ErrOrStderr(), "%s failed: %v\n", run, run.Err)
		} else if run.Stuck > 0 {
			_ = bar.Clear()
			fmt.Fprintf(cmd.ErrOrStderr(), "%s ended with stuck robots: %d\n", run, run.Stuck)
		}
		_ = bar.Add(1)
	})
	_ = bar.Clear()
	if err == nil && failed > 0 {
		err = fmt.Errorf("%d of %d runs failed", failed, len(runs))
	}
	return err
}

// present prints and writes the runs that are done, however the sweep ended.
func (f *evalFlags) present(cmd *cobra.Command, s *sweep.Sweep) (err error) {
	if f.out != "" {
		err = report.Write(f.out, s)
	}
	if f.json {
		return errors.Join(err, printJSON(cmd.OutOrStdout(), s.Records()))
	}
	return errors.Join(err, report.Text(cmd.OutOrStdout(), s))
}
