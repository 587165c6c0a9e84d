package mapf

// Path holds a robot's cell at each time, from 0.
type Path = []Cell

// Route is what one robot has to do: visit its goals in order. Its methods take
// done, the number of goals finished so far (RHCR's label).
type Route struct {
	Start Cell
	Goals []Cell
	// Facing is the way that the robot faces on Start. It counts only if robots have to turn.
	Facing Direction
	// Padding is the number of goals at the end that are no tasks: they only say where the robot may rest or leave.
	Padding int
	// Stay makes the robot park on its last goal, as in one-shot MAPF. That goal
	// then never counts as done, since the robot may have to leave it and return.
	Stay bool
	// Roams keeps the robot on the floor after its last goal: its path goes on, anywhere and at no cost, to
	// the end of the window. Only the search under a guide heeds it, and only a solver sets it, for itself.
	Roams bool
	// Idle says that the robot has run out of tasks. Its goals only keep it where
	// it is, and it should give way to every other robot. In a problem of its own,
	// a solver may also set it for a robot with tasks, which then only gives way.
	Idle bool
	// Reach, if positive, makes Set keep only the distances within about twice so
	// many cells of the start, so that a huge fleet on a huge map fits in memory.
	// No answer changes, but one about a cell beyond Reach can be very slow.
	Reach int
	// Pinned, if not nil, is the path that the robot has to follow whatever its goals are, of at
	// least a period. Only a solver sets it, in a problem of its own, while it untangles a knot.
	Pinned Path

	grid *Grid
	legs []leg
}

// leg is the way to one goal.
type leg struct {
	field *Field
	from  Cell // the start, or the goal before
	steps int  // from there
	rest  int  // steps from this goal through all later ones
}

// NewRoute returns the route from start through at least one goal.
func NewRoute(g *Grid, start Cell, goals ...Cell) Route {
	var r Route
	r.Set(g, start, goals)
	return r
}

// Set makes r the route from start through goals, reusing its memory. It keeps the slice.
func (r *Route) Set(g *Grid, start Cell, goals []Cell) {
	old := r.legs
	r.grid = g
	r.Start = start
	r.Goals = goals
	r.legs = r.legs[:0]
	from := start
	for i, goal := range goals {
		intact := old[min(i, len(old)):] // the new legs are written over the old
		field := r.fieldTo(goal, intact)
		r.legs = append(r.legs, leg{field: field, from: from, steps: field.From(from)})
		from = goal
	}
	clear(old[min(len(goals), len(old)):]) // lets the grid drop those tables
	for i := len(goals) - 2; i >= 0; i-- {
		next := &r.legs[i+1]
		r.legs[i].rest = next.rest + max(1, next.steps) // a goal under the robot takes one step
	}
}

// fieldTo returns the distances to a goal, from one of the old legs if that has a patch that still serves.
func (r *Route) fieldTo(goal Cell, old []leg) *Field {
	if r.Reach <= 0 {
		return r.grid.DistanceTo(goal)
	}
	for _, leg := range old {
		if leg.field.patch.serves(r.grid, goal, r.Start, r.Reach) {
			return leg.field
		}
	}
	return r.grid.cutPatch(goal, r.Start, 2*r.Reach)
}

// Field returns the distances to the goal that comes after done others, or to the last goal.
func (r *Route) Field(done int) *Field { return r.legs[min(done, len(r.legs)-1)].field }

// Advance returns the number of goals done once the robot ends a step on c.
func (r *Route) Advance(c Cell, done int) int {
	if done < len(r.Goals) && c == r.Goals[done] && !r.parksOn(done) {
		return done + 1
	}
	return done
}

// parksOn reports whether the robot stays for good on the goal of an index.
func (r *Route) parksOn(goal int) bool { return r.Stay && goal == len(r.Goals)-1 }

// Remaining returns the fewest steps that finish the route from c: RHCR's
// ComputeHValue. It is at least Unreachable if there is no way.
func (r *Route) Remaining(c Cell, done int) int {
	if done == len(r.legs) {
		return 0
	}
	// A big fleet's tables are far from the cache, so the two usual questions do without.
	leg := &r.legs[done]
	toGoal := 0
	if c == leg.from {
		toGoal = leg.steps
	} else if c != r.Goals[done] {
		toGoal = leg.field.From(c)
	}
	if toGoal == 0 && !r.parksOn(done) {
		toGoal = 1
	}
	return toGoal + leg.rest
}

// Length returns the fewest steps that finish the whole route: RHCR's Eq. 1.
func (r *Route) Length() int { return r.Remaining(r.Start, 0) }

// Done returns the number of goals that a path finishes.
func (r *Route) Done(path Path) int {
	done := 0
	for _, c := range path[1:] {
		done = r.Advance(c, done)
	}
	return done
}

// Cost returns the time at which a robot finishes the route if it follows path
// and then the shortest way.
func (r *Route) Cost(path Path) int {
	done, t := 0, 0
	for t+1 < len(path) && done < len(r.Goals) {
		t++
		done = r.Advance(path[t], done)
	}
	left := r.Remaining(path[t], done)
	// A parked robot pays only until its last arrival.
	for r.Stay && left == 0 && t > 0 && path[t-1] == path[t] {
		t--
	}
	return t + left
}

// Extend continues a path by the shortest way, ignoring other robots, until the
// route is finished or the path has the given number of steps. An empty path
// begins at Start.
func (r *Route) Extend(path Path, steps int) Path {
	if len(path) == 0 {
		path = append(path, r.Start)
	}
	at := path[len(path)-1]
	done := r.Done(path)
	for len(path) <= steps && done < len(r.Goals) {
		field := r.legs[done].field
		toGoal := field.From(at)
		if toGoal == Unreachable || toGoal == 0 && r.parksOn(done) {
			break
		}
		if toGoal > 0 {
			next := &r.grid.next[at].cells
			at = next[firstLeast(field.From(next[0]), field.From(next[1]), field.From(next[2]), field.From(next[3]))]
		}
		path = append(path, at)
		done = r.Advance(at, done)
	}
	return path
}

// firstLeast returns the index of the first of the least of four numbers, without
// a branch: each carries its index in its two lowest bits, where it breaks ties.
func firstLeast(a, b, c, d int) int { return min(a<<2, b<<2|1, c<<2|2, d<<2|3) & 3 }
