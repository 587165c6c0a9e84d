package epibt

import (
	"cmp"
	"math"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// standing is how a robot is getting on.
type standing struct {
	goal     mapf.Cell
	distance int // to the goal
	nearest  int // its least distance so far
	age      int // the steps since it got the goal
	stall    int // the steps since it came nearer than before

	key     float64 // the least goes first
	benched bool    // it is so far down the order that it only gives way
}

// observe brings the robot's standing up to date, before a step.
func (r *robot) observe(route *mapf.Route) {
	goal := route.Goals[min(r.done, len(route.Goals)-1)]
	r.distance = route.Field(r.done).From(r.at)
	switch {
	case goal != r.goal || route.Idle || r.age == 0:
		r.standing = standing{goal: goal, distance: r.distance, nearest: r.distance}
	case r.distance < r.nearest:
		r.nearest, r.stall = r.distance, 0
	default:
		r.stall++
	}
	r.age++
}

// frustration counts the steps of a stall beyond the few that any passing takes. After a cycle it begins afresh.
func (s *standing) frustration(cycle int) int {
	const grace = 8
	return max(0, s.stall%cycle-grace)
}

// waitingCost raises the cost of a wait by the robot's frustration. Within the few steps of an
// operation, waiting for ever can look cheaper to two robots than it does for one to drive round.
func (s *standing) waitingCost(cost int32) int32 {
	const cycle, doubling = 100, 16
	return cost + cost*int32(s.frustration(cycle))/doubling
}

// key returns the number by which a robot is ranked. The nearest to its goal goes first, as in the paper,
// since it is soonest out of the way. Three things keep that rule from locking a part of the floor up.
func (f *fleet) key(r *robot, route *mapf.Route) float64 {
	if route.Idle {
		return math.Inf(1)
	}
	// A robot that is leaving a dead end makes room for those that want in.
	deadEnds := f.grid.DeadEnds()
	if out := deadEnds.WayOut(r.at); out != mapf.NoCell && route.Field(r.done).From(out) < r.distance {
		return -float64(deadEnds.Depth(r.at))
	}
	// A robot that has waited long for its turn gets it.
	key := float64(f.stepsLeft(r, route)) * max(0, 1-float64(r.age)/f.patience)
	// A stalled robot sinks, lest near ones fill a pocket that the others then cannot leave.
	const sinking = 0.5
	return key + sinking*float64(r.frustration(f.cycle))
}

// stepsLeft returns the distance to the robot's goal. In a crowd, where only the
// first in rank get on, it counts the later goals too, so that tasks are finished.
func (f *fleet) stepsLeft(r *robot, route *mapf.Route) int {
	if f.crowded {
		return route.Remaining(r.at, r.done)
	}
	return r.distance
}

// weightUnit is the weight of the first robot.
const weightUnit = 256

// rank sorts the robots by their keys, and gives each the weight of its rank.
func (f *fleet) rank() {
	slices.SortFunc(f.order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(f.robots[a].key, f.robots[b].key), cmp.Compare(a, b))
	})
	for rank, i := range f.order {
		r := &f.robots[i]
		share := float64(rank) / float64(f.size())
		root := 1 - f.spread*share
		r.rank = int32(rank)
		r.weight = 1 + int64(weightUnit*root*root)
		r.benched = share > f.playing
	}
}
