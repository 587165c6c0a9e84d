package pibt

import "github.com/rlrhpp/rlrhpp/mapf"

// swapPartner returns the robot with which robot i has to trade places before it
// can go on to the cell it wants, or nobody. This is the swap of Okumura's
// "Improving LaCAM for Scalable Eventually Optimal Multi-Agent Pathfinding" (2023).
func (s *Stepper) swapPartner(i int32, wanted mapf.Cell) int32 {
	at := s.robots[i].At
	if !s.Swap || wanted == at || !s.grid.CanMove(wanted, at) {
		return nobody
	}
	ahead := s.now[wanted]
	if s.undecided(ahead) && s.mustPass(i, ahead, at, wanted) && s.junctionBehind(wanted, at) {
		return ahead
	}
	// A neighbour that would follow i into the corridor, and then have to pass it, goes first.
	for _, c := range s.grid.Prev(at) {
		behind := s.now[c]
		if behind != nobody && c != wanted && s.mustPass(behind, i, at, wanted) && s.junctionBehind(wanted, at) {
			return behind
		}
	}
	return nobody
}

// mustPass plays out pusher, on back, pushing another robot, on front, down a
// corridor. It reports whether that ends with the two in each other's way.
func (s *Stepper) mustPass(pusher, pushed int32, back, front mapf.Cell) bool {
	if s.robots[pushed].Free {
		return s.mustEvict(pusher, back, front)
	}
	for s.wants(pusher, back, front) {
		onward, ways := s.waysOn(back, front)
		if ways > 1 {
			return false // the pushed robot can step aside
		}
		if ways == 0 {
			break
		}
		back, front = front, onward
	}
	if !s.wants(pushed, front, back) {
		return false // the pushed robot does not want to come back
	}
	// The pusher is in its way if it has arrived, or wants to go on.
	return s.robots[pusher].Goal.From(back) == 0 || s.wants(pusher, back, front)
}

// wants reports whether robot i would move between two neighbouring cells if it were alone.
func (s *Stepper) wants(i int32, from, to mapf.Cell) bool {
	robot := &s.robots[i]
	if s.Guide == nil {
		return robot.Goal.From(to) < robot.Goal.From(from)
	}
	if !s.grid.CanMove(from, to) {
		return false
	}
	if s.Guide.Turns() {
		return s.Guide.TurningDetour(robot.Potential, from, to, mapf.AnyFacing) == 0
	}
	return s.Guide.Detour(robot.Potential, from, to) == 0
}

// mustEvict is mustPass when the pushed robot may end anywhere. It reports whether the corridor
// is a dead end, with too little room beyond the pusher's goal for the robots that are in it.
func (s *Stepper) mustEvict(pusher int32, back, front mapf.Cell) bool {
	pusherGoal := s.robots[pusher].Goal
	if pusherGoal.From(front) >= pusherGoal.From(back) {
		return false
	}
	room := 0
	for range s.grid.Size() { // a corridor may be a ring
		if pusherGoal.From(front) > pusherGoal.From(back) {
			room++
		}
		if s.now[front] != nobody {
			room--
		}
		onward, ways := s.waysOn(back, front)
		if ways != 1 {
			return ways == 0 && room < 0
		}
		back, front = front, onward
	}
	return false
}

// junctionBehind reports whether a robot on at, backing away from ahead, comes to a junction.
func (s *Stepper) junctionBehind(ahead, at mapf.Cell) bool {
	origin := ahead // a corridor may be a ring
	for steps := 0; at != origin && steps < s.grid.Size(); steps++ {
		onward, ways := s.waysOn(ahead, at)
		if ways != 1 {
			return ways > 1
		}
		ahead, at = at, onward
	}
	return false
}

// waysOn counts the ways out of at other than back to from, and returns one. A
// dead end in which a robot rests on its goal is no way.
func (s *Stepper) waysOn(from, at mapf.Cell) (onward mapf.Cell, ways int) {
	for _, c := range s.grid.Next(at) {
		resting := s.now[c] != nobody && len(s.grid.Next(c)) == 1 && s.robots[s.now[c]].Goal.From(c) == 0
		if c != from && !resting {
			onward = c
			ways++
		}
	}
	return onward, ways
}
