package main

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/eval/report"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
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

func heatmapCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "heatmap",
		Short: "Draw which robots a solver puts first, and its tasks over time",
		Long: "Draw the mean priority of each robot at some planning steps, the mean by cell over the run, and the tasks over time.\n" +
			"There is a row for random orders, one for the solver, and with --switch-at one that changes from the first to the second." +
			ordererHelp(),
		Example: "  rlrhpp heatmap --map symbotic --agents 100 --solver rl --switch-at 30 -o priorities.svg",
		Args:    noArgs,
	}
	source, spec, how := load.Source{Map: "symbotic"}, eval.DefaultSpec(), sampling{At: []int{0, 30, 100}, Samples: 100}
	spec.Solver, spec.Agents = "rl", 100
	config.Bind(cmd.Flags(), &source)
	flags, howFlags := config.Bind(cmd.Flags(), &spec), config.Bind(cmd.Flags(), &how)
	out := cmd.Flags().StringP("out", "o", "", "the figure to write: a .svg or .png file")
	asJSON := cmd.Flags().Bool("json", false, "print the numbers behind the figure as JSON")
	cmd.PreRunE = exclusive("map", "problem")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if *out == "" && !*asJSON {
			return bad.Input("give -o FILE for the figure, or --json for its numbers")
		}
		format := strings.ToLower(strings.TrimPrefix(filepath.Ext(*out), "."))
		if *out != "" && format != "svg" && format != "png" {
			return bad.Input("the name of the figure must end in .svg or .png: %s", *out)
		}
		if source.Problem != "" {
			source.Map = "" // the problem names its own
		}
		warehouse, err := load.Warehouse(source)
		if err := cmp.Or(err, spec.Validate(), how.validate(), checkOutput(*out)); err != nil {
			return err
		}
		if !flags.Given("agents") {
			spec.Agents = load.Agents(warehouse, spec.Agents)
		}
		if !howFlags.Given("at") {
			how.At = slices.DeleteFunc(how.At, func(step int) bool { return step >= spec.PlanningSteps() })
		}
		studies, err := how.study(cmd, warehouse, spec)
		if err != nil {
			return err
		}
		if caveat := source.Caveat(); caveat != "" {
			fmt.Fprintln(cmd.ErrOrStderr(), caveat)
		}
		if err := printStudies(cmd.OutOrStdout(), studies, *asJSON); err != nil || *out == "" {
			return err
		}
		return atomicfile.Write(*out, func(w io.Writer) error { return report.HeatMaps(w, format, warehouse.Grid, studies) })
	}
	return cmd
}

// study plays the rows of the figure. The solver's own goes first, since it is the one that may be refused.
func (how sampling) study(cmd *cobra.Command, w *layout.Warehouse, spec eval.Spec) (studies []report.Study, err error) {
	play := func(place int, name, solver string, switchAt int) {
		if err != nil {
			return
		}
		bar := newBar(cmd, spec.Steps, name)
		run := eval.Run{Warehouse: w, Spec: spec, Progress: func(steps int) { _ = bar.Set(steps) }}
		run.Spec.Solver, run.Spec.SwitchAt = solver, switchAt
		study := report.Study{Name: name}
		study.Priorities, err = run.Priorities(cmd.Context(), how.At, how.Samples)
		studies = slices.Insert(studies, place, study)
		_ = bar.Clear()
	}
	play(0, spec.Solver, spec.Solver, 0)
	if spec.Solver != "rhpp" {
		play(0, "rhpp", "rhpp", 0)
		if spec.SwitchAt > 0 {
			play(2, fmt.Sprintf("rhpp → %s at %d", spec.Solver, spec.SwitchAt), spec.Solver, spec.SwitchAt)
		}
	}
	return studies, err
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
