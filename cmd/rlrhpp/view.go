package main

import (
	"cmp"
	"context"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/eval/replay"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
)

// shownGuides name the guides that a page shows.
type shownGuides struct {
	Guide  []string `yaml:"guide" help:"on a page, show the lanes and load of a guide: lanes, flow, learned or a file; one for both traces, or one for each"`
	Policy string   `yaml:"policy" help:"for the guide learned: a checkpoint that carries a guide model (default: the shipped model)"`
}

type viewFlags struct {
	options replay.Options
	guides  shownGuides
	problem string
	out     string
}

func viewCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "view TRACE [TRACE] -o FILE.html|FILE.gif",
		Short: "Replay a trace, or two side by side, as a page or a GIF",
		Example: `  rlrhpp view run.json -o run.html
  rlrhpp view rhpp.json rl.json -o both.html
  rlrhpp view plan.json --problem RANDOM-02.json
  rlrhpp view guided.json --guide flow -o guided.html
  rlrhpp view run.json --from 100 --to 160 --color stall -o jam.gif`,
		Args: cobra.RangeArgs(1, 2),
	}
	f := new(viewFlags)
	config.Bind(cmd.Flags(), &f.options)
	config.Bind(cmd.Flags(), &f.guides)
	cmd.Flags().StringVar(&f.problem, "problem", "", problemHelp)
	cmd.Flags().StringVarP(&f.out, "out", "o", "",
		"the file to write: a GIF if it ends in .gif, or else a page (default: the first trace's name, and .html)")
	cmd.RunE = f.run
	return cmd
}

func (f *viewFlags) run(cmd *cobra.Command, traces []string) error {
	path := cmp.Or(f.out, strings.TrimSuffix(traces[0], filepath.Ext(traces[0]))+".html")
	inputs := slices.Concat(traces, f.guides.Guide, []string{f.guides.Policy, f.problem})
	if err := checkOutput(path, inputs...); err != nil {
		return err
	}
	write := replay.WriteHTML
	if strings.EqualFold(filepath.Ext(path), ".gif") {
		write = replay.WriteGIF
	}
	runs, err := readReplays(traces, f.problem)
	if err != nil {
		return err
	}
	if err := f.guides.addTo(cmd.Context(), runs); err != nil {
		return err
	}
	return writeAndTell(cmd, path, func(w io.Writer) error { return write(w, f.options, runs...) })
}

// addTo gives each run its guide, if any is named.
func (s shownGuides) addTo(ctx context.Context, runs []replay.Run) error {
	switch {
	case len(s.Guide) > len(runs):
		return bad.Input("there are more guides (%d) than traces (%d)", len(s.Guide), len(runs))
	case s.Policy != "" && !slices.Contains(s.Guide, guide.MethodLearned):
		return bad.Input("--policy is for --guide learned")
	case len(s.Guide) == 0:
		return nil
	}
	for i := range runs {
		spec := eval.DefaultSpec()
		spec.Guide = s.Guide[i%len(s.Guide)]
		spec.Policy = s.Policy
		file, err := guideOfTrace(ctx, runs[i], spec)
		if err != nil {
			return err
		}
		runs[i].Guide = file
	}
	return nil
}

// guideOfTrace returns the guide that a spec names for the map and fleet of a run, with its load; nil for none.
func guideOfTrace(ctx context.Context, run replay.Run, spec eval.Spec) (*guide.File, error) {
	grid, err := run.Trace.Grid()
	if err != nil {
		return nil, err
	}
	warehouse, err := layout.ForGrid("of "+run.Name, grid)
	if err != nil {
		return nil, err
	}
	spec.Agents = len(run.Trace.Paths)
	spec.Turning = run.Trace.Facings != nil
	request, err := spec.GuideRequest()
	if err != nil {
		return nil, err
	}
	file, err := load.GuideFile(ctx, warehouse, request)
	if file == nil || err != nil {
		return nil, err
	}
	return file, addLoad(ctx, file, warehouse, request)
}

// readReplays reads traces, or plans for a problem, and names each by its file and its title.
func readReplays(paths []string, problem string) ([]replay.Run, error) {
	if err := checkTraceMemory(paths...); err != nil {
		return nil, err
	}
	var runs []replay.Run
	for _, path := range paths {
		trace, err := readLegalTrace(path, problem)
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
