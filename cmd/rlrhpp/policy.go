package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/checkpoints"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/policy"
)

func policyCommand() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use:   "policy [NAME|FILE]",
		Short: "List the shipped policies, describe a policy, or write its actor to a file",
		Long: "Check a shipped policy or a checkpoint, and print the settings of its network.\n" +
			"With no argument, list the shipped policies.",
		Example: `  rlrhpp policy amazon
  rlrhpp policy runs/quick/last.ckpt -o small.ckpt`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 && out != "" {
				return bad.Input("--out needs a policy to write: give its name or its file")
			}
			if len(args) == 0 {
				_, err := fmt.Fprintln(cmd.OutOrStdout(), strings.Join(checkpoints.Names(), "\n"))
				return err
			}
			checkpoint, err := checkpoints.Open(args[0])
			if err != nil {
				return err
			}
			if out == "" {
				return describePolicy(cmd.OutOrStdout(), checkpoint)
			}
			if err := checkOutput(out, args[0]); err != nil {
				return err
			}
			return writeActor(cmd, out, checkpoint)
		},
	}
	cmd.Flags().StringVarP(&out, "out", "o", "",
		"write the actor and its guide model alone to this file; - for standard output")
	return cmd
}

// describePolicy writes, as YAML, the keys of a training config that a checkpoint's actor was made with.
func describePolicy(w io.Writer, c *policy.Checkpoint) error {
	text, err := config.Encode(struct {
		policy.Architecture `yaml:",inline"`
		Guide               string `yaml:"guide,omitempty"`
	}{c.Actor.Architecture(), c.Guide})
	if err != nil {
		return err
	}
	_, err = w.Write(text)
	return err
}

func writeActor(cmd *cobra.Command, path string, c *policy.Checkpoint) error {
	data, err := c.ActorOnly().Encode()
	if err != nil {
		return err
	}
	return writeAndTell(cmd, path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
