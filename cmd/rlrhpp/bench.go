package main

import (
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/cmd/rlrhpp/internal/bench"
)

func benchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "bench [SUITE...]",
		Short: "Measure the speed of the simulator, the planner and the network",
		Long: "Measure speed, each figure beside a baseline from the same run.\n" +
			"The suites are " + strings.Join(bench.Suites(), ", ") + "; without a name, all run.",
		Example:   "  rlrhpp bench env policy",
		ValidArgs: bench.Suites(),
	}
	each := cmd.Flags().Duration("time", 2*time.Second, "how long to run each workload")
	asJSON := cmd.Flags().Bool("json", false, "print the figures as JSON")

	cmd.RunE = func(cmd *cobra.Command, suites []string) error {
		if len(suites) == 0 {
			suites = bench.Suites()
		}
		var rows []bench.Row
		err := bench.Run(cmd.Context(), suites, *each, func(row bench.Row) {
			rows = append(rows, row)
			if !*asJSON {
				fmt.Fprintln(cmd.OutOrStdout(), describeRow(row))
			}
		})
		if err != nil || !*asJSON {
			return err
		}
		return printJSON(cmd.OutOrStdout(), rows)
	}
	return cmd
}

func describeRow(row bench.Row) string {
	line := fmt.Sprintf("%-54s %8.2f %s", row.Name, row.Value, row.Unit)
	if row.Baseline != "" {
		line += fmt.Sprintf("   %.2fx the speed of %s", row.Ratio, row.Baseline)
	}
	return line
}
