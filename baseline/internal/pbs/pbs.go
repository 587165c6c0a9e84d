// Package pbs is Priority-Based Search (Ma et al., 2019), for any window and for
// routes that end or park. It searches depth first, and resolves a conflict by
// ranking one of its two robots above the other.
package pbs

import (
	"cmp"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

const (
	// conflictsPerStep is the number of conflicts that count as one step of cost in the choice between two children.
	conflictsPerStep = 4
	// guidedConflictCost is what a conflict counts as under a guide, where a detour
	// costs more: two steps. From 1.5 to 4 measured alike, and better than less or more.
	guidedConflictCost = 2 * mapf.CostUnit
	// firstPatience is the number of dead ends at which the search first starts again from the root.
	firstPatience = 32
)

// Search is the solver. It reuses its memory, so one goroutine uses it at a time.
// The zero value is ready to use.
type Search struct {
	meter *mapf.Meter
	state
	ranking
	best     []mapf.Path // of the node with the fewest conflicts so far
	fewest   int
	blame    []int // for each robot, the dead ends that its conflicts have led to
	patience int   // the dead ends that are left before a restart
}

// node is a child in the priority tree, stored as its difference from its parent.
type node struct {
	high, low int32
	changes   []change
	feasible  bool
	score     int // the lower is searched first
}

// Search returns a path for each robot, valid until the next call, and whether
// they are free of conflicts. If they are not, they have the fewest that it saw.
func (s *Search) Search(p *mapf.Problem, meter *mapf.Meter) (paths []mapf.Path, solved bool) {
	s.meter = meter
	s.blame = make([]int, len(p.Routes))
	s.state.reset(p)
	s.ranking.reset(len(p.Routes))
	feasible := s.planRoot()
	s.keep()
	// A bad choice near the root can take for ever to undo. The blame outlasts a
	// restart, and the patience doubles, so in the end a whole tree is searched.
	for patience := firstPatience; feasible; patience *= 2 {
		s.patience = patience
		solved = s.descend()
		if solved || s.patience > 0 || meter.Spent() {
			break
		}
	}
	return s.best, solved
}

// planRoot gives each robot a cheap path that meets few others.
func (s *Search) planRoot() (feasible bool) {
	feasible = true
	for i := range int32(len(s.paths)) {
		feasible = s.replan(i, nil, new(node)) && feasible
	}
	return feasible
}

// keep makes the current paths the best so far.
func (s *Search) keep() {
	s.best = append(s.best[:0], s.paths...)
	s.fewest = len(s.conflicts)
}

// descend searches the tree below the current node, and stops on a solution.
func (s *Search) descend() (solved bool) {
	if len(s.conflicts) < s.fewest {
		s.keep()
	}
	if len(s.conflicts) == 0 {
		return true
	}
	c := slices.MinFunc(s.conflicts, s.urgency)
	first, second := s.child(c.a, c.b), s.child(c.b, c.a)
	if !first.feasible && !second.feasible {
		s.blame[c.a]++
		s.blame[c.b]++
		s.patience--
	}
	if s.better(second, first) {
		first, second = second, first
	}
	for _, n := range []*node{first, second} {
		if !n.feasible || s.patience <= 0 {
			continue
		}
		s.enter(n)
		solved = s.descend()
		if solved || s.meter.Spent() {
			return solved
		}
		s.leave(n)
	}
	return false
}

// better reports whether child a is to be searched before b. Under a guide an idle
// robot always gives way first: waiting for it may be cheap, but would never end.
func (s *Search) better(a, b *node) bool {
	aIdle, bIdle := s.routes[a.high].Idle, s.routes[b.high].Idle
	if s.guide != nil && aIdle != bIdle {
		return bIdle
	}
	return a.score < b.score
}

// urgency puts first the conflicts of robots that have led to dead ends, so that
// the search does not meet the same one below every unrelated choice, and then the earliest.
func (s *Search) urgency(x, y conflict) int {
	return cmp.Or(s.blame[y.a]+s.blame[y.b]-s.blame[x.a]-s.blame[x.b], int(x.time-y.time))
}

// child returns the node that ranks high above low. It plans low again, and
// then each robot below low that has come into conflict with one above itself.
func (s *Search) child(high, low int32) *node {
	n := &node{high: high, low: low, feasible: true}
	s.rank(high, low)
	for _, i := range s.fromTopDown(low) {
		if s.involved[i] == 0 {
			continue
		}
		above := s.above(i)
		if !s.collidesAbove(i) {
			continue
		}
		n.feasible = s.replan(i, above, n)
		if !n.feasible {
			break
		}
	}
	n.score = s.score()
	s.leave(n)
	return n
}

// score weighs the current node's sum of costs against its conflicts.
func (s *Search) score() int {
	if s.guide == nil {
		return conflictsPerStep*s.cost + len(s.conflicts)
	}
	return s.cost + guidedConflictCost*len(s.conflicts)
}

// collidesAbove reports whether robot i has a conflict with a robot that the last call to above returned.
func (s *Search) collidesAbove(i int32) bool {
	return slices.ContainsFunc(s.conflicts, func(c conflict) bool {
		return c.a == i && s.reached(c.b) || c.b == i && s.reached(c.a)
	})
}

// replan gives robot i its cheapest path around some others, and records the change in n.
func (s *Search) replan(i int32, around []int32, n *node) bool {
	if s.meter.Spent() {
		return false
	}
	s.meter.Spend(1)
	c, ok := s.find(i, around)
	if ok {
		s.exchange(&c)
		n.changes = append(n.changes, c)
	}
	return ok
}

// enter goes from the current node to its child n.
func (s *Search) enter(n *node) {
	s.rank(n.high, n.low)
	for k := range n.changes {
		s.exchange(&n.changes[k])
	}
}

// leave undoes enter.
func (s *Search) leave(n *node) {
	s.unrank(n.high, n.low)
	for k := range n.changes {
		s.exchange(&n.changes[k])
	}
}
