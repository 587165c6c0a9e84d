package eval

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// SolverInfo is one row of the table of lifelong solvers.
type SolverInfo struct {
	Name    string
	Summary string // one line, for help text

	ReadsPolicy     bool // it runs the network that Spec.Policy names
	TakesGuide      bool // it looks for paths that are cheap under a guide
	Turns           bool // it plans for robots that have to turn
	KeepsSlack      bool // its plans are robust, as Problem.Slack asks
	NeedsWellFormed bool // it refuses a map on which resting robots could block the others

	// A row has one of these three. An orderer is put on the RH-PP backbone, and choose names another row.
	orderer func(w *layout.Warehouse, policy string) (rhpp.Orderer, error)
	solver  func(*layout.Warehouse, Spec) (mapf.Solver, error)
	choose  func(*layout.Warehouse, Spec) Spec
}

// solvers registers the lifelong solvers. Help text, validation, sweeps, the
// bridge and the conformance suite know a solver only by its row.
var solvers = []SolverInfo{
	{
		Name: "auto", Summary: "the best solver, guide and settings for the map, fleet and limit",
		choose: chooseAuto, TakesGuide: true, Turns: true, KeepsSlack: true, ReadsPolicy: true,
	},

	onBackbone(SolverInfo{Name: "rl", Summary: "orders from a learned policy", orderer: learned, ReadsPolicy: true}),
	onBackbone(SolverInfo{Name: "rhpp", Summary: "random orders", orderer: rule(rhpp.Random)}),
	onBackbone(SolverInfo{Name: "dq", Summary: "the longest route first", orderer: rule(rhpp.LongestFirst)}),
	onBackbone(SolverInfo{
		Name: "shortest-first", Summary: "the shortest route first", orderer: rule(rhpp.ShortestFirst),
	}),

	{
		Name: "pbs", Summary: "RHCR with Priority-Based Search",
		solver: newPBS, TakesGuide: true, Turns: true, KeepsSlack: true,
	},
	{Name: "cbs", Summary: "RHCR with Conflict-Based Search", solver: newCBS},
	{Name: "ecbs", Summary: "RHCR with Enhanced CBS", solver: newECBS},
	{
		Name: "whca", Summary: "RHCR with Cooperative A*",
		solver: newWHCA, TakesGuide: true, Turns: true, KeepsSlack: true,
	},
	{Name: "lra", Summary: "shortest paths, with every conflict left to the repair", solver: newLRA},
	{Name: "pibt", Summary: "Priority Inheritance with Backtracking", solver: newPIBT, TakesGuide: true, Turns: true},
	{
		Name: "wppl", Summary: "windowed PIBT with large neighbourhood search",
		solver: newWPPL, TakesGuide: true, Turns: true,
	},
	{
		Name: "epibt", Summary: "PIBT over several steps, with neighbourhood search; for crowds and huge fleets",
		solver: newEPIBT, TakesGuide: true, Turns: true,
	},
	{Name: "hold-endpoints", Summary: "whole paths to held endpoints", solver: newHoldEndpoints, NeedsWellFormed: true},
	{Name: "dummy-paths", Summary: "whole paths that end at home", solver: newDummyPaths, NeedsWellFormed: true},
}

// onBackbone returns the row of an orderer, which supports all that the backbone does.
func onBackbone(row SolverInfo) SolverInfo {
	row.TakesGuide, row.Turns, row.KeepsSlack = true, true, true
	return row
}

// OnBackbone reports whether the solver is an orderer on the RH-PP backbone.
// Only those solvers read Spec.Orders and Spec.SwitchAt.
func (s SolverInfo) OnBackbone() bool { return s.orderer != nil }

// Chooses reports whether the solver stands for another, which Spec.Resolve names.
func (s SolverInfo) Chooses() bool { return s.choose != nil }

// OnBackbone is [SolverInfo.OnBackbone] for the solver of a name.
func OnBackbone(solver string) bool { return DescribeSolver(solver).OnBackbone() }

// DescribeSolver returns the row of a lifelong solver. An unknown name has the zero row, which supports nothing.
func DescribeSolver(name string) SolverInfo {
	for _, row := range solvers {
		if row.Name == name {
			return row
		}
	}
	return SolverInfo{}
}

// Solvers lists the names of the lifelong solvers, sorted.
func Solvers() []string {
	names := SolversWhere(func(SolverInfo) bool { return true })
	slices.Sort(names)
	return names
}

// SolversWhere lists the names of the lifelong solvers whose rows pass a test, in the order of the table.
func SolversWhere(test func(SolverInfo) bool) []string {
	var names []string
	for _, row := range solvers {
		if test(row) {
			names = append(names, row.Name)
		}
	}
	return names
}

// NewSolver returns the solver that a spec names, ready for one run.
func NewSolver(w *layout.Warehouse, spec Spec) (mapf.Solver, error) {
	if err := spec.Validate(); err != nil {
		return nil, err
	}
	spec = spec.Resolve(w)
	row := DescribeSolver(spec.Solver)
	if !row.OnBackbone() {
		return row.solver(w, spec)
	}
	backbone, err := newBackbone(w, spec)
	if err != nil {
		return nil, err
	}
	if spec.SwitchAt > 0 {
		return newSwitcher(backbone, spec.SwitchAt), nil
	}
	return backbone, nil
}
