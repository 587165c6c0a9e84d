// Package untangle gets stalled robots moving again. It stands between a solver and its
// problems, and as long as all robots make progress it only watches. It has three remedies.
//
// A knot (knot.go) is a stalled robot with all those near its way. A complete search takes
// the stalled one through, and the robots that have to move for that are pinned to their paths.
//
// A gate (gate.go, batch.go, queue.go) is for a dead end, which can hold more robots than that search
// can handle. It lets them in by batches, and has the others wait clear of the mouth.
//
// A drain (drain.go, pocket.go) is for a part of the floor that has filled up behind
// a narrow passage. Robots that are bound for it give way, until those inside have left.
//
// Knots and gates go on where they were if robots are delayed (delay.go).
package untangle

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// The steps of a stall that call for a remedy.
const (
	// longPatience is more than the queues of a crowded but healthy warehouse take.
	longPatience = 250
	// shortPatience is for gates and drains during an alert, once the fleet has shown that it locks up.
	shortPatience = 60
	// crowdPatience is for the knot of a robot in a crowd, or in the queue of a gate.
	crowdPatience = 600
	// standstill is for a fleet in which every robot with a task is stalled.
	standstill = 20
)

// alertSteps is how long an alert lasts after a long stall or a standstill.
const alertSteps = 2000

// Untangler serves the successive planning steps of one run. One goroutine uses it at a time.
type Untangler struct {
	// DriveOn lets the robots that give way to a drain keep their goals, where otherwise they rest.
	DriveOn bool

	given    *mapf.Problem
	problem  mapf.Problem // what the solver gets in its place
	routes   []mapf.Route // the memory of that
	stalls   []mapf.Stall
	remedies Remedies       // of this planning step
	steered  map[int32]bool // the robots whose routes they change

	grid     *mapf.Grid
	deadEnds *mapf.DeadEnds
	pockets  map[mapf.Cell]*pocket // of the cells that have been looked at
	robotOn  map[mapf.Cell]int32
}

// Begin returns the problem to plan in place of p, which is p itself unless a remedy is in use.
// Its searches take at most a quarter of the time limit, if there is one. The state is only read.
func (u *Untangler) Begin(ctx context.Context, p *mapf.Problem, state *State, limit time.Duration) *mapf.Problem {
	u.given = p
	u.stalls = state.Stalls
	u.remedies = state.Remedies.clone()
	clear(u.steered)
	u.resumePins()
	u.readmit()
	stalled, still := u.overdue()
	if len(stalled) == 0 && !u.remedies.inUse() {
		return p
	}
	meter := mapf.StartMeter(ctx, mapf.Limit{Time: (limit + 3) / 4, Work: stepEffort})
	u.survey(p)
	u.addGates(stalled, &meter)
	u.addDrains(stalled, &meter)
	u.addKnots(stalled, still, &meter)
	u.pinRoutes()
	u.runGates()
	u.runDrains()
	return &u.problem
}

// Steered returns the number of robots whose routes the last call to Begin changed.
func (u *Untangler) Steered() int { return len(u.steered) }

// Finish ends the planning step, given the paths that are executed, and brings the state up to date.
func (u *Untangler) Finish(paths []mapf.Path, state *State) {
	p := u.given
	u.given = nil
	if len(state.Stalls) == 0 {
		state.Stalls = append(state.Stalls, make([]mapf.Stall, len(paths))...)
	}
	for i, path := range paths {
		route := &p.Routes[i]
		tasks := len(route.Goals)
		if route.Idle {
			tasks = 0
		}
		state.Stalls[i].Follow(route, tasks, path, p.Period)
	}
	u.remedies.advance(p, paths, state.Stalls)
	state.Remedies = u.remedies
}

// overdue returns the robots whose stalls call for a remedy, the longest first,
// and whether the whole fleet is at a standstill. It raises the alert.
func (u *Untangler) overdue() (robots []int32, still bool) {
	shortest, longest := int32(standstill), int32(0)
	for i, stall := range u.stalls {
		if !u.given.Routes[i].Idle {
			shortest = min(shortest, stall.Steps)
			longest = max(longest, stall.Steps)
		}
	}
	still = longest > 0 && shortest >= standstill
	if still || longest >= longPatience {
		u.remedies.Alert = alertSteps
	}
	if u.remedies.Alert == 0 {
		return nil, false
	}
	for i, stall := range u.stalls {
		if !u.given.Routes[i].Idle && (still || stall.Steps >= shortPatience) {
			robots = append(robots, int32(i))
		}
	}
	slices.SortStableFunc(robots, u.longerStalled)
	return robots, still
}

// longerStalled orders two robots by their stalls, the longer first.
func (u *Untangler) longerStalled(i, j int32) int {
	return cmp.Compare(u.stalls[j].Steps, u.stalls[i].Steps)
}

// survey notes where the robots are, and makes the copy of p that the remedies change.
func (u *Untangler) survey(p *mapf.Problem) {
	if u.grid != p.Grid {
		u.pockets = map[mapf.Cell]*pocket{}
	}
	u.grid = p.Grid
	u.deadEnds = p.Grid.DeadEnds()
	if u.robotOn == nil {
		u.robotOn = map[mapf.Cell]int32{}
		u.steered = map[int32]bool{}
	}
	clear(u.robotOn)
	for i := range p.Routes {
		u.robotOn[p.Routes[i].Start] = int32(i)
	}
	u.routes = append(u.routes[:0], p.Routes...)
	u.problem = *p
	u.problem.Routes = u.routes
}

// spread visits cells breadth first from some seeds, along edges of either direction, until
// it has so many. It leaves out those that are not open, and returns the rest in that order.
func spread(g *mapf.Grid, seeds []mapf.Cell, most int, open func(mapf.Cell) bool) []mapf.Cell {
	cells := slices.Clone(seeds)
	seen := make(map[mapf.Cell]bool, min(most, bayReach))
	for _, c := range seeds {
		seen[c] = true
	}
	for k := 0; k < len(cells); k++ {
		for _, neighbours := range [][]mapf.Cell{g.Next(cells[k]), g.Prev(cells[k])} {
			for _, c := range neighbours {
				if len(cells) < most && !seen[c] && open(c) {
					seen[c] = true
					cells = append(cells, c)
				}
			}
		}
	}
	return cells
}

// nearer returns a cell that is one step nearer to a goal than c, which is not the goal.
func nearer(g *mapf.Grid, goal *mapf.Field, c mapf.Cell) mapf.Cell {
	return slices.MinFunc(g.Next(c), func(a, b mapf.Cell) int { return goal.From(a) - goal.From(b) })
}
