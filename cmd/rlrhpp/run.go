package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/mapf/format"
)

func runCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run",
		Short: "Simulate one episode with one solver",
		Long:  "Simulate one episode with one solver." + solverHelp(),
		Example: `  rlrhpp run --map amazon --agents 120 --solver rl --trace run.json
  rlrhpp run --map mine.map --starts starts.txt --tasks tasks.txt
  rlrhpp run --problem warehouse_small_100.json`,
		Args: noArgs,
	}
	source, spec := load.Source{Map: load.DefaultMap}, eval.DefaultSpec()
	config.Bind(cmd.Flags(), &source)
	flags := config.Bind(cmd.Flags(), &spec)
	tracePath := cmd.Flags().String("trace", "", "write the robots' paths and tasks to this JSON file")
	asJSON := cmd.Flags().Bool("json", false, "print the result as JSON")
	cmd.PreRunE = exclusive("map", "problem")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := checkOutput(*tracePath, source.Map, source.Problem, source.Scen, source.Starts, source.Tasks, spec.Policy); err != nil {
			return err
		}
		warehouse, err := load.Warehouse(source)
		if err != nil {
			return err
		}
		if !flags.Given("agents") {
			spec.Agents = load.Agents(warehouse, spec.Agents)
		}
		bar := newBar(cmd, spec.Steps, spec.Solver)
		run := eval.Run{Warehouse: warehouse, Spec: spec, Record: *tracePath != "", Progress: func(steps int) { _ = bar.Set(steps) }}
		result, trace, err := run.Do(cmd.Context())
		_ = bar.Clear()
		if err != nil {
			return err
		}
		if caveat := source.Caveat(); caveat != "" {
			fmt.Fprintln(cmd.ErrOrStderr(), caveat)
		}
		if spec.Policy != "" && !eval.DescribeSolver(spec.Solver).ReadsPolicy {
			fmt.Fprintln(cmd.ErrOrStderr(), unusedPolicy)
		}
		if err := printResult(beside(cmd, *tracePath), result, *asJSON); err != nil || trace == nil {
			return err
		}
		return writeOutput(cmd, *tracePath, func(w io.Writer) error { return format.WriteTrace(w, trace) })
	}
	return cmd
}

func printResult(w io.Writer, r eval.Result, asJSON bool) error {
	if asJSON {
		return printJSON(w, r)
	}
	_, err := fmt.Fprintf(w, `%s on %s, %d robots, %d steps, seed %d
  tasks         %d
  per agent     %.2f
  per step      %.3f
  solve time    %.2f ms
  infeasible    %.1f%% of planning steps
  out of time   %.1f%% of planning steps
`, r.Solver, r.Map, r.Agents, r.Steps, r.Seed, r.Tasks, r.TPA, r.Throughput, r.SolveMS, 100*r.InfeasibleRate, 100*r.TimeoutRate)
	return err
}
