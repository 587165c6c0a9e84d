package env

import (
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// nextProblem sets the problem of the planning step that begins now.
func (s *Simulator) nextProblem() error {
	s.problem.Time = s.state.Time
	s.problem.Seed = seed.Mix(s.state.Seed, streamPlans, uint64(s.state.Time))
	for i := range s.state.Robots {
		if err := s.setRoute(i); err != nil {
			return err
		}
	}
	return nil
}

// setRoute tops up the goals of robot i until its route is longer than the
// period, so that it cannot run out of them before the next planning step.
func (s *Simulator) setRoute(i int) error {
	grid := s.warehouse.Grid
	robot := &s.state.Robots[i]
	route := &s.problem.Routes[i]

	if err := s.reveal(i); err != nil {
		return err
	}
	goals := append(s.goals[i][:0], robot.Goals...)
	route.Set(grid, robot.At, goals)
	for route.Length() <= s.episode.Period {
		goal, err := s.assign(i)
		if err != nil {
			return err
		}
		goals = append(goals, goal)
		route.Set(grid, robot.At, goals)
	}
	route.Idle = len(robot.Goals) == 0
	if wayOut := s.problem.Guide.WayOut(robot.Last); wayOut != mapf.NoCell && !route.Idle {
		goals = append(goals, wayOut)
		route.Set(grid, robot.At, goals)
	}
	s.goals[i] = goals
	route.Facing = robot.Facing
	route.Padding = len(goals) - len(robot.Goals)
	if route.Length() >= mapf.Unreachable {
		return bad.Input("time %d: robot %d, on %s, cannot reach its goal, %s",
			s.state.Time, i, grid.Name(robot.At), grid.Name(robot.Last))
	}
	return nil
}

// reveal gives robot i as many goals as Episode.Reveal says, or all that are left for it.
func (s *Simulator) reveal(i int) error {
	for range s.episode.Reveal - len(s.state.Robots[i].Goals) {
		if _, err := s.assign(i); err != nil {
			return err
		}
	}
	return nil
}

// assign gives robot i one more task and returns its cell. If there is none, or none
// that it may know yet, it returns the cell on which the robot is to rest, which counts as no task.
func (s *Simulator) assign(i int) (mapf.Cell, error) {
	grid := s.warehouse.Grid
	robot := &s.state.Robots[i]
	rest := robot.Last
	if len(robot.Goals) == 0 {
		rest = robot.At
	}
	knowsEnough := s.episode.Reveal > 0 && len(robot.Goals) >= s.episode.Reveal
	if knowsEnough || s.dispatcher != nil { // from a pool only the scheduler gives tasks
		return rest, nil
	}
	request := s.requestFor(i)
	goal, ok := s.warehouse.Tasks.Next(request)
	switch {
	case !ok:
		return rest, nil
	case !grid.Free(goal):
		return goal, bad.Input("goal %d of robot %d is on %s, which is not free", robot.Issued, i, grid.Name(goal))
	}
	robot.Goals = append(robot.Goals, goal)
	robot.Last = goal
	robot.Loaded = request.Loaded
	robot.Issued++
	s.state.Issued++
	request.Heading[goal]++
	s.recorder.assign(i, goal, s.state.Time)
	return goal, nil
}

// requestFor returns the request for the next task of robot i. Each task has a random stream of its own.
func (s *Simulator) requestFor(i int) *task.Request {
	robot := &s.state.Robots[i]
	s.rng.Reset(s.state.Seed, streamTasks, uint64(i), uint64(robot.Issued))
	s.request.Robot = i
	s.request.Issued = robot.Issued
	s.request.FleetIssued = s.state.Issued
	s.request.Last = robot.Last
	s.request.Loaded = robot.Loaded
	return &s.request
}
