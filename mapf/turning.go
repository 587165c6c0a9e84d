package mapf

import (
	"slices"
	"sync"
)

// WithTurning returns the guide of the same costs for robots that have to turn: they move only the way they face,
// and a quarter turn costs what a wait does. Its Extend and Delay count the turns, from Route.Facing on.
//
// Paths stay lists of cells, in which a turn looks like a wait. Facings says how a robot turns along one.
func (g *Guide) WithTurning() *Guide {
	if g.Turns() {
		return g
	}
	return g.withTurning()
}

// Turns reports whether the guide is one for robots that have to turn. The nil guide is not.
func (g *Guide) Turns() bool { return g != nil && g.poses != nil }

func (g *Guide) newWithTurning() *Guide {
	turning := *g
	turning.poses = newPoses(g)
	turning.estimates = sync.OnceValue(turning.newEstimates)
	return &turning
}

// UnitGuide returns the guide in which every step costs 1. Unlike the nil guide, it has a WithTurning.
func (g *Grid) UnitGuide() *Guide { return g.unitGuide() }

func (g *Grid) newUnitGuide() *Guide {
	// The soft costs and the discount are so slight that they do little more than break ties.
	guide, _ := NewGuide(g, Costs{ // these costs are valid
		Moves:           slices.Repeat([][5]float32{{1, 1, 1, 1, 1}}, g.Size()),
		Meetings:        slices.Repeat([]float32{0.25}, g.Size()),
		Discount:        0.997,
		MeetingDiscount: 1,
	})
	return guide
}

// Facings returns a robot's facing at each time of a path, written over a buffer. The robot turns for each
// move as early as it can, and after the last one towards its cheapest way on. The guide must be one that Turns.
// If the path leaves too few waits for a turn, the facings are not legal.
func (g *Guide) Facings(r *Route, path Path, buffer []Direction) []Direction {
	facings := append(buffer[:0], r.Facing)
	for t := 1; t < len(path); {
		// The robot stays on its cell until the step that ends at the time leaves.
		at, leaves := path[t-1], t
		for leaves < len(path) && path[leaves] == at {
			leaves++
		}
		facing := facings[t-1]
		wanted := facing
		if leaves < len(path) {
			wanted = g.grid.Direction(at, path[leaves])
		} else if done := r.Done(path); done < len(r.Goals) {
			wanted = g.bestExit(g.TowardTurning(r.Goals[done]), at, facing)
		}
		for ; t < leaves; t++ {
			facing = facing.Towards(wanted)
			facings = append(facings, facing)
		}
		if leaves < len(path) {
			facings = append(facings, facing)
			t++
		}
	}
	return facings
}

// bestExit returns the direction in which the cheapest way leaves a cell. On the goal it returns the facing.
func (g *Guide) bestExit(p *Potential, c Cell, facing Direction) Direction {
	tolls, pose := &g.tolls[c].Moves, g.Pose(c, facing)
	for _, d := range [4]Direction{facing, facing.Clockwise(), facing.Counterclockwise(), facing.Opposite()} {
		toll := tolls[d] + uint16(facing.TurnsTo(d))*tolls[Wait]
		if ahead := g.Ahead(g.Pose(c, d)); ahead != NoPose && p.Detour(pose, ahead, toll) == 0 {
			return d
		}
	}
	return facing
}

// extendTurning is Extend with the waits in which the robot turns.
func (g *Guide) extendTurning(r *Route, path Path, steps int) Path {
	c, bearing := path[len(path)-1], g.grid.BearingAfter(r, path)
	for done := r.Done(path); done < len(r.Goals) && len(path) <= steps; done++ {
		goal := r.Goals[done]
		if c == goal && !r.parksOn(done) {
			path = append(path, c) // a goal under the robot takes one step
			bearing = bearing.AfterWait()
		}
		potential := g.TowardTurning(goal)
		// No cheapest way is longer than the map has poses.
		for left := 4 * g.grid.Size(); c != goal; left-- {
			pose := g.BestPose(potential, c, bearing)
			if len(path) > steps || potential.costs[pose] == NoWay || left == 0 {
				return path
			}
			next, facing := c, Direction(pose%4)
			if ahead := g.Ahead(pose); ahead != NoPose && potential.Detour(pose, ahead, g.tolls[c].Moves[facing]) == 0 {
				next = g.grid.Step(c, facing)
			}
			bearing = bearing.After(g.grid, c, next)
			c = next
			path = append(path, c)
		}
	}
	return path
}

// delayTurning is Delay for a robot that has to turn. A wait in which it can make a turn that it needs is no detour.
func (g *Guide) delayTurning(r *Route, path Path) int {
	delay, time, end := 0, 0, len(path)-1
	bearing := r.Facing.Bearing()
	for done, goal := range r.Goals {
		for r.parksOn(done) && end > time && path[end] == goal && path[end-1] == goal {
			end-- // a parked robot pays nothing
		}
		potential := g.TowardTurning(goal)
		for finishes := false; time < end && !finishes; {
			time++
			from, to := path[time-1], path[time]
			finishes = r.Advance(to, done) > done
			if from != to || !finishes { // a goal under the robot takes a wait, which is no detour
				delay += int(g.Discounts(time).Move(g.TurningDetour(potential, from, to, bearing)))
			}
			bearing = bearing.After(g.grid, from, to)
		}
	}
	return delay
}
