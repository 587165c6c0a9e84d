package pibt

import (
	"math/rand/v2"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// Complete is Step when some moves are fixed beforehand. A robot whose Next is not
// mapf.NoCell keeps it, and the order need not list it. Complete fails, and leaves Next
// meaningless, if the fixed moves collide or drive a robot from a cell that it cannot leave.
func (s *Stepper) Complete(robots []Robot, order []int32, rng *rand.Rand) (ok bool) {
	s.robots, s.rng = robots, rng
	for i := range robots {
		s.now[robots[i].At] = int32(i)
	}
	ok = s.claimFixed() && s.decideRest(order)
	if ok {
		s.waitForTurns()
	}
	for _, r := range robots {
		s.now[r.At] = nobody
		if r.Next != mapf.NoCell {
			s.then[r.Next] = nobody
		}
	}
	return ok
}

// claimFixed claims the cells of the fixed moves, and reports whether those are free of collisions.
func (s *Stepper) claimFixed() bool {
	for i, r := range s.robots {
		if r.Next == mapf.NoCell {
			continue
		}
		other := s.now[r.Next]
		swaps := r.Next != r.At && other != nobody && s.robots[other].Next == r.At
		if swaps || s.then[r.Next] != nobody {
			return false
		}
		s.claim(int32(i), r.Next)
	}
	return true
}

// decideRest lets the other robots decide. One that nobody pushes can only fail if a fixed move takes its cell.
func (s *Stepper) decideRest(order []int32) bool {
	for _, i := range order {
		if !s.undecided(i) {
			continue
		}
		found := s.decide(i)
		if !found {
			return false
		}
	}
	return true
}
