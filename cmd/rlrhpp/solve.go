package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/configs"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/mapf/format"
)

func solveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve",
		Short: "Solve one-shot instances, in which robots stay at their goals",
		Long: "Solve a one-shot instance, in which robots stay at their goals. With comma lists, or\nseveral instances, print a table.\n\nSolvers:\n  " +
			strings.Join(eval.OneShotSolvers(), ", ") + "\n\nPresets for --config:\n  " + strings.Join(config.Presets(configs.Files, "solve"), ", "),
		Example: "  rlrhpp solve --map room-32-32-4.map --scen room-32-32-4-random-1.scen --agents 15 --solver cbs\n" +
			"  rlrhpp solve --agents 20,40 --solver ecbs,pbs,whca --instances 50\n" +
			"  rlrhpp solve --config co-whca-table1",
		Args: noArgs,
	}
	spec := eval.DefaultOneShot()
	flags := config.Bind(cmd.Flags(), &spec)
	preset := cmd.Flags().String("config", "", "a preset or a YAML file; flags beat it")
	tracePath := cmd.Flags().String("trace", "", "write the robots' paths to this JSON file")
	asJSON := cmd.Flags().Bool("json", false, "print the result as JSON: an object, or an array if there are several runs")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := loadOneShot(*preset, &spec); err != nil {
			return err
		}
		flags.Apply(&spec)
		if err := spec.Validate(); err != nil {
			return err
		}
		if err := checkOutput(*tracePath, spec.Map, spec.Scen, *preset); err != nil {
			return err
		}
		if *tracePath != "" && spec.Runs() > 1 {
			return bad.Input("a trace holds one run, but these settings make %d", spec.Runs())
		}
		bar := newBar(cmd, spec.Runs(), "runs")
		results, err := spec.Do(cmd.Context(), func() { _ = bar.Add(1) })
		_ = bar.Clear()
		switch out := cmd.OutOrStdout(); {
		case err != nil:
			return err
		case len(results) > 1 && *asJSON:
			return printJSON(out, results)
		case len(results) > 1:
			return spec.WriteTable(out, results)
		}
		if err := printSolution(beside(cmd, *tracePath), results[0], *asJSON); err != nil || *tracePath == "" {
			return err
		}
		return saveSolution(cmd, *tracePath, results[0])
	}
	return cmd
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
	instance, outcome := r.Scen, "  not solved    "+r.Reason
	if instance == "" {
		instance = fmt.Sprintf("generated from seed %d", r.Seed)
	}
	if r.Solved {
		outcome = fmt.Sprintf("  sum of costs  %d\n  makespan      %d", *r.SOC, *r.Makespan)
	}
	_, err := fmt.Fprintf(w, "%s on %s, %d robots, %s\n%s\n  lower bound   %d\n  searches      %d\n  solve time    %.2f ms\n",
		r.Solver, r.Map, r.Agents, instance, outcome, r.LowerBound, r.Searches, r.SolveMS)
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
