package cbs

import "github.com/rlrhpp/rlrhpp/mapf"

// branch is one side of a split: a robot must plan again under stricter rules.
// Every solution below a node obeys one of its two branches, and the node's own
// paths obey neither.
type branch struct {
	robot int32
	rules *rules
	held  *plan // if not nil, another robot's present path under stricter rules
}

// kind is a way to split. Among equally cardinal conflicts the later kinds go first.
type kind int

const (
	plain kind = iota
	rectangular
	corridor
	target
)

// choice is a conflict and what is known of it.
type choice struct {
	conflict
	cardinal  int // the number of its robots whose cost must rise in their branch
	kind      kind
	rectangle rectangle
}

func (c *choice) beats(other *choice) bool {
	if c.cardinal != other.cardinal {
		return c.cardinal > other.cardinal
	}
	if c.kind != other.kind {
		return c.kind > other.kind
	}
	return c.time < other.time
}

// split chooses a conflict of the node under expansion, and returns its branches.
func (t *tree) split() [2]branch {
	best := choice{cardinal: -1}
	for _, c := range t.conflicts {
		if next := t.classify(c, &best); next.beats(&best) {
			best = next
		}
	}
	a, b := t.plans[best.a], t.plans[best.b]
	time := int(best.time)
	switch best.kind {
	case target:
		return splitTarget(a, b, time)
	case corridor:
		if branches, ok := t.splitCorridor(a, b, time); ok {
			return branches
		}
	case rectangular:
		return t.splitRectangle(best.rectangle)
	}
	var branches [2]branch
	for i, p := range [2]*plan{a, b} {
		banned := banCell(mapf.At(p.path, time), time, time)
		if best.swap {
			banned.from = p.path[time-1]
		}
		branches[i] = branch{robot: p.robot, rules: p.rules.with(banned)}
	}
	return branches
}

// classify finds out about a conflict as much as could make it beat the best so far.
func (t *tree) classify(c conflict, best *choice) choice {
	if t.parked(c.b, c) {
		c.a, c.b = c.b, c.a
	}
	a, b := t.plans[c.a], t.plans[c.b]
	found := choice{conflict: c}
	for _, p := range [2]*plan{a, b} {
		if t.mustPay(p, c) {
			found.cardinal++
		}
	}
	switch {
	case t.parked(c.a, c):
		if t.finder.problem.Window == mapf.Unbounded {
			found.kind = target
		}
	case t.meetInCorridor(a, b, c):
		found.kind = corridor
	case !c.swap && found.cardinal < 2 && (best.cardinal < 2 || best.kind <= rectangular):
		if r, ok := t.findRectangle(a, b, int(c.time)); ok && r.cardinal >= found.cardinal {
			found.kind = rectangular
			found.rectangle, found.cardinal = r, r.cardinal
		}
	}
	return found
}

// mustPay reports whether a robot's cost has to rise if it is to avoid a conflict.
func (t *tree) mustPay(p *plan, c conflict) bool {
	forced := t.finder.forced(p)
	if t.parked(p.robot, c) {
		return true
	}
	return forced != nil && forced[c.time] && (!c.swap || forced[c.time-1])
}

// parked reports whether a robot stands on its goal for good when it meets the other.
func (t *tree) parked(robot int32, c conflict) bool {
	return !c.swap && t.finder.problem.Routes[robot].Stay && int(c.time) >= t.plans[robot].cost
}

// splitTarget resolves a visit to a parked robot's goal: either that robot
// parks later, or it parks by then and the visitor keeps off the cell for ever.
func splitTarget(parked, visitor *plan, time int) [2]branch {
	later := parked.rules.with()
	later.earliest = time + 1
	held := *parked
	held.rules = parked.rules.with()
	held.rules.latest = min(time, parked.rules.latest)
	held.rules.forced = parked.rules.forced
	off := visitor.rules.with(banCell(mapf.At(parked.path, time), time, mapf.Unbounded))
	return [2]branch{{robot: parked.robot, rules: later}, {robot: visitor.robot, rules: off, held: &held}}
}
