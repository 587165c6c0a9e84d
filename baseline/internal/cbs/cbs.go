// Package cbs is Conflict-Based Search (Sharon et al., 2015) and its
// bounded-suboptimal form ECBS (Barer et al., 2014), for windowed problems with
// goal sequences and for one-shot problems alike.
//
// It splits on cardinal conflicts first, bypasses where it can, resolves target,
// corridor and rectangle conflicts in one split each, and bounds a node by the
// weighted dependency graph of its robots. None of these changes what is guaranteed.
package cbs

import (
	"cmp"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// defaultMemory is the default of Searcher.Memory.
const defaultMemory = 512 << 20

// Searcher is CBS or ECBS. The zero value is CBS. It reuses its memory, so one
// goroutine uses it at a time.
type Searcher struct {
	// Suboptimality, if above 1, makes the search ECBS: the sum of costs is at most this many times the least.
	Suboptimality float64
	// Memory bounds the bytes that the constraint tree holds. Zero means 512 MiB.
	Memory int

	finder     finder
	main, pair tree
	weights    map[[2]*rules]int // of the dependency graph's edges
	bytes      int
}

// Search returns a path for each robot, and whether they are free of conflicts
// within the window. If the meter or the memory runs out first, or there is no
// solution, they are the paths with the fewest conflicts that it met. A path
// ends at its last goal or with the window.
func (s *Searcher) Search(p *mapf.Problem, meter *mapf.Meter) (paths []mapf.Path, solved bool) {
	if root := s.begin(p, meter); root != nil {
		var best *node
		best, solved = s.main.search(root, mapf.Unbounded)
		s.main.visit(best)
	}
	paths = make([]mapf.Path, len(p.Routes))
	for robot, plan := range s.main.plans {
		if plan != nil {
			paths[robot] = plan.path
		} else {
			paths[robot] = p.Routes[robot].Extend(nil, p.Window)
		}
	}
	s.main.empty()
	s.weights = nil
	return paths, solved
}

// begin returns the root of the constraint tree, or nil.
func (s *Searcher) begin(p *mapf.Problem, meter *mapf.Meter) *node {
	s.finder.reset(p, meter)
	s.main.reset(s, max(1, s.Suboptimality))
	s.pair.reset(s, 1)
	s.weights = map[[2]*rules]int{}
	s.bytes = 0

	plans := make([]*plan, len(p.Routes))
	for robot := range plans {
		plans[robot] = &plan{robot: int32(robot), rules: &rules{latest: mapf.Unbounded}}
	}
	return s.main.newRoot(plans)
}

// OutOfMemory reports whether the last search stopped at its memory bound.
func (s *Searcher) OutOfMemory() bool {
	return s.bytes > cmp.Or(s.Memory, defaultMemory) || s.finder.overflowed
}

func (s *Searcher) stopped() bool { return s.OutOfMemory() || s.finder.meter.Spent() }
