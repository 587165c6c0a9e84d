package untangle

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// nearlyOut is the depth from which a solver gets a robot out of an aisle without a gate.
const nearlyOut = 5

// batch is one planning step of a gate. Admitted robots go in like a train, in any order: each
// finishes its task as it passes its goal, and goes on until those behind it have reached theirs.
// Then they all leave. So no two robots in the aisle ever want to pass each other.
type batch struct {
	*Untangler
	gate  *Gate
	aisle aisle
}

// run reports whether the gate is still needed. Its callers are the robots nearby whose next
// goal is inside. It marks those that it sends further in.
func (b *batch) run(callers []int32, sent map[int32]bool) (needed bool) {
	b.gate.Admitted = slices.DeleteFunc(b.gate.Admitted, func(i int32) bool { return !slices.Contains(callers, i) })
	b.dropHopeless()
	if len(b.gate.Admitted) == 0 && len(callers) <= 1 && b.leaving() <= nearlyOut {
		return false
	}
	b.admit(callers)
	b.send(sent)
	return true
}

func (b *batch) admitted(i int32) bool { return slices.Contains(b.gate.Admitted, i) }

// depth returns how far inside robot i is. If it is outside, and admitted, that is 0 or less.
func (b *batch) depth(i int32) int {
	route := &b.given.Routes[i]
	if b.inside(i) {
		return b.deadEnds.Depth(route.Start)
	}
	return 1 - b.toMouth(route, route.Start)
}

func (b *batch) inside(i int32) bool {
	return b.deadEnds.Mouth(b.given.Routes[i].Start) == b.gate.Mouth
}

// goalDepth returns how far inside the goal of a caller is.
func (b *batch) goalDepth(i int32) int { return b.deadEnds.Depth(b.given.Routes[i].Goals[0]) }

// room returns how many robots fit behind the goal of a caller.
func (b *batch) room(i int32) int { return len(b.aisle) - b.goalDepth(i) }

// leaving returns the depth of the deepest robot on its way out: one with no admitted robot inside behind it.
func (b *batch) leaving() (depth int) {
	for k, c := range b.aisle {
		robot, occupied := b.robotOn[c]
		if occupied && b.admitted(robot) {
			break
		}
		if occupied {
			depth = k + 1
		}
	}
	return depth
}

// line returns the robots that are admitted, and those in front of them, the deepest first.
// It leaves out those that can be out before an admitted one is at the mouth.
func (b *batch) line() []int32 {
	line := slices.Clone(b.gate.Admitted)
	gone := b.leaving()
	if slices.ContainsFunc(line, func(i int32) bool { return !b.inside(i) && !b.misses(i, gone) }) {
		gone = 0
	}
	for _, c := range b.aisle[gone:] {
		if robot, occupied := b.robotOn[c]; occupied && !b.admitted(robot) {
			line = append(line, robot)
		}
	}
	slices.SortStableFunc(line, func(i, j int32) int { return b.depth(j) - b.depth(i) })
	return line
}

// misses reports whether robot i, which is outside, comes to the mouth after one at some depth has left.
func (b *batch) misses(i int32, depth int) bool {
	return depth <= -b.depth(i)
}

// dropHopeless takes back the admission of robots that have too many in front of them to reach their goals.
func (b *batch) dropHopeless() {
	for ahead, i := range b.line() {
		if b.admitted(i) && ahead > b.room(i) {
			b.gate.Admitted = slices.DeleteFunc(b.gate.Admitted, func(j int32) bool { return j == i })
		}
	}
}

// admit lets callers in, the longest stalled first, if all can reach their goals in whichever order they enter.
func (b *batch) admit(callers []int32) {
	size := len(b.line())
	most := len(b.aisle) // the size up to which those still outside have room
	for _, i := range b.gate.Admitted {
		if !b.inside(i) {
			most = min(most, b.room(i)+1)
		}
	}
	slices.SortStableFunc(callers, b.longerStalled)
	leaving := b.leaving()
	for _, i := range callers {
		if b.admitted(i) || b.inside(i) {
			continue
		}
		if !b.misses(i, leaving) && len(b.gate.Admitted) == 0 {
			return // the one that has waited longest begins the next batch
		}
		if b.misses(i, leaving) && size < min(most, b.room(i)+1) {
			b.gate.Admitted = append(b.gate.Admitted, i)
			most = min(most, b.room(i)+1)
			size++
		}
	}
}

// send makes each robot that has an admitted one behind it go deep enough for that one, and stay there.
func (b *batch) send(sent map[int32]bool) {
	needed := 0 // the depth that the robots behind need
	for _, i := range slices.Backward(b.line()) {
		var goals []mapf.Cell
		own := 0
		if b.admitted(i) {
			goals = append(goals, b.given.Routes[i].Goals[0])
			own = b.goalDepth(i)
		}
		if needed == 0 {
			needed = own
			continue
		}
		needed = min(max(own, needed+1), len(b.aisle))
		sent[i] = true
		b.reroute(i, append(goals, b.aisle[max(needed, b.depth(i))-1]))
	}
}
