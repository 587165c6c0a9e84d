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
		Use:   "validate TRACE",
		Short: "Check a trace for collisions, illegal moves and false tasks",
		Long: `Check a trace for collisions, illegal moves and false tasks.

The exit code is 0 for a valid trace, 1 for one that breaks a rule, and 2 for a
file that is not a trace.`,
		Example: "  rlrhpp run --trace run.json\n  rlrhpp validate run.json",
		Args:    cobra.ExactArgs(1),
	}
	asJSON := cmd.Flags().Bool("json", false, "print the verdict as JSON")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := checkTraceMemory(args[0]); err != nil {
			return err
		}
		trace, err := format.ReadTrace(args[0])
		if err != nil {
			return err
		}
		v := verdict{Valid: true, Agents: len(trace.Paths), Steps: trace.Steps(), Tasks: trace.Finished()}
		if fault := trace.Check(); fault != nil {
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

// readLegalTrace is for the commands that take a trace as their input, and need it to keep the rules.
func readLegalTrace(path string) (*mapf.Trace, error) {
	if err := checkTraceMemory(path); err != nil {
		return nil, err
	}
	trace, err := format.ReadTrace(path)
	if err != nil {
		return nil, err
	}
	if err := trace.Check(); err != nil {
		return nil, bad.Input("%s: %w", path, err)
	}
	return trace, nil
}
