package epibt

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// robot is all that the solver knows of one. What the search reads comes first, to share a cache line.
type robot struct {
	operations []operation // the cheapest first
	op         *operation  // the one of those that it holds
	weight     int64       // what its costs count for in the search
	at         mapf.Cell
	region     int32
	rank       int32 // from 0; it takes that of a robot that moves it aside
	asked      int32 // the times that it has chosen, in this step's inheritance
	busy       bool  // it is choosing, further up a chain
	inland     bool  // none of its operations leaves its region
	facing     mapf.Direction

	targets [2]target // an operation looks no further than the second goal
	goals   int8      // how many of those count; with none the robot only gives way

	done int       // the goals of its route that it has reached in this plan
	kept operation // the rest of its last operation, and a wait
	standing
}

// target is a goal with its table.
type target struct {
	cell      mapf.Cell
	potential *mapf.Potential
}

// aim sets the robot's targets. A new table can take milliseconds on a large map,
// so in a hurry the robot does without a new goal, and gets it at a later step.
func (r *robot) aim(route *mapf.Route, guide *mapf.Guide, length int, hurried func() bool) {
	known := r.targets
	r.targets, r.goals = [2]target{}, 0
	goals := route.Goals[r.done:max(r.done, goalsToDrive(route))]
	if r.distance > length {
		goals = goals[:min(len(goals), 1)]
	}
	from := r.at
	for k, goal := range goals[:min(len(goals), len(r.targets))] {
		isGoal := func(t target) bool { return t.cell == goal && t.potential != nil }
		if !slices.ContainsFunc(known[:], isGoal) && hurried() {
			break
		}
		// Asking at every step tells the guide which tables to keep.
		r.targets[k] = target{goal, guide.Approach(goal, from, route.Field(r.done+k).From(from))}
		r.goals++
		from = goal
	}
	if r.benched {
		r.goals = 0
	}
}

// goalsToDrive counts a route's goals without those that only say where the robot may rest. A way out counts.
func goalsToDrive(route *mapf.Route) int {
	if route.Idle {
		return 0
	}
	count := len(route.Goals)
	for count > max(1, len(route.Goals)-route.Padding) && route.Goals[count-1] == route.Goals[count-2] {
		count--
	}
	return count
}

// find returns the robot's operation that has the cells of another, or nil.
func (r *robot) find(like *operation) *operation {
	for k := range r.operations {
		if r.operations[k].cells == like.cells {
			return &r.operations[k]
		}
	}
	return nil
}

// resting returns the operation in which a robot stays on a cell, as far as its cells go.
func resting(c mapf.Cell, length int) (op operation) {
	for step := range length {
		op.cells[step] = c
	}
	return op
}

// advance takes the first step of the robot's operation, and keeps the rest.
func (r *robot) advance(length int) {
	r.at, r.facing = r.op.cells[0], r.op.facing
	copy(r.kept.cells[:], r.op.cells[1:length])
	r.kept.cells[length-1] = r.op.cells[length-1]
}
