package env

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// delayRange returns the fewest and the most steps of a delay.
func (e Episode) delayRange() (least, most int, err error) {
	leastText, mostText, isRange := strings.Cut(cmp.Or(e.DelaySteps, "1"), "-")
	if !isRange {
		mostText = leastText
	}
	least, leastErr := strconv.Atoi(strings.TrimSpace(leastText))
	most, mostErr := strconv.Atoi(strings.TrimSpace(mostText))
	if leastErr != nil || mostErr != nil || least < 1 || most < least || most > limit.Steps {
		return 0, 0, bad.Input("delay_steps is %q, but must be a number of steps from 1 up, or a range such as 1-5",
			e.DelaySteps)
	}
	return least, most, nil
}

func (e Episode) validateDelays() error {
	_, _, err := e.delayRange()
	return cmp.Or(limit.Range("delay", e.Delay, 0, 1), err)
}

// delay lets robots be delayed during some steps of a legal plan. It returns the paths
// and facings that they really have, which are valid until the next call.
func (s *Simulator) delay(paths []mapf.Path, facings [][]mapf.Direction, steps int) ([]mapf.Path, [][]mapf.Direction) {
	if s.executor == nil {
		s.executor = newExecutor(s.warehouse.Grid, s.episode.Agents)
	}
	least, most, _ := s.episode.delayRange() // the episode is valid
	s.executor.begin(paths, facings, steps)
	for time := s.state.Time; time < s.state.Time+steps; time++ {
		for i := range s.state.Robots {
			robot := &s.state.Robots[i]
			// The stream does not depend on what the robot does, so every solver meets the same delays.
			s.rng.Reset(s.state.Seed, streamDelays, uint64(i), uint64(time))
			if robot.Delayed == 0 && s.rng.Float64() < s.episode.Delay {
				robot.Delayed = least + s.rng.IntN(most-least+1)
				s.recorder.delay(i, time, robot.Delayed)
			}
			s.executor.delayed[i] = robot.Delayed > 0
			robot.Delayed = max(robot.Delayed-1, 0)
		}
		s.executor.step()
	}
	return s.executor.paths, s.executor.facings
}
