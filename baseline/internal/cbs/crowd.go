package cbs

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// conflict is the meeting of robots a and b in the step that ends at a time:
// on one cell, or, if swap is set, on one edge.
type conflict struct {
	a, b, time int32
	swap       bool
}

func (c conflict) involves(robot int32) bool { return c.a == robot || c.b == robot }

// crowd is the conflict avoidance table: who is on each cell, and when.
type crowd struct {
	problem *mapf.Problem
	stays   [][]stay // for each cell
	steady  int      // no robot has ever moved after this time
}

// stay is a robot's presence on a cell at the times first to last. They differ only if it parks.
type stay struct {
	robot, first, last int32
	from               mapf.Cell
}

// parks reports whether a plan's robot remains on the last cell of its path.
func (c *crowd) parks(p *plan) bool { return c.problem.Routes[p.robot].Stay }

func (c *crowd) add(p *plan) {
	end := len(p.path) - 1
	for time := min(1, end); time <= end; time++ {
		s := stay{p.robot, int32(time), int32(time), p.path[max(time-1, 0)]}
		if time == end && c.parks(p) {
			s.last = mapf.Unbounded
		}
		c.stays[p.path[time]] = append(c.stays[p.path[time]], s)
	}
	c.steady = max(c.steady, end+1)
}

func (c *crowd) remove(p *plan) {
	for _, cell := range p.path {
		c.stays[cell] = slices.DeleteFunc(c.stays[cell], func(s stay) bool { return s.robot == p.robot })
	}
}

// meetings counts the other robots that a robot meets in a step that ends at a time.
func (c *crowd) meetings(robot int32, from, to mapf.Cell, time int32) (n int32) {
	for _, s := range c.stays[to] {
		if s.first <= time && time <= s.last && s.robot != robot {
			n++
		}
	}
	if from != to {
		for _, s := range c.stays[from] {
			if s.first == time && s.from == to && s.robot != robot {
				n++
			}
		}
	}
	return n
}

// visitors counts the other robots that come to a cell between two times, and returns when the last does.
func (c *crowd) visitors(robot int32, cell mapf.Cell, after, before int) (n int32, last int) {
	for _, s := range c.stays[cell] {
		if time := int(s.first); after < time && time < before && s.robot != robot {
			n, last = n+1, max(last, time)
		}
	}
	return n, last
}

// conflicts appends those between a plan and the other robots.
func (c *crowd) conflicts(found []conflict, p *plan) []conflict {
	end := int32(len(p.path) - 1)
	for time := min(1, end); time <= end; time++ {
		from, to, parked := p.path[max(time-1, 0)], p.path[time], time == end && c.parks(p)
		for _, s := range c.stays[to] {
			if s.robot != p.robot && time <= s.last && (s.first <= time || parked) {
				found = append(found, conflict{p.robot, s.robot, max(time, s.first), false})
			}
		}
		for _, s := range c.stays[from] {
			if s.robot != p.robot && s.first == time && s.from == to && from != to {
				found = append(found, conflict{p.robot, s.robot, time, true})
			}
		}
	}
	return found
}
