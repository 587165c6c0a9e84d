// Package joint solves tiny problems by searching all joint positions of their
// robots. It is slow and obvious, so that tests can hold the real solvers to it.
package joint

import (
	"math/rand/v2"
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// MaxRobots is the most robots that a problem may have.
const MaxRobots = 6

// None is the optimum of a problem without a solution.
const None = -1

// Optimum returns the least sum of costs, as mapf.Route.Cost counts them, or None.
// A robot that has finished its route parks if it is to stay, and otherwise leaves the map.
func Optimum(p *mapf.Problem) int { return (&search{Problem: p}).run() }

// OptimumOnFloor is Optimum when no robot leaves the map. One that has finished its route and is not to
// stay moves on at no cost, and so does one whose route has only a Start.
func OptimumOnFloor(p *mapf.Problem) int { return (&search{Problem: p, remain: true}).run() }

// Crowded returns a one-shot problem for which Optimum is quick: 2 to 4 robots on a random floor of at
// most 4 × 4 cells, of which they take at least a third. One floor in eight has one-way edges.
func Crowded(rng *rand.Rand) *mapf.Problem {
	for {
		g := testmap.Random(rng, 2+rng.IntN(3), 3+rng.IntN(2), rng.IntN(8) == 0)
		robots := 2 + rng.IntN(3)
		starts, goals := g.Cells(), g.Cells()
		if len(starts) <= robots || len(starts) > 3*robots {
			continue
		}
		seed.Shuffle(rng, starts)
		seed.Shuffle(rng, goals)
		p := &mapf.Problem{Grid: g, Window: mapf.Unbounded, Seed: rng.Uint64()}
		for i := range robots {
			route := mapf.NewRoute(g, starts[i], goals[i])
			route.Stay = true
			p.Routes = append(p.Routes, route)
		}
		return p
	}
}

type robot struct {
	cell     mapf.Cell
	done     int16 // goals
	finished bool
}

type state struct {
	time   int // stays 0 without a window
	robots [MaxRobots]robot
}

// search is Dijkstra's algorithm. A step costs 1 for each robot that has not finished.
type search struct {
	*mapf.Problem
	remain bool

	queue map[int][]state // by cost
	costs map[state]int   // the least so far
}

func (s *search) run() int {
	var start state
	for i, route := range s.Routes {
		start.robots[i].cell = route.Start
	}
	s.queue, s.costs = map[int][]state{}, map[state]int{}
	s.reach(start, 0)
	for cost := 0; len(s.queue) > 0; cost++ {
		for len(s.queue[cost]) > 0 {
			at := s.queue[cost][0]
			s.queue[cost] = s.queue[cost][1:]
			if s.active(at) == 0 {
				return cost
			}
			if s.costs[at] == cost {
				s.expand(at, cost)
			}
		}
		delete(s.queue, cost)
	}
	return None
}

func (s *search) reach(at state, cost int) {
	known, seen := s.costs[at]
	if !seen || cost < known {
		s.costs[at] = cost
		s.queue[cost] = append(s.queue[cost], at)
	}
}

// active counts the robots that have not finished.
func (s *search) active(at state) (count int) {
	for _, r := range at.robots[:len(s.Routes)] {
		if !r.finished {
			count++
		}
	}
	return count
}

func (s *search) expand(at state, cost int) {
	ended, beyond := at, 0 // the state and the further cost if the window ends here
	for i, r := range at.robots[:len(s.Routes)] {
		if r.finished {
			continue
		}
		left := s.Routes[i].Remaining(r.cell, int(r.done))
		if left == 0 {
			finished := at
			finished.robots[i].finished = true
			s.reach(finished, cost)
		}
		ended.robots[i].finished = true
		beyond += left
	}
	if at.time == s.Window {
		s.reach(ended, cost+beyond)
		return
	}
	next := at
	if s.Window != mapf.Unbounded {
		next.time++
	}
	s.move(&at, next, 0, cost+s.active(at))
}

// move reaches each state in which the robots from i on legally complete a step.
func (s *search) move(at *state, next state, i, cost int) {
	if i == len(s.Routes) {
		s.reach(next, cost)
		return
	}
	r, route := at.robots[i], &s.Routes[i]
	cells := []mapf.Cell{r.cell}
	if !r.finished || s.remain && !route.Stay {
		cells = slices.Concat(cells, s.Grid.Next(r.cell))
	}
	for _, to := range cells {
		next.robots[i].cell = to
		next.robots[i].done = int16(route.Advance(to, int(r.done)))
		if !s.collides(at, &next, i) {
			s.move(at, next, i+1, cost)
		}
	}
}

// collides reports whether the step of robot i meets that of a robot before it.
func (s *search) collides(at, next *state, i int) bool {
	present := func(i int) bool { return s.remain || s.Routes[i].Stay || !at.robots[i].finished }
	from, to := at.robots[i].cell, next.robots[i].cell
	for j := range i {
		meets := next.robots[j].cell == to || next.robots[j].cell == from && at.robots[j].cell == to
		if meets && present(i) && present(j) {
			return true
		}
	}
	return false
}
