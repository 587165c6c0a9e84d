package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/format"
)

// verdict is what validate prints as JSON.
type verdict struct {
	Valid  bool   `json:"valid"`
	Fault  string `json:"fault,omitempty"`
	Agents int    `json:"agents"`
	Steps  int    `json:"steps"`
	Tasks  int    `json:"tasks"`
}

func validateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "validate TRACE | PLAN --problem PROBLEM",
		Short: "Check a trace for collisions, illegal moves and false tasks",
		Long: `Check a trace for collisions, illegal moves and false tasks.

With --problem it checks a plan of the League of Robot Runners instead, and counts
its score afresh from the problem's files.

The exit code is 0 for a valid trace, 1 for one that breaks a rule, and 2 for a
file that is not a trace.`,
		Example: "  rlrhpp run --trace run.json\n  rlrhpp validate run.json\n" +
			"  rlrhpp validate plan.json --problem RANDOM-02.json",
		Args: cobra.ExactArgs(1),
	}
	asJSON := cmd.Flags().Bool("json", false, "print the verdict as JSON")
	problem := cmd.Flags().String("problem", "", problemHelp)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		trace, fault, err := readTrace(args[0], *problem)
		if err != nil {
			return err
		}
		v := verdict{Valid: true, Agents: len(trace.Paths), Steps: trace.Steps(), Tasks: trace.Finished()}
		if fault != nil {
			v.Valid, v.Fault = false, fault.Error()
		}
		switch {
		case *asJSON:
			err = printJSON(cmd.OutOrStdout(), v)
		case v.Valid:
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "valid: %d robots, %d steps, %d tasks finished\n",
				v.Agents, v.Steps, v.Tasks)
		}
		if !v.Valid {
			return fmt.Errorf("%s: %s", args[0], v.Fault)
		}
		return err
	}
	return cmd
}

const problemHelp = "read a plan of the League of Robot Runners for this problem, in place of a trace"

// readTrace reads a trace, or a plan if a problem is named. The fault is the first rule that it breaks.
func readTrace(path, problemPath string) (trace *mapf.Trace, fault, err error) {
	if err := checkTraceMemory(path); err != nil {
		return nil, nil, err
	}
	if problemPath == "" {
		if trace, err = format.ReadTrace(path); err != nil {
			return nil, nil, err
		}
		return trace, trace.Check(), nil
	}
	problem, err := format.ReadProblem(problemPath)
	if err != nil {
		return nil, nil, err
	}
	plan, err := format.ReadPlan(path, problem)
	if err != nil {
		return nil, nil, err
	}
	return plan.Trace, plan.Check(), nil
}

// readLegalTrace is for the commands that take a trace as their input, and need it to keep the rules.
func readLegalTrace(path, problemPath string) (*mapf.Trace, error) {
	trace, fault, err := readTrace(path, problemPath)
	if fault != nil {
		return nil, bad.Input("%s: %w", path, fault)
	}
	return trace, err
}
