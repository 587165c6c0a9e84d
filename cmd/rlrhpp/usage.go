package main

import (
	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
)

// noArgs refuses any argument, and knows the commonest cause of one.
func noArgs(cmd *cobra.Command, args []string) error {
	switch {
	case len(args) == 0:
		return nil
	case args[0] == "true" || args[0] == "false":
		return bad.Input("a switch takes its value after an equals sign, as in --NAME=%s", args[0])
	}
	return bad.Input("%s takes only flags, not %q", cmd.Name(), args[0])
}

// exclusive returns a check that a flag is not given together with any of the others.
func exclusive(flag string, others ...string) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, _ []string) error {
		for _, other := range others {
			if cmd.Flags().Changed(flag) && cmd.Flags().Changed(other) {
				return bad.Input("--%s cannot go with --%s", flag, other)
			}
		}
		return nil
	}
}
