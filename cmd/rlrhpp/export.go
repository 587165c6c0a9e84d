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
	"league":          {format.WriteLeague, "python script/run.py --map %s --plan %s"},
	"planviz":         {format.WritePlanViz, "python script/run.py --map %s --plan %s"},
	"mapf-visualizer": {format.WriteVisualizer, "mapf-visualizer %s %s"},
}

type exportFlags struct{ to, out, mapOut string }

func exportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "export TRACE --to league|planviz|mapf-visualizer -o FILE",
		Short:   "Convert a trace for the League of Robot Runners, PlanViz or mapf-visualizer",
		Example: "  rlrhpp export run.json --to planviz -o plan.json",
		Args:    cobra.ExactArgs(1),
	}
	f := new(exportFlags)
	cmd.Flags().StringVar(&f.to, "to", "", "league, planviz or mapf-visualizer")
	cmd.Flags().StringVarP(&f.out, "out", "o", "", "the file to write (default: standard output)")
	cmd.Flags().StringVar(&f.mapOut, "map-out", "",
		"where to write the map that the visualisers need (default: the name of --out, and .map)")
	_ = cmd.MarkFlagRequired("to")
	cmd.RunE = f.run
	return cmd
}

func (f *exportFlags) run(cmd *cobra.Command, args []string) error {
	tracePath := args[0]
	if err := f.validate(tracePath); err != nil {
		return err
	}
	trace, err := readLegalTrace(tracePath, "")
	if err != nil {
		return err
	}
	visualiser := visualisers[f.to]
	if err := writeOutput(cmd, f.out, func(w io.Writer) error { return visualiser.write(w, trace) }); err != nil {
		return err
	}

	mapPath := f.mapPath()
	if mapPath == "" {
		return nil
	}
	grid, err := trace.Grid()
	if err != nil {
		return err
	}
	if err := writeOutput(cmd, mapPath, func(w io.Writer) error { return format.WriteMovingAI(w, grid) }); err != nil {
		return err
	}
	if !isStdout(f.out) {
		fmt.Fprintf(cmd.ErrOrStderr(), "Show it with: "+visualiser.usage+"\n", mapPath, f.out)
	}
	return nil
}

func (f *exportFlags) validate(tracePath string) error {
	if f.mapOut != "" && filepath.Clean(f.mapOut) == filepath.Clean(cmp.Or(f.out, "-")) {
		return bad.Input("--out and --map-out are both %s", f.mapOut)
	}
	return cmp.Or(bad.Key("format", f.to, visualisers), checkOutput(f.out, tracePath), checkOutput(f.mapOut, tracePath))
}

// mapPath returns where the map goes, or "" for nowhere. By default it goes beside a plan that is an ordinary file.
func (f *exportFlags) mapPath() string {
	if f.mapOut != "" {
		return f.mapOut
	}
	if info, err := os.Lstat(f.out); err == nil && info.Mode().IsRegular() {
		return f.out + ".map"
	}
	return ""
}
