package main

import (
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/internal/input/memory"
	"github.com/rlrhpp/rlrhpp/mapf/format"
)

type runFlags struct {
	source load.Source
	spec   eval.Spec
	trace  string
	json   bool

	specFlags *config.Flags
}

func runCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run",
		Short: "Simulate one episode with one solver",
		Long:  "Simulate one episode with one solver." + solverHelp(),
		Example: `  rlrhpp run --map amazon --agents 120 --solver auto --trace run.json
  rlrhpp run --map mine.map --starts starts.txt --tasks tasks.txt
  rlrhpp run --problem warehouse_small_100.json --rules league --solver auto --steps 500`,
		Args: noArgs,
	}
	f := &runFlags{source: load.Source{Map: load.DefaultMap}, spec: eval.DefaultSpec()}
	config.Bind(cmd.Flags(), &f.source)
	f.specFlags = config.Bind(cmd.Flags(), &f.spec)
	cmd.Flags().StringVar(&f.trace, "trace", "", "write the robots' paths and tasks to this JSON file")
	cmd.Flags().BoolVar(&f.json, "json", false, "print the result as JSON")
	cmd.PreRunE = exclusive("map", "problem")
	cmd.RunE = f.run
	return cmd
}

func (f *runFlags) run(cmd *cobra.Command, _ []string) error {
	began := time.Now()
	source, spec := f.source, f.spec
	inputs := []string{source.Map, source.Problem, source.Scen, source.Starts, source.Tasks, spec.Policy, spec.Guide}
	if err := checkOutput(f.trace, inputs...); err != nil {
		return err
	}
	memory.Foresee(foreseenRun(spec))
	warehouse, err := load.Warehouse(source)
	if err != nil {
		return err
	}
	if !f.specFlags.Given("agents") {
		spec.Agents = load.Agents(warehouse, spec.Agents)
	}
	spec = spec.WithRules(warehouse, f.specFlags.Given)

	if eval.DescribeSolver(spec.Solver).Chooses() {
		printNote(cmd, choiceHint(spec, warehouse))
	}

	bar := newBar(cmd, spec.Steps, spec.Solver)
	warnings := unusedInRun(spec, warehouse).addSource(source, source.Map).warnings(cmd)
	announce := announcer(cmd, load.Summary(warehouse, spec.Agents), warnings)
	var stuck []env.StuckRobot
	var stopWait func()
	run := eval.Run{
		Warehouse: warehouse,
		Spec:      spec,
		Record:    f.trace != "",
		Progress: func(steps int) {
			stopWait()
			announce()
			_ = bar.Set(steps)
		},
		Stuck:    func(robots []env.StuckRobot) { stuck = robots },
		Prepared: time.Since(began),
	}
	if err := checkRunMemory(run); err != nil {
		return err
	}
	stopWait = showWait(cmd, "Preparing the first step")
	result, trace, err := run.Do(cmd.Context())
	stopWait()
	_ = bar.Clear()
	if err != nil {
		return err
	}

	printNote(cmd, stuckNote(warehouse.Grid, stuck))
	printNote(cmd, spec.LeagueCaveat(warehouse))
	if f.spec.Rules == env.League && source.Problem != "" && !f.specFlags.Given("steps") {
		const note = "A problem does not say how long it runs: this was the default, --steps %d."
		printNote(cmd, fmt.Sprintf(note, spec.Steps))
	}
	printNote(cmd, load.UnusedWeights(warehouse, spec.Guide))
	if spec.Policy != "" && !spec.ReadsPolicy() {
		fmt.Fprintln(cmd.ErrOrStderr(), unusedPolicy)
	}
	if err := printResult(resultWriter(cmd, f.trace), result, f.json); err != nil {
		return err
	}
	if trace == nil {
		return nil
	}
	return writeOutput(cmd, f.trace, func(w io.Writer) error { return format.WriteTrace(w, trace) })
}

func printResult(w io.Writer, r eval.Result, asJSON bool) error {
	if asJSON {
		return printJSON(w, r)
	}
	solver := r.Solver
	if r.Guide != guide.None {
		solver += " with guide " + r.Guide
	}
	_, err := fmt.Fprintf(w, `%s on %s, %d robots, %d steps, seed %d
  tasks         %d
  per agent     %.2f
  per step      %.3f
  solve time    %.2f ms
  infeasible    %.1f%% of planning steps
  out of time   %.1f%% of planning steps
  longest stall %d steps
`, solver, r.Map, r.Agents, r.Steps, r.Seed,
		r.Tasks, r.TPA, r.Throughput, r.SolveMS, 100*r.InfeasibleRate, 100*r.TimeoutRate, r.LongestStall)
	return err
}
