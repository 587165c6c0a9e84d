package pbs

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/occupancy"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/search"
)

// trafficDepth bounds the steps in which ties are broken away from other robots.
const trafficDepth = 64

// state is the paths of the current node, with their conflicts.
type state struct {
	problem   *mapf.Problem
	routes    []mapf.Route
	paths     []mapf.Path // never written to, so nodes may share them
	costs     []int       // in the units of the guide
	cost      int
	conflicts []conflict
	involved  []int // for each robot, its number of conflicts

	grid    *mapf.Grid
	guide   *mapf.Guide
	index   occupancy.Index
	table   *search.Table
	traffic *search.Traffic
	starts  search.Starts
	finder  search.Finder
	buffer  mapf.Path
}

type conflict struct{ a, b, time int32 }

// change is another path for one robot.
type change struct {
	robot int32
	path  mapf.Path
	cost  int
}

// reset puts each robot on its cheapest path.
func (s *state) reset(p *mapf.Problem) {
	newFloor := p.Grid != s.grid || p.Guide != s.guide
	if newFloor {
		s.grid = p.Grid
		s.guide = p.Guide
		s.finder = search.NewFinder(p.Guide) // under a guide its memory is too dear to renew as a window grows
	}
	if newFloor || p.Window != s.table.Window() {
		s.table = search.NewTable(p.Grid, p.Window)
		s.traffic = search.NewTraffic(p.Grid, min(p.Window, trafficDepth))
		s.traffic.Halvings = 1 // a meeting becomes a conflict, which the search weighs too
		s.paths = nil
	}
	for _, path := range s.paths {
		s.traffic.Remove(path)
	}
	robots := len(p.Routes)
	s.problem, s.routes = p, p.Routes
	s.starts.Update(p)
	s.index.Slack = int32(p.Slack)
	s.paths = make([]mapf.Path, robots)
	s.costs = make([]int, robots)
	s.involved = make([]int, robots)
	s.cost = 0
	s.conflicts = s.conflicts[:0]
	s.index.Reset(p.Grid.Size(), p.Window)
	for i := range p.Routes {
		route := &p.Routes[i]
		s.exchange(&change{robot: int32(i), path: p.Guide.Extend(route, nil, p.Window), cost: p.Guide.LeastCost(route)})
	}
}

// find returns robot i's cheapest path around some others. Of the cheapest it takes one that
// meets few of the remaining robots; under a guide it accepts some delay for that.
func (s *state) find(i int32, around []int32) (c change, ok bool) {
	s.table.ResetFor(s.problem)
	s.starts.Reserve(s.table)
	s.table.Release(s.starts.Stay(i))
	for _, other := range around {
		if s.routes[other].Stay {
			s.table.Park(s.paths[other])
		} else {
			s.table.Reserve(s.paths[other])
		}
	}
	s.traffic.Remove(s.paths[i])
	s.buffer, c.cost, ok = s.finder.Find(s.table, s.traffic, &s.routes[i], s.buffer)
	s.traffic.Add(s.paths[i])
	c.robot = i
	c.path = slices.Clone(s.buffer)
	return c, ok
}

// exchange swaps a robot's path with that in c, so a second call undoes the first.
func (s *state) exchange(c *change) {
	i := c.robot
	parks := s.routes[i].Stay
	s.index.Remove(i, s.paths[i])
	s.traffic.Remove(s.paths[i])
	s.dropConflicts(i)

	s.cost += c.cost - s.costs[i]
	s.paths[i], c.path = c.path, s.paths[i]
	s.costs[i], c.cost = c.cost, s.costs[i]

	for other, time := range s.index.Conflicts(s.paths[i], parks) {
		s.conflicts = append(s.conflicts, conflict{a: other, b: i, time: time})
		s.involved[other]++
		s.involved[i]++
	}
	s.index.Add(i, s.paths[i], parks)
	s.traffic.Add(s.paths[i])
}

func (s *state) dropConflicts(i int32) {
	for k := len(s.conflicts) - 1; s.involved[i] > 0; k-- {
		if c := s.conflicts[k]; c.a == i || c.b == i {
			s.involved[c.a]--
			s.involved[c.b]--
			last := len(s.conflicts) - 1
			s.conflicts[k] = s.conflicts[last]
			s.conflicts = s.conflicts[:last]
		}
	}
}
