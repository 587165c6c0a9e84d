// Command rlrhpp simulates warehouses, trains priority policies and compares solvers.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
)

// commands is the table of sub-commands, each in the file of its name. The help lists them in this order.
var commands = []func() *cobra.Command{
	runCommand,
	viewCommand,
	evalCommand,
	guideCommand,
	trainCommand,
	policyCommand,
	mapCommand,
	solveCommand,
	heatmapCommand,
	validateCommand,
	exportCommand,
	serveCommand,
	benchCommand,
	versionCommand,
	workerCommand,
}

func init() { cobra.EnableCommandSorting = false }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	os.Exit(execute(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// execute runs a command line and returns its exit code: 2 for bad input, 1 for any other failure.
func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	parsed := false
	var allowance string
	root := &cobra.Command{
		Use:           "rlrhpp",
		Short:         "Lifelong multi-agent path finding with learned priorities",
		Example:       firstCommands,
		Version:       version,
		SilenceErrors: true,
		SilenceUsage:  true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error {
			if err := cmd.ValidateRequiredFlags(); err != nil {
				return err
			}
			parsed = true
			return allowMemory(allowance)
		},
	}
	root.PersistentFlags().StringVar(&allowance, "memory", "", memoryHelp)
	for _, command := range commands {
		root.AddCommand(command())
	}
	groupFlagsInHelp(root)
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)

	err := root.ExecuteContext(ctx)
	if err == nil {
		return 0
	}
	message := strings.Join(strings.Fields(err.Error()), " ")
	if errors.Is(err, context.Canceled) {
		message = "interrupted"
	}
	fmt.Fprintln(stderr, "rlrhpp:", message)
	if !parsed || bad.IsInput(err) {
		return 2
	}
	return 1
}
