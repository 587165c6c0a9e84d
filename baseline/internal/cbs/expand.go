package cbs

import "slices"

// expand splits n on one conflict, or bypasses the conflict: a child's path that
// is as good and has fewer conflicts is taken without the child's constraint.
func (t *tree) expand(n *node) {
	var children []*node
	for _, b := range t.split() {
		old := t.plans[b.robot]
		p := t.replan(old, b.rules, t.flex(n, old))
		if p == nil {
			continue
		}
		child := t.child(n, p)
		if t.bypasses(n, child, old) {
			p.rules, p.lower = old.rules, old.lower
			child.lowerSum, child.lower, child.estimated = n.lowerSum, n.lower, n.estimated
			children = append(children[:0], child)
			break
		}
		if b.held != nil {
			t.hold(child, b)
		}
		children = append(children, child)
	}
	for _, child := range children {
		t.push(child)
	}
}

// bypasses reports whether a child, which has replaced one plan, can take the place of its parent n.
func (t *tree) bypasses(n, child *node, old *plan) bool {
	asGood := child.plans[0].cost <= t.above(old.lower) && child.cost <= min(t.open.ceiling, t.above(n.lowerSum))
	return asGood && child.count < n.count
}

// hold adds to a child the plan that its branch holds to stricter rules, with the conflicts that remain to it.
func (t *tree) hold(child *node, b branch) {
	child.plans = append(child.plans, b.held)
	for _, c := range t.conflicts {
		if c.involves(b.held.robot) && !c.involves(b.robot) {
			child.conflicts = append(child.conflicts, c)
		}
	}
}

// flex returns the cost that a robot may take beyond its own margin, or must
// give up, so that the sum stays within the tree's. Of what
// the others leave it gets its share of the conflicts.
func (t *tree) flex(n *node, p *plan) float64 {
	flex := t.factor*float64(n.lowerSum-p.lower) - float64(n.cost-p.cost)
	if flex > 0 && t.stalled() {
		return flex * float64(t.involving(p.robot)) / float64(n.count)
	}
	return min(flex, 0)
}

// involving counts a robot's conflicts.
func (t *tree) involving(robot int32) (count int) {
	for _, c := range t.conflicts {
		if c.involves(robot) {
			count++
		}
	}
	return count
}

func (t *tree) replan(old *plan, r *rules, flex float64) *plan {
	if t.stopped() {
		return nil
	}
	return t.finder.find(query{
		route:  &t.finder.problem.Routes[old.robot],
		rules:  r,
		lower:  old.lower,
		margin: margin{factor: t.factor, flex: flex},
		robot:  old.robot,
		others: &t.others,
	})
}

// child returns n with one plan replaced.
func (t *tree) child(n *node, p *plan) *node {
	old := t.plans[p.robot]
	child := &node{parent: n, plans: []*plan{p}, conflicts: slices.Clip(t.others.conflicts(nil, p))}
	child.cost = n.cost + p.cost - old.cost
	child.lowerSum = n.lowerSum + p.lower - old.lower
	child.lower = max(n.lower, child.lowerSum)
	child.count = n.count + len(child.conflicts) - t.involving(p.robot)
	return child
}
