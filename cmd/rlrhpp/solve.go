package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/configs"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/internal/input/memory"
	"github.com/rlrhpp/rlrhpp/mapf/format"
)

type solveFlags struct {
	spec          eval.OneShot
	config, trace string
	json          bool
	mustSolve     bool

	specFlags *config.Flags
}

func solveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve",
		Short: "Solve one-shot instances, in which robots stay at their goals",
		Long: "Solve a one-shot instance, in which robots stay at their goals. With comma lists, or\n" +
			"several instances, print a table.\n\n" +
			"Solvers:\n  " + strings.Join(eval.OneShotSolvers(), ", ") + "\n\n" +
			"Presets for --config:\n  " + strings.Join(config.Presets(configs.Files, "solve"), ", "),
		Example: "  rlrhpp solve --map room-32-32-4.map --scen room-32-32-4-random-1.scen --agents 15 --solver cbs\n" +
			"  rlrhpp solve --agents 20,40 --solver ecbs,pbs,whca --instances 50\n" +
			"  rlrhpp solve --config co-whca-table1",
		Args: noArgs,
	}
	f := &solveFlags{spec: eval.DefaultOneShot()}
	f.specFlags = config.Bind(cmd.Flags(), &f.spec)
	cmd.Flags().StringVar(&f.config, "config", "", "a preset or a YAML file; flags beat it")
	cmd.Flags().StringVar(&f.trace, "trace", "", "write the robots' paths to this JSON file")
	cmd.Flags().BoolVar(&f.json, "json", false,
		"print the result as JSON: an object, or an array if there are several runs")
	cmd.Flags().BoolVar(&f.mustSolve, "must-solve", false, "exit with code 1 if any run finds no plan")
	cmd.RunE = f.run
	return cmd
}

func (f *solveFlags) run(cmd *cobra.Command, _ []string) error {
	spec := f.spec
	if err := loadOneShot(f.config, &spec); err != nil {
		return err
	}
	fromFile := setInFile(f.config, "solve", &spec, &f.spec)
	f.specFlags.Apply(&spec)
	if err := spec.Validate(); err != nil {
		return err
	}
	if err := checkOutput(f.trace, spec.Map, spec.Scen, f.config); err != nil {
		return err
	}
	if f.trace != "" && spec.Runs() > 1 {
		return bad.Input("a trace holds one run, but these settings make %d", spec.Runs())
	}

	bar := newBar(cmd, spec.Runs(), "runs")
	var notes []string
	spec.Opened = func(w *layout.Warehouse, fleets []int) error {
		notes = append(oneShotNotes(w, fleets), unusedInOneShot(spec, w).warnings(cmd, fromFile...))
		return checkOneShotMemory(spec, w, fleets)
	}
	memory.Foresee(oneShotWork(spec, []int{lastOr(spec.Agents, 1)}, 1))
	results, err := spec.Do(cmd.Context(), func() { _ = bar.Add(1) })
	_ = bar.Clear()
	if err != nil {
		return err
	}
	for _, note := range notes {
		printNote(cmd, note)
	}
	if err := f.report(cmd, spec, results); err != nil {
		return err
	}
	if f.mustSolve {
		return allSolved(results)
	}
	return nil
}

// oneShotNotes say what was read, and what of it is not used. Random grids have none.
func oneShotNotes(w *layout.Warehouse, fleets []int) []string {
	if w == nil {
		return nil
	}
	notes := []string{load.Summary(w, fleets...)}
	if w.Weighted {
		const unused = "The weights in %s are not used: solve counts steps. For weights, use run with --guide."
		notes = append(notes, fmt.Sprintf(unused, w.Name))
	}
	return notes
}

// report prints the results, and writes the trace if one is wanted.
func (f *solveFlags) report(cmd *cobra.Command, spec eval.OneShot, results []eval.OneShotResult) error {
	switch {
	case len(results) > 1 && f.json:
		return printJSON(cmd.OutOrStdout(), results)
	case len(results) > 1:
		return spec.WriteTable(cmd.OutOrStdout(), results)
	}
	if err := printSolution(resultWriter(cmd, f.trace), results[0], f.json); err != nil {
		return err
	}
	if f.trace == "" {
		return nil
	}
	return saveSolution(cmd, f.trace, results[0])
}

// allSolved returns an error that names the first run without a plan.
func allSolved(results []eval.OneShotResult) error {
	for _, r := range results {
		if !r.Solved {
			return fmt.Errorf("%s did not solve the instance with %d robots and seed %d: %s",
				r.Solver, r.Agents, r.Seed, r.Reason)
		}
	}
	return nil
}

func loadOneShot(name string, spec *eval.OneShot) error {
	switch {
	case name == "":
		return nil
	case slices.Contains(config.Presets(configs.Files, "eval"), name):
		return bad.Input("%s is a lifelong preset: run it with rlrhpp eval --config %s", name, name)
	}
	return config.Load(name, configs.Files, "solve", spec)
}

func printSolution(w io.Writer, r eval.OneShotResult, asJSON bool) error {
	if asJSON {
		return printJSON(w, r)
	}
	instance := r.Scen
	if instance == "" {
		instance = fmt.Sprintf("generated from seed %d", r.Seed)
	}
	outcome := "  not solved    " + r.Reason
	if r.Solved {
		proof := ""
		if r.Optimal {
			proof = ", proved optimal"
		}
		outcome = fmt.Sprintf("  sum of costs  %d%s\n  makespan      %d", *r.SOC, proof, *r.Makespan)
	}
	_, err := fmt.Fprintf(w, `%s on %s, %d robots, %s
%s
  lower bound   %d
  searches      %d
  solve time    %.2f ms
`, r.Solver, r.Map, r.Agents, instance, outcome, r.LowerBound, r.Searches, r.SolveMS)
	return err
}

func saveSolution(cmd *cobra.Command, path string, r eval.OneShotResult) error {
	if !r.Solved {
		fmt.Fprintf(cmd.ErrOrStderr(), "%s was not written, for there is no plan\n", path)
		return nil
	}
	trace, err := r.Trace()
	if err != nil {
		return err
	}
	return writeOutput(cmd, path, func(w io.Writer) error { return format.WriteTrace(w, trace) })
}
