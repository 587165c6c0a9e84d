package main

import (
	"os"
	"runtime/debug"
	"slices"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/eval/sweep"
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/internal/input/memory"
)

// This file estimates the memory of the commands. Its factors are fitted to the peak resident memory of small runs.

const memoryHelp = "refuse work that is estimated to need more than this `size`, such as 8GB, or unlimited " +
	"(default: what the machine, its cgroup and ulimit leave)"

// allowMemory sets the allowance to the value of --memory, or if that is empty to the system's.
func allowMemory(flag string) error {
	memory.Foresee(nil)
	system := memory.System(os.DirFS("/"))
	if system.Bytes > 0 && os.Getenv("GOMEMLIMIT") == "" {
		// Left to itself, the collector lets garbage grow as large as all that is in use.
		debug.SetMemoryLimit(int64(0.9 * system.Bytes))
	}
	if flag == "" {
		memory.Allow(system)
		return nil
	}
	given, err := memory.Parse(flag)
	memory.Allow(given)
	return err
}

func fleetOf(run eval.Run) memory.Fleet {
	fleet := fleetOn(run.Warehouse.Grid.Rows(), run.Warehouse.Grid.Cols(), run.Spec)
	fleet.Robots = min(fleet.Robots, len(run.Warehouse.Starts)) // more are refused for another reason
	return fleet
}

func fleetOn(rows, cols int, spec eval.Spec) memory.Fleet {
	return memory.Fleet{
		Rows: rows, Cols: cols, Robots: spec.Agents,
		Window: int(spec.Window), Period: spec.Period, Steps: spec.Steps, Reveal: spec.Reveal,
		Guided: isGuide(spec.Guide), Turning: spec.Turning,
	}
}

// foreseenRun is the greater part of a run's estimate, for a map that is not yet loaded.
func foreseenRun(spec eval.Spec) memory.Work {
	return func(rows, cols int) []memory.Part {
		if spec.Validate() != nil {
			return nil // it is refused for that
		}
		fleet := fleetOn(rows, cols, spec)
		return []memory.Part{fleet.Tables(1), fleet.Planning(searchers(spec))}
	}
}

// foreseenSweep is foreseenRun for the group that needs least, since a map may belong to any.
func foreseenSweep(groups []sweep.Group) memory.Work {
	return func(rows, cols int) (least []memory.Part) {
		for i, g := range groups {
			spec := g.Spec
			spec.Threads = 1
			spec.Agents = lastOr(g.Agents, spec.Agents)
			spec.Solver = lastOr(g.Solver, spec.Solver)
			spec.Guide = lastOr(g.Guide, spec.Guide)
			spec.Window = lastOr(g.Window, spec.Window)
			parts := foreseenRun(spec)(rows, cols)
			if i == 0 || memory.Sum(parts) < memory.Sum(least) {
				least = parts
			}
		}
		return least
	}
}

func lastOr[T any](list []T, otherwise T) T {
	if len(list) == 0 {
		return otherwise
	}
	return list[len(list)-1]
}

// checkRunMemory refuses one run that is not valid, or would not fit.
func checkRunMemory(run eval.Run, more ...memory.Part) error {
	if err := run.Spec.Validate(); err != nil {
		return err
	}
	run.Spec = run.Spec.Resolve(run.Warehouse)
	parts := append(episodeMemory(run), memory.Grid(run.Warehouse.Grid.Size()), fleetOf(run).Tables(1))
	return memory.Check(append(parts, more...)...)
}

// episodeMemory is the estimate for what a run does not share with others on its map.
func episodeMemory(run eval.Run) []memory.Part {
	fleet, spec := fleetOf(run), run.Spec
	robots := float64(fleet.Robots)
	solver := eval.DescribeSolver(spec.Solver)
	parts := []memory.Part{fleet.Planning(searchers(spec))}
	if solver.OnBackbone() {
		parts = append(parts, orderMemory(fleet.Robots, spec.Orders, "--orders or --agents"))
	}
	if solver.ReadsPolicy {
		parts = append(parts, memory.Part{Bytes: 40e3 * robots, Use: "the policy's network", Lower: "--agents"})
	}
	if run.Record {
		bytes := 14 * robots * float64(spec.Steps)
		parts = append(parts, memory.Part{Bytes: bytes, Use: "the trace", Lower: "--steps or --agents"})
	}
	return parts
}

func orderMemory(robots, orders int, lower string) memory.Part {
	return memory.Part{Bytes: 16 * float64(robots) * float64(orders), Use: "the orders", Lower: lower}
}

// searchers returns the number of threads on which a solver searches for paths.
func searchers(spec eval.Spec) int {
	threads := parallel.Threads(spec.Threads)
	onBackbone := eval.OnBackbone(spec.Solver)
	switch {
	case spec.Solver == "pibt", spec.Solver == "epibt":
		return 0
	case spec.Solver == "wppl", onBackbone && (spec.TimeLimit > 0 || spec.WorkLimit > 0):
		return threads
	case onBackbone:
		return min(threads, spec.Orders)
	}
	return 1
}

// sweepMemory adds up the estimate of a sweep while its settings are listed.
type sweepMemory struct {
	seeds, cores int
	runs         int
	tables       map[*layout.Warehouse]memory.Part // which stay from run to run
}

func newSweepMemory(c sweep.Config) *sweepMemory {
	m := &sweepMemory{tables: map[*layout.Warehouse]memory.Part{}}
	m.cores = min(parallel.Threads(c.Threads), parallel.Threads(0))
	for _, g := range c.Groups {
		m.seeds = max(m.seeds, g.Seeds)
	}
	return m
}

// add counts the runs of one combination of settings, and refuses them if the sweep would then not fit.
func (m *sweepMemory) add(run eval.Run) error {
	run.Spec = run.Spec.Resolve(run.Warehouse)
	m.runs += m.seeds
	if tables := fleetOf(run).Tables(m.seeds); tables.Bytes > m.tables[run.Warehouse].Bytes {
		m.tables[run.Warehouse] = tables
	}
	parts := []memory.Part{resultMemory("--seeds").Times(m.runs)}
	for w, tables := range m.tables {
		parts = append(parts, memory.Grid(w.Grid.Size()), tables)
	}
	sideBySide := min(m.runs, max(m.cores/max(run.Spec.Threads, 1), 1))
	for _, part := range episodeMemory(run) {
		parts = append(parts, part.Times(sideBySide))
	}
	return memory.Check(parts...)
}

// resultMemory is the estimate for the result of one run.
func resultMemory(lower string) memory.Part {
	return memory.Part{Bytes: 1000, Use: "the results", Lower: lower}
}

// checkOneShotMemory refuses instances that would not fit. It does not count the tree of a search.
func checkOneShotMemory(spec eval.OneShot, w *layout.Warehouse, fleets []int) error {
	rows, cols, grids := spec.Size, spec.Size, oneShotsAtOnce(spec, fleets)
	if w != nil {
		rows, cols, grids = w.Grid.Rows(), w.Grid.Cols(), 1
	}
	parts := oneShotWork(spec, fleets, grids)(rows, cols)
	parts = append(parts, memory.Grid(rows*cols).Times(grids))
	if w == nil {
		for i := range parts {
			parts[i].Lower = "--agents, --threads or --size"
		}
	}
	return memory.Check(append(parts, resultMemory("--instances").Times(spec.Runs()))...)
}

func oneShotsAtOnce(spec eval.OneShot, fleets []int) int {
	return min(parallel.Threads(spec.Threads), parallel.Threads(0), spec.Instances*len(fleets))
}

// oneShotWork is the estimate for solving instances on so many grids at once.
func oneShotWork(spec eval.OneShot, fleets []int, grids int) memory.Work {
	return func(rows, cols int) []memory.Part {
		fleet := memory.Fleet{Rows: rows, Cols: cols, Robots: min(slices.Max(fleets), rows*cols), Window: rows + cols}
		searching := 1
		if slices.Equal(spec.Solver, []string{"lacam"}) {
			searching = 0
		}
		planning := fleet.Planning(searching).Times(oneShotsAtOnce(spec, fleets))
		planning.Lower = "--agents, --threads or the size of --map"
		return []memory.Part{fleet.Tables(1).Times(grids), planning}
	}
}

// guideWork is the estimate for making a guide.
func guideWork(threads int) memory.Work {
	return func(rows, cols int) []memory.Part {
		bytes := float64(rows*cols) * float64(600+20*parallel.Threads(threads))
		return []memory.Part{{Bytes: bytes, Use: "the guide's flows", Lower: "--threads or the size of --map"}}
	}
}

// checkGuideMemory refuses to make a guide that would not fit.
func checkGuideMemory(w *layout.Warehouse, threads int) error {
	parts := guideWork(threads)(w.Grid.Rows(), w.Grid.Cols())
	return memory.Check(append(parts, memory.Grid(w.Grid.Size()))...)
}

// checkTraceMemory refuses to read traces that would not fit. Their reader reports a file that is missing.
func checkTraceMemory(paths ...string) error {
	const perByteOfFile = 7
	traces := memory.Part{Use: "the trace", Lower: "--steps or --agents in the run that writes it"}
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			traces.Bytes += perByteOfFile * float64(info.Size())
		}
	}
	return memory.Check(traces)
}
