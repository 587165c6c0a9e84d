package cbs

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// node is a node of the constraint tree. It holds only what differs from its parent.
type node struct {
	parent    *node
	plans     []*plan
	conflicts []conflict // all those of the robots in plans

	cost, lowerSum int  // the sums of all robots' costs and lower bounds
	lower          int  // no solution below this node costs less
	count          int  // of all conflicts
	estimated      bool // lower includes the node's own heuristic
}

// tree is the high level: focal search over constraints, which prefers the
// nodes with the fewest conflicts.
type tree struct {
	*Searcher
	factor float64
	open   focalList[*node]

	// The node under expansion, in full.
	robots    []int32
	plans     []*plan // by robot
	conflicts []conflict
	crowd     crowd

	gathered []*plan // scratch of visit, all nil between calls
}

func (t *tree) reset(s *Searcher, factor float64) {
	p := s.finder.problem
	t.Searcher, t.factor, t.crowd.problem = s, factor, p
	t.plans, t.gathered = make([]*plan, len(p.Routes)), make([]*plan, len(p.Routes))
	if len(t.crowd.stays) != p.Grid.Size() {
		t.crowd.stays = make([][]stay, p.Grid.Size())
	}
}

// plant returns the root for some robots, or nil if one has no path. It keeps
// the plans that are good enough, and finds the others.
func (t *tree) plant(plans []*plan) *node {
	root := &node{plans: plans}
	for i, p := range plans {
		if p.path == nil || p.cost > within(t.factor, p.lower) {
			if p = t.replan(p, p.rules); p == nil {
				return nil
			}
		}
		root.conflicts = t.crowd.conflicts(root.conflicts, p)
		root.cost, root.lowerSum = root.cost+p.cost, root.lowerSum+p.lower
		plans[i], t.plans[p.robot], t.robots = p, p, append(t.robots, p.robot)
		t.crowd.add(p)
	}
	root.lower, root.count = root.lowerSum, len(root.conflicts)
	return root
}

// fell empties the tree for the next root.
func (t *tree) fell() {
	for _, robot := range t.robots {
		t.crowd.remove(t.plans[robot])
		t.plans[robot] = nil
	}
	t.robots, t.crowd.steady, t.open = t.robots[:0], 0, focalList[*node]{}
}

// search expands up to a number of nodes, and returns the one with the fewest
// conflicts. Unless the Searcher has stopped, t.open.lowest is then a lower
// bound on any solution, and an unsolved tree with nothing open has none.
func (t *tree) search(root *node, expansions int) (best *node, solved bool) {
	t.open.reset(t.factor, root.lower)
	t.push(root)
	for best = root; t.open.open > 0; expansions-- {
		n := t.open.pop()
		if n.count < best.count {
			best = n
		}
		if n.count == 0 || expansions == 0 || t.stopped() {
			break
		}
		t.open.retire(n.lower)
		t.visit(n)
		if t == &t.main && t.factor == 1 && !n.estimated {
			// The heuristic is costly, so only the nodes that come up get one.
			n.estimated = true
			if lower := n.lowerSum + t.heuristic(); lower > n.lower {
				if n.lower = lower; lower < mapf.Unreachable {
					t.push(n)
				}
				continue
			}
		}
		t.expand(n)
	}
	return best, best.count == 0
}

func (t *tree) push(n *node) {
	t.open.push(n, n.lower, max(n.cost, n.lower), rankOf(n.count, n.cost-t.open.base, 0))
}

// visit makes n the node under expansion.
func (t *tree) visit(n *node) {
	t.conflicts = t.conflicts[:0]
	for ; n != nil; n = n.parent {
		for _, c := range n.conflicts {
			if t.gathered[c.a] == nil && t.gathered[c.b] == nil {
				t.conflicts = append(t.conflicts, c)
			}
		}
		for _, p := range n.plans {
			if t.gathered[p.robot] == nil {
				t.gathered[p.robot] = p
			}
		}
	}
	for _, robot := range t.robots {
		if p := t.gathered[robot]; p != t.plans[robot] {
			t.crowd.remove(t.plans[robot])
			t.crowd.add(p)
			t.plans[robot] = p
		}
		t.gathered[robot] = nil
	}
}

// expand splits n on one conflict, or bypasses the conflict: a child's path that
// is as good and has fewer conflicts is taken without the child's constraint.
func (t *tree) expand(n *node) {
	var children []*node
	for _, b := range t.split() {
		old := t.plans[b.robot]
		p := t.replan(old, b.rules)
		if p == nil {
			continue
		}
		child := t.child(n, p)
		if child.count < n.count && p.cost <= within(t.factor, old.lower) && child.cost <= t.open.ceiling {
			p.rules, p.lower = old.rules, old.lower
			child.lowerSum, child.lower, child.estimated = n.lowerSum, n.lower, n.estimated
			children = append(children[:0], child)
			break
		}
		if b.held != nil {
			child.plans = append(child.plans, b.held)
			for _, c := range t.conflicts {
				if c.involves(b.held.robot) && !c.involves(b.robot) {
					child.conflicts = append(child.conflicts, c)
				}
			}
		}
		children = append(children, child)
	}
	for _, child := range children {
		t.push(child)
		if t == &t.main {
			t.bytes += child.size()
		}
	}
}

func (t *tree) replan(old *plan, r *rules) *plan {
	if t.stopped() {
		return nil
	}
	return t.finder.find(query{&t.finder.problem.Routes[old.robot], r, old.lower, t.factor, old.robot, &t.crowd})
}

// child returns n with one plan replaced.
func (t *tree) child(n *node, p *plan) *node {
	old := t.plans[p.robot]
	child := &node{parent: n, plans: []*plan{p}, conflicts: slices.Clip(t.crowd.conflicts(nil, p))}
	child.cost, child.lowerSum = n.cost+p.cost-old.cost, n.lowerSum+p.lower-old.lower
	child.lower, child.count = max(n.lower, child.lowerSum), n.count+len(child.conflicts)
	for _, c := range t.conflicts {
		if c.involves(p.robot) {
			child.count--
		}
	}
	return child
}

// size estimates the bytes that a node keeps alive, with some room for the allocator.
func (n *node) size() int {
	size := 160 + 24*len(n.conflicts)
	for _, p := range n.plans {
		size += 176 + 6*len(p.path) + 16*len(p.rules.bans)
	}
	return size
}
