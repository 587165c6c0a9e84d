package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/format"
)

// visualisers gives each program's writer, and its command line for a map and a plan.
var visualisers = map[string]struct {
	write func(io.Writer, *mapf.Trace) error
	usage string
}{
	"planviz":         {format.WritePlanViz, "python script/run.py --map %s --plan %s"},
	"mapf-visualizer": {format.WriteVisualizer, "mapf-visualizer %s %s"},
}

func exportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "export TRACE --to planviz|mapf-visualizer -o FILE",
		Short:   "Convert a trace for PlanViz or mapf-visualizer",
		Example: "  rlrhpp export run.json --to planviz -o plan.json",
		Args:    cobra.ExactArgs(1),
	}
	to := cmd.Flags().String("to", "", "planviz or mapf-visualizer")
	out := cmd.Flags().StringP("out", "o", "", "the file to write (default: standard output)")
	mapOut := cmd.Flags().String("map-out", "", "where to write the map that both programs need (default: the name of --out, and .map)")
	_ = cmd.MarkFlagRequired("to")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *mapOut != "" && filepath.Clean(*mapOut) == filepath.Clean(cmp.Or(*out, "-")) {
			return bad.Input("--out and --map-out are both %s", *mapOut)
		}
		if err := cmp.Or(bad.Key("format", *to, visualisers), checkOutput(*out, args[0]), checkOutput(*mapOut, args[0])); err != nil {
			return err
		}
		trace, err := readLegalTrace(args[0])
		if err != nil {
			return err
		}
		if err := writeOutput(cmd, *out, func(w io.Writer) error { return visualisers[*to].write(w, trace) }); err != nil {
			return err
		}
		if info, err := os.Lstat(*out); *mapOut == "" && err == nil && info.Mode().IsRegular() {
			*mapOut = *out + ".map"
		}
		if *mapOut == "" {
			return nil
		}
		grid, err := trace.Grid()
		if err == nil {
			err = writeOutput(cmd, *mapOut, func(w io.Writer) error { return format.WriteMovingAI(w, grid) })
		}
		if err == nil && !isStdout(*out) {
			fmt.Fprintf(cmd.ErrOrStderr(), "Show it with: "+visualisers[*to].usage+"\n", *mapOut, *out)
		}
		return err
	}
	return cmd
}
