package pibt

import (
	"math/rand/v2"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// closer holds the cells that StepAround closes.
const closer int32 = -2

// StepAround is Complete when the robots that are left to decide may not enter some cells. It cannot
// fail, since the fixed moves must not collide, and none may end on the cell of one of those robots.
func (s *Stepper) StepAround(closed []mapf.Cell, robots []Robot, order []int32, rng *rand.Rand) {
	for _, c := range closed {
		s.then[c] = closer
	}
	for _, r := range robots {
		if r.Next != mapf.NoCell {
			s.then[r.Next] = nobody // the robot claims it itself
		}
	}
	s.Complete(robots, order, rng)
	for _, c := range closed {
		s.then[c] = nobody
	}
}
