package rhcr

import (
	"github.com/rlrhpp/rlrhpp/baseline/internal/cbs"
	"github.com/rlrhpp/rlrhpp/baseline/internal/pbs"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// Options configure the frame that the solvers share.
type Options struct {
	// Limit bounds one planning step, the growth of its window included. Without
	// one, a step may take 100 single-robot searches for each robot, or 5,000 if that is more.
	Limit mapf.Limit
	// Potential is p of section 4.4: the window grows until this many robots, or
	// all that have a task, get nearer to their goals in it. At 0 it never grows.
	Potential int
	// Repair names the rhpp repair that makes an unsolved plan safe.
	Repair string
}

// DefaultOptions returns the paper's potential threshold, and the repair of the RH-PP backbone.
func DefaultOptions() Options { return Options{Potential: 1, Repair: rhpp.RepairPIBT} }

// PBS returns RHCR with Priority-Based Search.
func PBS(o Options) (mapf.Solver, error) { return newFrame(new(pbs.Search), o) }

// CBS returns RHCR with Conflict-Based Search, which solves each window at the least sum of costs.
func CBS(o Options) (mapf.Solver, error) { return ECBS(o, 1) }

// ECBS returns RHCR with Enhanced CBS, whose sum of costs in each window is at most suboptimality times the least.
func ECBS(o Options, suboptimality float64) (mapf.Solver, error) {
	if err := limit.Range("suboptimality", suboptimality, 1, 100); err != nil {
		return nil, err
	}
	return newFrame(&cbs.Searcher{Suboptimality: suboptimality}, o)
}

// WHCA returns RHCR with Cooperative A*, which starts again in a new random order until every robot has a path.
func WHCA(o Options) (mapf.Solver, error) { return newFrame(new(restarts), o) }

// LRA returns Local Repair A*: each robot takes a shortest path, and every conflict is left to the repair.
func LRA(o Options) (mapf.Solver, error) { return newFrame(new(shortest), o) }
