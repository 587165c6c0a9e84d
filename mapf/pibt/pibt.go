package pibt

import (
	"math/rand/v2"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// Robot is one robot's part in a step.
type Robot struct {
	At     mapf.Cell
	Free   bool        // it may end anywhere, so Goal only says where it rests
	Goal   *mapf.Field // ranks the cells that the robot can go to
	Prefer mapf.Cell   // tried before all others, or mapf.NoCell
	Next   mapf.Cell   // set by Step
	// Potential ranks those cells in place of Goal, if the Stepper has a Guide.
	Potential *mapf.Potential

	// These count only if that guide Turns. A robot stays while it, or one in front of it, still has to turn.
	Bearing mapf.Bearing
	Wanted  mapf.Cell // set by Step: where it would be next, were it not for turns
}

// Aim sets Goal and Potential for a robot that has done some goals of a route. The guide may be nil.
func (r *Robot) Aim(guide *mapf.Guide, route *mapf.Route, done int) {
	r.Goal = route.Field(done)
	if guide == nil {
		return
	}
	goal := route.Goals[min(done, len(route.Goals)-1)]
	if guide.Turns() {
		r.Potential = guide.TowardTurning(goal)
	} else {
		r.Potential = guide.Toward(goal)
	}
}

const nobody int32 = -1

// maxChoices counts a wait and the four moves.
const maxChoices = 5

// Stepper computes steps on one grid. It reuses its memory, so one goroutine uses it at a time.
type Stepper struct {
	// Swap lets two robots that meet in a corridor trade places at the nearest
	// junction, where pushing alone would leave them stuck in a dead end.
	Swap bool
	// Guide, if not nil, makes robots prefer cheap steps to short ones.
	Guide *mapf.Guide

	grid      *mapf.Grid
	now, then []int32 // the robot on each cell before and after the step
	robots    []Robot
	rng       *rand.Rand
}

// New returns a Stepper with Swap on.
func New(g *mapf.Grid) *Stepper {
	empty := slices.Repeat([]int32{nobody}, g.Size())
	return &Stepper{Swap: true, grid: g, now: empty, then: slices.Clone(empty)}
}

// Step sets Next for every robot. They decide in the given order, which lists
// them all, and rng breaks their ties.
func (s *Stepper) Step(robots []Robot, order []int32, rng *rand.Rand) {
	s.robots = robots
	s.rng = rng
	for i := range robots {
		s.now[robots[i].At] = int32(i)
		robots[i].Next = mapf.NoCell
	}
	for _, i := range order {
		if s.undecided(i) {
			s.decide(i)
		}
	}
	s.waitForTurns()
	for _, r := range robots {
		s.now[r.At], s.then[r.Next] = nobody, nobody
	}
}

func (s *Stepper) undecided(i int32) bool { return i != nobody && s.robots[i].Next == mapf.NoCell }

func (s *Stepper) claim(i int32, c mapf.Cell) {
	s.robots[i].Next = c
	s.then[c] = i
}

// decide gives robot i its best available cell. If it reports false the robot
// stays, and has taken its cell back from whoever pushed it.
func (s *Stepper) decide(i int32) bool {
	robot := &s.robots[i]
	var room [maxChoices]mapf.Cell
	cells := s.rank(robot, s.Guide, &room)
	partner := s.swapPartner(i, cells[0])
	if partner != nobody {
		cells = s.backAway(robot, cells, &room)
	}
	for choice, c := range cells {
		occupant := s.now[c]
		if s.then[c] != nobody {
			continue // a vertex conflict
		}
		if occupant != nobody && s.robots[occupant].Next == robot.At {
			continue // a swap conflict
		}
		s.claim(i, c)
		if s.undecided(occupant) {
			madeWay := s.decide(occupant) // priority inheritance
			if !madeWay {
				continue // backtracking
			}
		}
		if choice == 0 && s.undecided(partner) && s.then[robot.At] == nobody {
			s.claim(partner, robot.At) // pull it along
		}
		return true
	}
	s.claim(i, robot.At)
	return false
}

// backAway ranks a robot's cells anew, the farthest from its goal first and the one that it wanted last.
// It counts steps under a guide too: the dearest choice may be a wait, and costs leave no ties to chance.
func (s *Stepper) backAway(robot *Robot, ranked []mapf.Cell, room *[maxChoices]mapf.Cell) []mapf.Cell {
	if s.Guide != nil {
		ranked = s.rank(&Robot{At: robot.At, Goal: robot.Goal, Prefer: ranked[0]}, nil, room)
	}
	slices.Reverse(ranked)
	return ranked
}

// rank lists the cells that a robot can be on next: the preferred one, then by cost, ties at random.
func (s *Stepper) rank(robot *Robot, guide *mapf.Guide, room *[maxChoices]mapf.Cell) []mapf.Cell {
	cells := append(append(room[:0], robot.At), s.grid.Next(robot.At)...)
	var keys [maxChoices]int
	noise := s.rng.Uint32()
	for n, c := range cells {
		key := sortKey(robot.cost(guide, c), noise, n)
		if c == robot.Prefer {
			key = -1
		}
		// An insertion sort.
		for ; n > 0 && keys[n-1] > key; n-- {
			keys[n], cells[n] = keys[n-1], cells[n-1]
		}
		keys[n], cells[n] = key, c
	}
	return cells
}

// cost says how bad it is for the robot to be on a cell next. Without a guide that is its distance.
func (r *Robot) cost(guide *mapf.Guide, c mapf.Cell) int {
	if guide == nil {
		return r.Goal.From(c)
	}
	if c == r.At && r.Goal.From(c) == 0 {
		return 0 // it is there
	}
	if guide.Turns() {
		return r.turningCost(guide, c)
	}
	return int(guide.Detour(r.Potential, r.At, c))
}

// sortKey puts a distance above the nth six bits of some noise, so that one random number breaks all of a robot's ties.
func sortKey(distance int, noise uint32, n int) int { return distance<<6 | int(noise>>(6*n)&63) }
