package pibt

import "github.com/rlrhpp/rlrhpp/mapf"

// With turning, robots choose their cells as if they could go there at once, though at the price
// of their turns. Then those that do not face their cells yet stay and turn, and those behind them wait.

// turningCost is cost for a robot that has to turn. It turns for a move that it has chosen, so a wait gains nothing.
func (r *Robot) turningCost(guide *mapf.Guide, c mapf.Cell) int {
	if c == r.At {
		return int(guide.Tolls()[c].Moves[mapf.Wait])
	}
	return int(guide.TurningDetour(r.Potential, r.At, c, r.Bearing))
}

// waitForTurns takes back the moves that have to wait for a turn.
func (s *Stepper) waitForTurns() {
	if !s.Guide.Turns() {
		return
	}
	for i := range s.robots {
		s.robots[i].Wanted = s.robots[i].Next
	}
	for i := range s.robots {
		if robot := &s.robots[i]; !robot.Bearing.Allows(s.grid, robot.At, robot.Next) {
			s.holdBack(int32(i))
		}
	}
}

// holdBack keeps robot i on its cell, and with it the line of robots that meant to follow.
func (s *Stepper) holdBack(i int32) {
	s.then[s.robots[i].Next] = nobody
	for i >= 0 { // neither nobody nor closer
		at := s.robots[i].At
		follower := s.then[at]
		s.claim(i, at)
		i = follower
	}
}

// Advance puts the robot on the cell that a step has given it.
func (r *Robot) Advance(g *mapf.Grid) {
	r.Bearing = r.Bearing.After(g, r.At, r.Next)
	r.At = r.Next
}
