package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/eval/report"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/memory"
	"github.com/rlrhpp/rlrhpp/internal/output/atomicfile"
)

const maxPauses = 16

// sampling says where and how a heat map samples orders.
type sampling struct {
	At      []int `yaml:"at" help:"the planning steps to pause at"`
	Samples int   `yaml:"samples" help:"the orders sampled at each planning step"`
}

func (how sampling) validate() error {
	return limit.Range("the number of steps to pause at", len(how.At), 1, maxPauses)
}

type heatmapFlags struct {
	source   load.Source
	spec     eval.Spec
	sampling sampling
	out      string
	json     bool

	specFlags, samplingFlags *config.Flags
}

func heatmapCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "heatmap",
		Short: "Draw which robots a solver puts first, and its tasks over time",
		Long: "Draw the mean priority of each robot at some planning steps, " +
			"the mean by cell over the run, and the tasks over time.\n" +
			"There is a row for random orders, one for the solver, " +
			"and with --switch-at one that changes from the first to the second." +
			ordererHelp(),
		Example: "  rlrhpp heatmap --map symbotic --agents 100 --solver rl --switch-at 30 -o priorities.svg",
		Args:    noArgs,
	}
	f := &heatmapFlags{
		source:   load.Source{Map: "symbotic"},
		spec:     eval.DefaultSpec(),
		sampling: sampling{At: []int{0, 30, 100}, Samples: 100},
	}
	f.spec.Solver = "rl"
	f.spec.Agents = 100
	config.Bind(cmd.Flags(), &f.source)
	f.specFlags = config.Bind(cmd.Flags(), &f.spec)
	f.samplingFlags = config.Bind(cmd.Flags(), &f.sampling)
	cmd.Flags().StringVarP(&f.out, "out", "o", "", "the figure to write: a .svg or .png file")
	cmd.Flags().BoolVar(&f.json, "json", false, "print the numbers behind the figure as JSON")
	cmd.PreRunE = exclusive("map", "problem")
	cmd.RunE = f.run
	return cmd
}

func (f *heatmapFlags) run(cmd *cobra.Command, _ []string) error {
	if f.out == "" && !f.json {
		return bad.Input("give -o FILE for the figure, or --json for its numbers")
	}
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(f.out), "."))
	if f.out != "" && format != "svg" && format != "png" {
		return bad.Input("the name of the figure must end in .svg or .png: %s", f.out)
	}
	if f.source.Problem != "" {
		f.source.Map = "" // the problem names its own
	}
	memory.Foresee(foreseenRun(f.spec))
	warehouse, err := load.Warehouse(f.source)
	if err != nil {
		return err
	}
	f.spec = f.spec.WithRules(warehouse, f.specFlags.Given)
	if err := cmp.Or(f.spec.Validate(), f.sampling.validate(), checkOutput(f.out, f.spec.Guide)); err != nil {
		return err
	}
	if !f.specFlags.Given("agents") {
		f.spec.Agents = load.Agents(warehouse, f.spec.Agents)
	}
	if !f.samplingFlags.Given("at") {
		f.sampling.At = slices.DeleteFunc(f.sampling.At, func(step int) bool { return step >= f.spec.PlanningSteps() })
	}

	if err := f.checkMemory(warehouse); err != nil {
		return err
	}
	studies, err := f.studies(cmd, warehouse)
	if err != nil {
		return err
	}
	printNote(cmd, f.spec.LeagueCaveat(warehouse))
	printNote(cmd, load.UnusedWeights(warehouse, f.spec.Guide))
	if err := printStudies(cmd.OutOrStdout(), studies, f.json); err != nil {
		return err
	}
	if f.out == "" {
		return nil
	}
	draw := func(w io.Writer) error { return report.HeatMaps(w, format, warehouse.Grid, studies) }
	return atomicfile.Write(f.out, draw)
}

// checkMemory refuses a run that would not fit together with its sampled orders.
func (f *heatmapFlags) checkMemory(warehouse *layout.Warehouse) error {
	robots := min(f.spec.Agents, len(warehouse.Starts))
	samples := orderMemory(robots, min(f.sampling.Samples, limit.Orders), "--samples or --agents")
	return checkRunMemory(eval.Run{Warehouse: warehouse, Spec: f.spec}, samples)
}

// studies plays the rows of the figure. The solver's own is played first, since it is the one that may be refused.
func (f *heatmapFlags) studies(cmd *cobra.Command, warehouse *layout.Warehouse) ([]report.Study, error) {
	base, err := f.guidedRun(cmd.Context(), warehouse)
	if err != nil {
		return nil, err
	}
	warnings := unusedInRun(f.spec, warehouse).addSource(f.source, f.source.Map).warnings(cmd)
	announce := announcer(cmd, load.Summary(warehouse, f.spec.Agents), warnings)
	play := func(name, solver string, switchAt int) (report.Study, error) {
		bar := newBar(cmd, f.spec.Steps, name)
		run := base
		run.Progress = func(steps int) {
			announce()
			_ = bar.Set(steps)
		}
		run.Spec.Solver = solver
		run.Spec.SwitchAt = switchAt
		priorities, err := run.Priorities(cmd.Context(), f.sampling.At, f.sampling.Samples)
		_ = bar.Clear()
		return report.Study{Name: name, Priorities: priorities}, err
	}
	solver, switchAt := f.spec.Solver, f.spec.SwitchAt
	own, err := play(solver, solver, 0)
	if err != nil || solver == "rhpp" {
		return []report.Study{own}, err
	}
	random, err := play("rhpp", "rhpp", 0)
	if err != nil || switchAt <= 0 {
		return []report.Study{random, own}, err
	}
	switched, err := play(fmt.Sprintf("rhpp → %s at %d", solver, switchAt), solver, switchAt)
	return []report.Study{random, own, switched}, err
}

// guidedRun returns the run of the flags with its guide made, so that all rows can share it.
func (f *heatmapFlags) guidedRun(ctx context.Context, warehouse *layout.Warehouse) (eval.Run, error) {
	began := time.Now()
	request, err := f.spec.GuideRequest()
	if err != nil {
		return eval.Run{}, err
	}
	guide, err := load.Guide(ctx, warehouse, request)
	return eval.Run{Warehouse: warehouse, Spec: f.spec, Guide: guide, Prepared: time.Since(began)}, err
}

func printStudies(w io.Writer, studies []report.Study, asJSON bool) error {
	if asJSON {
		return printJSON(w, studies)
	}
	for _, s := range studies {
		if _, err := fmt.Fprintf(w, "%s: %d tasks, %.2f per agent\n", s.Name, s.Tasks, s.TPA); err != nil {
			return err
		}
	}
	return nil
}
