package main

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/eval/replay"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
)

func viewCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "view TRACE [TRACE] -o FILE.html|FILE.gif",
		Short: "Replay a trace, or two side by side, as a page or a GIF",
		Example: `  rlrhpp view run.json -o run.html
  rlrhpp view rhpp.json rl.json -o both.html
  rlrhpp view run.json --from 100 --to 160 --color stall -o jam.gif`,
		Args: cobra.RangeArgs(1, 2),
	}
	var options replay.Options
	config.Bind(cmd.Flags(), &options)
	out := cmd.Flags().StringP("out", "o", "",
		"the file to write: a GIF if it ends in .gif, or else a page (default: the first trace's name, and .html)")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		path := cmp.Or(*out, strings.TrimSuffix(args[0], filepath.Ext(args[0]))+".html")
		if err := checkOutput(path, args...); err != nil {
			return err
		}
		runs, err := readReplays(args)
		if err != nil {
			return err
		}
		write := replay.WriteHTML
		if strings.EqualFold(filepath.Ext(path), ".gif") {
			write = replay.WriteGIF
		}
		if err := writeOutput(cmd, path, func(w io.Writer) error { return write(w, options, runs...) }); err != nil {
			return err
		}
		if !isStdout(path) {
			fmt.Fprintln(cmd.ErrOrStderr(), "Wrote", path)
		}
		return nil
	}
	return cmd
}

// readReplays reads traces, and names each by its file and its title.
func readReplays(paths []string) ([]replay.Run, error) {
	var runs []replay.Run
	for _, path := range paths {
		trace, err := readLegalTrace(path)
		if err != nil {
			return nil, err
		}
		name := filepath.Base(path)
		if trace.Title != "" {
			name += ": " + trace.Title
		}
		runs = append(runs, replay.Run{Name: name, Trace: trace})
	}
	return runs, nil
}
