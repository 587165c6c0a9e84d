package cbs

import "github.com/rlrhpp/rlrhpp/mapf"

// ECBS is stalled after stallAfter expansions for each robot. It then spends
// flex, and one expansion in cleanupEvery goes to raising the lower bound.
const stallAfter, cleanupEvery = 2, 4

// node is a node of the constraint tree. It holds only what differs from its parent.
type node struct {
	parent    *node
	plans     []*plan
	conflicts []conflict // all those of the robots in plans

	cost, lowerSum int  // the sums of all robots' costs and lower bounds
	lower          int  // no solution below this node costs less
	count          int  // of all conflicts
	estimated      bool // lower includes the node's own heuristic
	closed         bool
}

// size estimates the bytes that a node keeps alive, with some room for the allocator.
func (n *node) size() int {
	size := 160 + 24*len(n.conflicts)
	for _, p := range n.plans {
		size += 176 + 6*len(p.path) + 16*len(p.rules.bans)
	}
	return size
}

// tree is the high level: focal search over constraints, which prefers the
// nodes with the fewest conflicts.
type tree struct {
	*Searcher
	margin
	open focalList[*node]
	// cleanup has the open nodes too, by their lower bounds alone. Only ECBS uses it.
	cleanup  focalList[*node]
	expanded int

	// The node under expansion, in full.
	robots    []int32
	plans     []*plan // by robot
	conflicts []conflict
	others    avoidance

	gathered []*plan // scratch of visit, all nil between calls
}

func (t *tree) reset(s *Searcher, factor float64) {
	p := s.finder.problem
	t.Searcher = s
	t.margin = margin{factor: factor}
	t.plans, t.gathered = make([]*plan, len(p.Routes)), make([]*plan, len(p.Routes))
	t.others.reset(p)
}

// newRoot returns the root for some robots, or nil if one has no path. It keeps
// the plans that are good enough, and finds the others.
func (t *tree) newRoot(plans []*plan) *node {
	root := &node{plans: plans}
	for i, p := range plans {
		if p.path == nil || p.cost > t.above(p.lower) {
			p = t.replan(p, p.rules, 0)
			if p == nil {
				return nil
			}
		}
		root.conflicts = t.others.conflicts(root.conflicts, p)
		root.cost += p.cost
		root.lowerSum += p.lower
		plans[i], t.plans[p.robot] = p, p
		t.robots = append(t.robots, p.robot)
		t.others.add(p)
	}
	root.lower = root.lowerSum
	root.count = len(root.conflicts)
	return root
}

// empty clears the tree for the next root.
func (t *tree) empty() {
	for _, robot := range t.robots {
		t.others.remove(t.plans[robot])
		t.plans[robot] = nil
	}
	t.robots = t.robots[:0]
	t.others.steady = 0
	t.expanded = 0
	t.open, t.cleanup = focalList[*node]{}, focalList[*node]{}
}

// search expands up to a number of nodes, and returns the one with the fewest
// conflicts. Unless the Searcher has stopped, t.open.lowest is then a lower
// bound on any solution, and an unsolved tree with nothing open has none.
func (t *tree) search(root *node, expansions int) (best *node, solved bool) {
	t.open.reset(t.margin, root.lower)
	t.cleanup.reset(margin{factor: 1}, root.lower)
	t.push(root)
	best = root
	for ; t.open.open > 0; t.expanded++ {
		n, lowest := t.pop()
		if n.count < best.count {
			best = n
		}
		if n.count == 0 || t.expanded == expansions || t.stopped() {
			break
		}
		t.close(n)
		t.visit(n)
		if t == &t.main && lowest && !n.estimated {
			// The heuristic is costly, so only the nodes that hold the lower bound down get one.
			raised := t.estimate(n)
			if raised {
				continue
			}
		}
		t.expand(n)
	}
	return best, best.count == 0
}

// estimate adds the heuristic to the node under expansion, and reports whether that raised its lower
// bound. The node then waits for its turn again, or is dropped if it has no solution.
func (t *tree) estimate(n *node) (raised bool) {
	n.estimated = true
	lower := n.lowerSum + t.heuristic()
	if lower <= n.lower {
		return false
	}
	if lower < mapf.Unreachable {
		again := *n
		again.lower = lower
		again.closed = false
		t.push(&again)
	}
	return true
}

func (t *tree) push(n *node) {
	if t == &t.main {
		t.bytes += n.size()
	}
	t.open.push(n, n.lower, max(n.cost, n.lower), rankOf(n.count, n.cost-t.open.base, 0))
	if t.factor > 1 {
		t.cleanup.push(n, n.lower, n.lower, rankOf(n.count, 0, 0))
	}
}

// pop returns the next node, and whether it was chosen for having the least lower
// bound. A stalled ECBS takes such a one now and then, which widens its focal list.
func (t *tree) pop() (n *node, lowest bool) {
	list := &t.open
	if t.stalled() && t.expanded%cleanupEvery == 0 {
		list = &t.cleanup
	}
	for n == nil || n.closed {
		n = list.pop()
	}
	return n, list.factor == 1
}

func (t *tree) close(n *node) {
	n.closed = true
	t.open.retire(n.lower)
	if t.factor > 1 {
		t.cleanup.retire(n.lower)
	}
}

// stalled reports whether ECBS has taken so long that it needs its costlier means.
func (t *tree) stalled() bool { return t.factor > 1 && t.expanded >= stallAfter*len(t.robots) }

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
			t.others.remove(t.plans[robot])
			t.others.add(p)
			t.plans[robot] = p
		}
		t.gathered[robot] = nil
	}
}
