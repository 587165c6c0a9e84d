package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rlrhpp/rlrhpp/configs"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/eval/sweep"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/rhpp"
	"github.com/rlrhpp/rlrhpp/train"
)

// unused holds the settings that would have no effect, each with the reason, by the names of their flags.
type unused map[string]string

// when gives some flags a reason if a condition holds. A flag keeps its first reason.
func (u unused) when(holds bool, reason string, flags ...string) {
	for _, flag := range flags {
		if holds && u[flag] == "" {
			u[flag] = reason
		}
	}
}

// unless is when for flags that only some solvers read.
func (u unused) unless(chosen, readers []string, flags ...string) {
	read := slices.ContainsFunc(chosen, func(solver string) bool { return slices.Contains(readers, solver) })
	u.when(!read, "it is only for "+strings.Join(readers, ", "), flags...)
}

// warnings returns a line for each unused setting that is on the command line, or was set in a file.
func (u unused) warnings(cmd *cobra.Command, fromFile ...string) string {
	var lines []string
	for flag, reason := range u {
		if cmd.Flags().Changed(flag) || slices.Contains(fromFile, flag) {
			lines = append(lines, fmt.Sprintf("Warning: --%s has no effect: %s.", flag, reason))
		}
	}
	slices.Sort(lines)
	return strings.Join(lines, "\n")
}

// setInFile returns the flags of the settings that a user's config has changed from the usual ones.
// A preset in the folder is not the user's, and gets no warnings.
func setInFile(name, folder string, loaded, usual any) []string {
	if name == "" || slices.Contains(config.Presets(configs.Files, folder), name) {
		return nil
	}
	return config.Changed(loaded, usual)
}

// addSource adds the flags that say how to read files which a source does not have.
func (u unused) addSource(s load.Source, maps ...string) unused {
	hasFile := slices.ContainsFunc(maps, func(name string) bool { return name != "" && !layout.Known(name) })
	u.when(!hasFile, "it is for a file given to --map", "cell-size", "map-format")
	u.when(s.Starts == "" && s.Tasks == "", "it is for --starts and --tasks", "coordinates")
	u.when(s.Tasks == "", "it is for --tasks", "empty-rows")
	return u
}

func isGuide(name string) bool { return name != "" && name != guide.None }

func (u unused) addBackbone(o rhpp.Options, guideName string) {
	u.when(isGuide(guideName), "under a guide there is one search, which weighs costs", "search")
	u.when(o.Repair == rhpp.RepairWait, "repair wait never untangles", "untangle")
}

func unusedInRun(asked eval.Spec, w *layout.Warehouse) unused {
	u := unused{}
	s := asked.Resolve(w)
	solver := []string{s.Solver}
	backbone := eval.SolversWhere(eval.SolverInfo.OnBackbone)
	onPIBT := []string{"pibt", "wppl"}
	u.unless(solver, backbone, "orders", "switch-at", "promote", "beta", "search")
	u.unless(solver, slices.Concat(backbone, onPIBT), "untangle")
	u.unless(solver, onPIBT, "priority", "swap")
	u.unless(solver, []string{"wppl"}, "anneal")
	u.unless(solver, []string{"pbs", "cbs", "ecbs", "whca"}, "potential")
	u.unless(solver, []string{"ecbs"}, "suboptimality")
	u.when(s.Solver == "rhpp", "the orders of rhpp are random both before and after", "switch-at")
	u.when(s.Solver == "pibt", "pibt does not search", "work-limit")
	u.when(s.Solver == "pibt" && s.TaskPool == 0, "pibt does not search", "time-limit")
	u.when(eval.DescribeSolver(s.Solver).NeedsWellFormed, s.Solver+" plans whole paths, which need no repair", "repair")
	u.when(s.Solver == "lra", "lra does not search", "work-limit")
	windowless := s.Solver == "pibt" || s.Solver == "epibt" || eval.DescribeSolver(s.Solver).NeedsWellFormed
	shortPeriod := s.Period <= int(eval.DefaultSpec().Window) // a longer one is refused without a window to match
	u.when(windowless && shortPeriod, s.Solver+" does not plan in a window", "window")
	u.when(s.Turning, "robots that turn have one search", "search")
	u.when(!isGuide(s.Guide), "there is no guide", "guide-strength", "prepare")
	u.when(s.Delay == 0, "there is no --delay", "delay-steps")
	u.when(s.TaskPool == 0, "there is no --task-pool", "scheduler")
	u.when(s.TaskPool > 0, "a robot knows the errands of its task from the pool", "reveal")
	u.addBackbone(s.Options, s.Guide)
	return u
}

// unusedInSweep returns what none of the runs uses.
func unusedInSweep(c sweep.Config, runs []eval.Run) unused {
	common := unused{}
	for i, run := range runs {
		u := unusedInRun(run.Spec, run.Warehouse)
		u.when(run.Spec.TimeLimit == 0, "without --time-limit each run has one thread", "run-threads")
		if i == 0 {
			common = u
		}
		for flag := range common {
			if u[flag] == "" {
				delete(common, flag)
			}
		}
	}
	var source load.Source
	var maps []string
	for _, g := range c.Groups {
		source.Starts = cmp.Or(source.Starts, g.Starts)
		source.Tasks = cmp.Or(source.Tasks, g.Tasks)
		maps = append(maps, g.Map...)
	}
	return common.addSource(source, maps...)
}

func unusedInOneShot(s eval.OneShot, w *layout.Warehouse) unused {
	u := unused{}
	windowed := slices.DeleteFunc(eval.OneShotSolvers(), func(name string) bool {
		return name != "whca" && !strings.HasPrefix(name, "co-")
	})
	u.unless(s.Solver, []string{"ecbs"}, "suboptimality")
	u.unless(s.Solver, []string{"whca"}, "period")
	u.unless(s.Solver, windowed, "window")
	u.unless(s.Solver, append(windowed, "lra"), "cycles")
	u.when(w != nil, "it is for random grids, and --map is given", "size", "obstacles")
	u.when(w != nil && w.FixedStarts, "it is for generated starts and goals, and the files have their own", "radius")
	return u.addSource(load.Source{}, s.Map)
}

func unusedInTraining(c train.Config) unused {
	u := unused{}
	u.when(c.Iterations == 0, "with --iterations 0 no policy is trained",
		"envs", "rollout", "orders", "reuse", "batch", "shards", "advantage", "ratio", "clip", "entropy",
		"learning-rate", "decay", "max-grad-norm", "cell-rate", "circle-radius", "circle-steps",
		"reward", "kappa", "sigma", "gamma", "lambda", "scale-rewards")
	advantage := "advantage " + c.Advantage
	u.when(c.Advantage == "local" || c.Advantage == "group",
		advantage+" learns from the costs of orders, and only logs the reward; use --advantage critic or branch",
		"reward", "kappa", "sigma")
	u.when(c.Reward != "paper", "it is a weight in reward paper", "kappa", "sigma")
	u.when(c.Advantage != "critic", advantage+" compares orders within one planning step; use --advantage critic",
		"gamma", "lambda", "scale-rewards")
	u.when(c.Advantage != "local", "it is for advantage local", "circle-radius", "circle-steps")
	u.when(c.Input != policy.Cells, "it is for input cells", "cell-rate")
	u.when(!c.Spatial, "it limits spatial attention, which is off", "neighbours")
	u.when(c.GuideIterations == 0, "without --guide-iterations no guide model is trained",
		"guide-pairs", "guide-steps", "guide-noise", "guide-learning-rate")
	u.addBackbone(c.Options, c.Guide)
	maps := []string{c.Map}
	for _, fleet := range c.Mix {
		maps = append(maps, fleet.Map)
	}
	return u.addSource(c.Source, maps...)
}
