package rhpp

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/occupancy"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp/internal/closure"
)

// fuser makes one plan of the best parts of two.
//
// An order settles many encounters that have nothing to do with each other, and no order
// settles them all well. So under a guide the planner does not throw the dearer plans away: each
// robot takes its path from one plan or the other, in the way that costs least without a conflict.
// This takes no search. It is not done without a guide, where the planner is the paper's.
type fuser struct {
	differing []int32         // the robots whose paths differ
	kept      occupancy.Index // their paths in the plan that is kept
	choice    closure.Problem
}

// prohibitive is the cost of a failure in a fusion. Like beats, it never trades a path for a saving.
const prohibitive = 1e6

// fuse improves kept with the paths of other, which is left in disorder.
func (f *fuser) fuse(p *mapf.Problem, kept, other *candidate, beta float64) {
	f.differing = f.differing[:0]
	f.kept.Reset(p.Grid.Size(), p.Window)
	f.kept.Slack = int32(p.Slack)
	for i := range int32(len(p.Routes)) {
		if kept.failed[i] != other.failed[i] || !slices.Equal(kept.paths[i], other.paths[i]) {
			f.differing = append(f.differing, i)
			f.kept.Add(i, kept.reserved(i), false)
		}
	}

	// If a robot changes over, so must all those whose kept paths are in the way of its other one.
	f.choice.Reset(len(p.Routes))
	for _, i := range f.differing {
		f.choice.SetGain(i, kept.robotCost(int(i), prohibitive)-other.robotCost(int(i), prohibitive))
		latest := i // a conflict often lasts for several steps
		for blocker := range f.kept.Conflicts(other.reserved(i), false) {
			if blocker != i && blocker != latest {
				f.choice.Need(i, blocker)
				latest = blocker
			}
		}
	}

	kept.failures = 0
	for i, changes := range f.choice.Solve() {
		if changes {
			kept.paths[i], other.paths[i] = other.paths[i], kept.paths[i]
			kept.costs[i] = other.costs[i]
			kept.failed[i] = other.failed[i]
		}
		if kept.failed[i] {
			kept.failures++
		}
	}
	kept.sumCosts(beta)
}
