package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/eval/replay"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/memory"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// guideSettings say how a guide is made.
type guideSettings struct {
	Agents  int    `yaml:"agents" help:"the number of robots, unless the files name it"`
	Turning bool   `yaml:"turning" help:"make it for robots that have to turn"`
	Method  string `yaml:"method" help:"lanes, flow or learned (default: flow, or learned with --policy)"`
	History string `yaml:"history" help:"a trace or a task list whose journeys the guide is made for (default: the map's task rule)"`
	Policy  string `yaml:"policy" help:"for learned: a checkpoint that carries a guide model (default: the shipped model)"`
	Threads int    `yaml:"threads" help:"the threads to use (default: one for each core)"`
}

type guideFlags struct {
	source       load.Source
	settings     guideSettings
	out, picture string

	settingFlags *config.Flags
}

func guideCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "guide -o FILE",
		Short: "Make a guide, which tells robots where to drive, and draw it",
		Example: `  rlrhpp guide --map amazon --agents 120 -o guide.json --picture guide.svg
  rlrhpp guide --map mine.map --agents 40 --history yesterday.json -o guide.json
  rlrhpp run --map mine.map --agents 40 --guide guide.json`,
		Args: noArgs,
	}
	f := &guideFlags{source: load.Source{Map: load.DefaultMap}}
	f.settings.Agents = eval.DefaultSpec().Agents
	config.Bind(cmd.Flags(), &f.source)
	f.settingFlags = config.Bind(cmd.Flags(), &f.settings)
	cmd.Flags().StringVarP(&f.out, "out", "o", "", "write the guide to this JSON file, which --guide can read")
	cmd.Flags().StringVar(&f.picture, "picture", "", "draw the lanes and their load in this .svg file")
	cmd.PreRunE = exclusive("map", "problem")
	cmd.RunE = f.run
	return cmd
}

func (f *guideFlags) run(cmd *cobra.Command, _ []string) error {
	if err := f.checkOutputs(); err != nil {
		return err
	}
	memory.Foresee(guideWork(f.settings.Threads))
	warehouse, err := load.Warehouse(f.source)
	if err != nil {
		return err
	}
	if !f.settingFlags.Given("agents") {
		f.settings.Agents = load.Agents(warehouse, f.settings.Agents)
	}
	request, err := f.settings.request(warehouse)
	if err != nil {
		return err
	}
	if err := checkGuideMemory(warehouse, request.Threads); err != nil {
		return err
	}
	request.Reading = f.source.Reading
	stopWait := showWait(cmd, "Making the guide")
	file, err := load.GuideFile(cmd.Context(), warehouse, request)
	stopWait()
	if err != nil {
		return err
	}
	printNote(cmd, load.Summary(warehouse, request.Robots))
	printNote(cmd, load.UnusedWeights(warehouse))
	printNote(cmd, f.unusedTasks())
	if f.settings.Policy != "" && request.Model == guide.ShippedFor(request.Turning) {
		printNote(cmd, "The policy carries no guide model, so the shipped one is used.")
	}
	if f.out != "" {
		if err := writeAndTell(cmd, f.out, file.Write); err != nil {
			return err
		}
	}
	if f.picture == "" {
		return nil
	}
	if err := addLoad(cmd.Context(), file, warehouse, request); err != nil {
		return err
	}
	title := fmt.Sprintf("Guide %s on %s, %d robots", request.Name, filepath.Base(warehouse.Name), request.Robots)
	return writeAndTell(cmd, f.picture, func(w io.Writer) error { return replay.WriteGuideSVG(w, title, file) })
}

func (f *guideFlags) checkOutputs() error {
	switch {
	case f.out == "" && f.picture == "":
		return bad.Input("give -o FILE for the guide, or --picture FILE.svg for its picture")
	case f.picture != "" && !strings.EqualFold(filepath.Ext(f.picture), ".svg"):
		return bad.Input("the name of the picture must end in .svg: %s", f.picture)
	case filepath.Clean(f.out) == filepath.Clean(f.picture):
		return bad.Input("the guide and its picture cannot both be %s", f.out)
	}
	source := f.source
	inputs := []string{
		source.Map, source.Problem, source.Scen, source.Starts, source.Tasks, f.settings.History, f.settings.Policy,
	}
	return cmp.Or(checkOutput(f.out, inputs...), checkOutput(f.picture, inputs...))
}

// unusedTasks returns the note for a user who expects the guide to follow the tasks of a file, or "".
func (f *guideFlags) unusedTasks() string {
	if f.settings.History != "" || f.source.Tasks == "" {
		return ""
	}
	return "A guide does not read ahead in --tasks, and goes by the map's roles: " +
		"to make it for a task list, name that with --history."
}

func (s guideSettings) request(w *layout.Warehouse) (load.GuideRequest, error) {
	usual := guide.MethodFlow
	if s.Policy != "" {
		usual = guide.MethodLearned
	}
	spec := eval.DefaultSpec()
	spec.Guide = cmp.Or(s.Method, usual)
	spec.Agents = s.Agents
	spec.Turning = s.Turning
	spec.Policy = s.Policy
	spec.Threads = s.Threads
	err := cmp.Or(
		bad.Choice("method", spec.Guide, guide.Methods()...),
		limit.Range("agents", s.Agents, 1, min(w.Grid.FreeCount(), limit.Robots)),
		limit.Range("threads", s.Threads, 0, limit.Threads),
	)
	switch {
	case err != nil:
		return load.GuideRequest{}, err
	case s.Policy != "" && spec.Guide != guide.MethodLearned:
		return load.GuideRequest{}, bad.Input("--policy is for the method learned, not %s", spec.Guide)
	case s.Agents > mapf.GuideCapacity(w.Grid):
		return load.GuideRequest{}, bad.Input("on %s the tables of a guide have room for %d robots, not %d",
			w.Name, mapf.GuideCapacity(w.Grid), s.Agents)
	}
	request, err := spec.GuideRequest()
	request.History = s.History
	return request, err
}

// addLoad gives a guide that has no flows those of a fleet that follows it, so that there is a load to draw.
func addLoad(ctx context.Context, file *guide.File, w *layout.Warehouse, request load.GuideRequest) error {
	if file.Flows != nil {
		return nil
	}
	demand, err := request.Demand(w)
	if err != nil {
		return err
	}
	file.Flows, err = guide.Follow(ctx, file.Costs, demand, request.Threads)
	return err
}
