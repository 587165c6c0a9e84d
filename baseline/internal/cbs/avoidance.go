package cbs

import (
	"cmp"
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/occupancy"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// conflict is the meeting of robots a and b in the step that ends at a time:
// on one cell, or, if swap is set, on one edge.
type conflict struct {
	a, b, time int32
	swap       bool
}

func (c conflict) involves(robot int32) bool { return c.a == robot || c.b == robot }

// avoidance is the conflict avoidance table: CBS's questions to an index of the present paths.
// A constraint bans one time, so robots that wait together on a cell conflict at each step.
type avoidance struct {
	problem *mapf.Problem
	cells   int
	index   occupancy.Index
	entries []avoidanceEntry // for each robot
	added   int              // paths so far
	steady  int              // no robot has ever moved after this time
}

type avoidanceEntry struct {
	serial int   // the paths that were added before this one
	end    int32 // the last time of the path
}

// reset prepares an empty table for a problem.
func (a *avoidance) reset(p *mapf.Problem) {
	a.problem = p
	a.entries = make([]avoidanceEntry, len(p.Routes))
	if a.cells != p.Grid.Size() {
		a.cells = p.Grid.Size()
		a.index.Reset(a.cells, mapf.Unbounded)
	}
}

// parks reports whether a plan's robot remains on the last cell of its path.
func (a *avoidance) parks(p *plan) bool { return a.problem.Routes[p.robot].Stay }

func (a *avoidance) add(p *plan) {
	a.index.Add(p.robot, p.path, a.parks(p))
	a.entries[p.robot] = avoidanceEntry{serial: a.added, end: int32(len(p.path) - 1)}
	a.added++
	a.steady = max(a.steady, len(p.path))
}

func (a *avoidance) remove(p *plan) { a.index.Remove(p.robot, p.path) }

// lastStep returns the last time of a visit that lies on its robot's path. After that the robot is parked.
func (a *avoidance) lastStep(v occupancy.Visit) int32 { return min(v.Last, a.entries[v.Robot].end) }

// meetings counts the other robots that a robot meets in a step that ends at a time.
func (a *avoidance) meetings(robot int32, from, to mapf.Cell, time int32) (count int32) {
	for _, v := range a.index.Visits(to) {
		if v.Covers(time) && v.Robot != robot {
			count++
		}
	}
	if from != to {
		for _, v := range a.index.Visits(from) {
			if v.Enters(to, time) && v.Robot != robot {
				count++
			}
		}
	}
	return count
}

// visitors counts the steps of other robots that end on a cell between two times, and returns when the last does.
func (a *avoidance) visitors(robot int32, cell mapf.Cell, after, before int) (count int32, latest int) {
	for _, v := range a.index.Visits(cell) {
		first, last := max(int(v.First), after+1), min(int(a.lastStep(v)), before-1)
		if first <= last && v.Robot != robot {
			count += int32(last - first + 1)
			latest = max(latest, last)
		}
	}
	return count, latest
}

// conflicts appends those between a plan and the other robots.
func (a *avoidance) conflicts(found []conflict, p *plan) []conflict {
	end := int32(len(p.path) - 1)
	for time := min(1, end); time <= end; time++ {
		from, to := p.path[max(time-1, 0)], p.path[time]
		parked := time == end && a.parks(p)
		known := len(found)
		for _, v := range a.index.Visits(to) {
			switch {
			case v.Robot == p.robot || v.Last < time:
			case parked:
				found = a.whileParked(found, p.robot, time, v)
			case v.First <= time:
				found = append(found, conflict{a: p.robot, b: v.Robot, time: time})
			}
		}
		for _, v := range a.index.Visits(from) {
			if v.Enters(to, time) && v.Robot != p.robot {
				found = append(found, conflict{a: p.robot, b: v.Robot, time: time, swap: true})
			}
		}
		if len(found) > known+1 {
			slices.SortFunc(found[known:], a.compare)
		}
	}
	return found
}

// whileParked appends the conflicts between a robot that is parked from a time on and a visit to its cell.
func (a *avoidance) whileParked(found []conflict, robot, since int32, v occupancy.Visit) []conflict {
	first := max(since, v.First)
	for time := first; time <= max(first, a.lastStep(v)); time++ {
		found = append(found, conflict{a: robot, b: v.Robot, time: time})
	}
	return found
}

// compare orders the conflicts of one step, which the index holds in no order: swaps last, older paths first.
func (a *avoidance) compare(c, d conflict) int {
	switch {
	case c.swap && !d.swap:
		return 1
	case d.swap && !c.swap:
		return -1
	}
	return cmp.Or(cmp.Compare(a.entries[c.b].serial, a.entries[d.b].serial), cmp.Compare(c.time, d.time))
}
