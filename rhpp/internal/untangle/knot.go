package untangle

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/lacam"
)

const (
	// stride is how much nearer to its goal than ever before a knot takes its robot.
	stride = 12
	// longestWay bounds the cells of that way.
	longestWay = 64
	// firstRoom is the number of cells that a knot has beside the way. Each failure doubles it.
	firstRoom = 24
	// longestSolution bounds the steps for which robots are pinned.
	longestSolution = 200
	// crowd is the most robots with tasks, among the 2×firstRoom cells nearest to one, that are not yet a crowd.
	crowd = 8

	// Pinned robots block the others, which in a crowd would cause ever more stalls. So after a
	// knot the fleet has a respite, and spends about one step in pinnedShare pinned.
	pinnedShare    = 50
	longestRespite = 100

	// Effort is counted in moves of single robots, since a step of the search takes time for each.

	// firstEffort is what a search may take at first. Each failure doubles it.
	firstEffort = 8_000
	// mostFailures is the number after which a knot grows no more.
	mostFailures = 5
	// stepEffort bounds the searches of one planning step together.
	stepEffort = firstEffort << mostFailures
	// setupEffort is what it costs to cut out a knot.
	setupEffort = 2_000
	// lookEffort is what it costs to look at a robot's surroundings.
	lookEffort = 200

	// stream sets the searches' randomness apart from other uses of a problem's seed.
	stream = 0x6b6e6f74
)

// addKnots solves the knots of some stalled robots, in their order, as far as the meter
// allows. At a standstill there is nothing to lose, so it has neither patience nor a respite.
func (u *Untangler) addKnots(stalled []int32, still bool, meter *mapf.Meter) {
	taken := u.keepPins()
	for _, i := range stalled {
		if meter.Spent() || !still && int(u.remedies.Respite) >= u.given.Period {
			return
		}
		if taken[u.routes[i].Start] || u.setback(i).Pause > 0 || !still && !u.knotted(i, meter) {
			continue
		}
		way := u.way(i)
		meter.Spend(lookEffort)
		if !slices.ContainsFunc(way, func(c mapf.Cell) bool { return taken[c] }) {
			u.solveKnot(i, way, taken, meter)
			continue
		}
		// It has to wait for another knot, and no later robot may get in its way meanwhile.
		for _, c := range way {
			taken[c] = true
		}
	}
}

// knotted reports whether robot i has been stalled for long enough to have its knot solved. In a crowd
// that is longer, since queues are slow there anyway, and a solution holds up many robots.
func (u *Untangler) knotted(i int32, meter *mapf.Meter) bool {
	steps := u.stalls[i].Steps
	if steps < longPatience || steps >= crowdPatience {
		return steps >= crowdPatience
	}
	if u.gateOf(u.routes[i].Start) != nil || u.gateOf(u.routes[i].Goals[0]) != nil {
		return false
	}
	meter.Spend(lookEffort)
	busy := 0
	anywhere := func(mapf.Cell) bool { return true }
	for _, c := range spread(u.grid, []mapf.Cell{u.routes[i].Start}, 2*firstRoom, anywhere) {
		if robot, occupied := u.robotOn[c]; occupied && !u.routes[robot].Idle {
			busy++
		}
	}
	return busy <= crowd
}

// keepPins returns the cells that pinned robots still need. If the robots have not moved
// as they were told to, the old solutions are void, and it drops them.
func (u *Untangler) keepPins() map[mapf.Cell]bool {
	taken := map[mapf.Cell]bool{}
	pinned := map[int32]bool{}
	void := false
	for _, pin := range u.remedies.Pins {
		route := &u.routes[pin.Robot]
		void = void || pin.Path[0] != route.Start || !u.given.Guide.CanFollow(route, pin.Path)
		pinned[pin.Robot] = true
		for _, c := range pin.Path {
			taken[c] = true
		}
	}
	for c := range taken {
		robot, occupied := u.robotOn[c]
		void = void || occupied && !pinned[robot]
	}
	if void {
		u.remedies.Pins = nil
		clear(taken)
	}
	return taken
}

// way returns a shortest way of robot i that ends well beyond the nearest that it has been to
// its goal. It does not end in a corridor, where those in front would push it back.
func (u *Untangler) way(i int32) mapf.Path {
	route := &u.routes[i]
	goal := route.Field(0)
	enough := int(u.stalls[i].Nearest) - stride
	way := mapf.Path{route.Start}
	for at := route.Start; len(way) < longestWay; way = append(way, at) {
		left := goal.From(at)
		if left == 0 || left == mapf.Unreachable || left <= enough && u.grid.Degree(at) > 2 {
			break
		}
		at = nearer(u.grid, goal, at)
	}
	return way
}

// solveKnot searches for moves that take robot i to the end of its way, in which all
// the robots nearby may end anywhere. It pins those that move, and takes their cells.
func (u *Untangler) solveKnot(i int32, way mapf.Path, taken map[mapf.Cell]bool, meter *mapf.Meter) {
	failures := u.setback(i).Failures
	cells := spread(u.grid, way, len(way)+firstRoom<<failures, func(c mapf.Cell) bool { return !taken[c] })
	knot := lacam.Problem{Grid: u.grid, Cells: cells, Seed: seed.Mix(u.given.Seed, stream, uint64(i))}
	var members []int32
	for _, c := range cells {
		if robot, occupied := u.robotOn[c]; occupied {
			members = append(members, robot)
			knot.Robots = append(knot.Robots, lacam.Robot{Start: c, Goal: mapf.NoCell})
		}
	}
	knot.Robots[0] = lacam.Robot{Start: way[0], Goal: way[len(way)-1], Visit: true}

	paths := search(knot, len(way)-1, firstEffort<<failures, meter)
	if paths == nil {
		u.noteFailure(i)
	}
	pinnedSteps := 0
	for k, path := range u.stretch(members, paths) {
		path = withoutFinalWaits(path)
		if len(path) == 1 && k > 0 {
			continue // it is in nobody's way
		}
		pinnedSteps += len(path)
		u.remedies.Pins = append(u.remedies.Pins, Pin{Robot: members[k], Path: path})
		for _, c := range path {
			taken[c] = true
		}
	}
	u.remedies.Respite = min(u.remedies.Respite+int32(pinnedSteps*pinnedShare/len(u.routes)), longestRespite)
}

// withoutFinalWaits returns a path up to its last move.
func withoutFinalWaits(path mapf.Path) mapf.Path {
	for len(path) > 1 && path[len(path)-1] == path[len(path)-2] {
		path = path[:len(path)-1]
	}
	return path
}

// search returns a solution of a knot, or nil. Its robot needs some steps at least.
func search(knot lacam.Problem, least, effort int, meter *mapf.Meter) []mapf.Path {
	meter.Spend(setupEffort)
	s, err := lacam.New(knot)
	if err != nil {
		return nil // two robots on one cell, which no search can mend
	}
	robots := len(knot.Robots)
	part := meter.Part(effort / robots)
	result := s.Find(&part)
	// A first solution can wander, and all its robots would wait for it.
	if result.Paths != nil && result.Cost > least+stride {
		result = s.Improve(&part, result.Cost)
	}
	meter.Spend(part.Work() * robots)
	if result.Cost > longestSolution {
		return nil
	}
	return result.Paths
}

// setback returns that of robot i, which is zero if it has none.
func (u *Untangler) setback(i int32) Setback {
	for _, s := range u.remedies.Setbacks {
		if s.Robot == i {
			return s
		}
	}
	return Setback{}
}

// noteFailure makes the next knot of robot i larger. The pause before it grows
// with the effort, so that a knot without a solution takes little time.
func (u *Untangler) noteFailure(i int32) {
	failures := min(u.setback(i).Failures+1, mostFailures)
	others := slices.DeleteFunc(u.remedies.Setbacks, func(s Setback) bool { return s.Robot == i })
	u.remedies.Setbacks = append(others, Setback{Robot: i, Failures: failures, Pause: 1 << failures / 4})
}

// pinRoutes tells the solver of the pinned robots.
func (u *Untangler) pinRoutes() {
	for _, pin := range u.remedies.Pins {
		route := &u.routes[pin.Robot]
		route.Idle = false
		route.Pinned = mapf.Pad(slices.Clone(pin.Path), u.given.Period)
		u.steered[pin.Robot] = true
	}
}
