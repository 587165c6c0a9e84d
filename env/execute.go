package env

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// Execute moves the robots along a plan for one period, or to the end of the
// episode. If any of those steps breaks a rule, it moves none and says why.
// Under delays some robots get less far, and the next problem begins where they are.
func (s *Simulator) Execute(plan *mapf.Plan) error {
	if err := s.ready(); err != nil {
		return err
	}
	steps := min(s.episode.Period, s.episode.Steps-s.state.Time)
	if err := s.check(plan, steps); err != nil {
		return fmt.Errorf("illegal plan: %w", err)
	}
	facings, err := s.checkTurns(plan, steps)
	if err != nil {
		return fmt.Errorf("illegal plan: %w", err)
	}
	paths := plan.Paths
	if s.episode.Delay > 0 {
		paths, facings = s.delay(paths, facings, steps)
		if err := s.check(&mapf.Plan{Paths: paths}, steps); err != nil {
			return fmt.Errorf("illegal execution of a legal plan: %w", err)
		}
	}
	for i := range facings {
		s.state.Robots[i].Facing = mapf.FacingAt(facings[i], steps)
	}
	s.recorder.move(paths, facings, steps)
	s.recorder.plan(s.state.Time, plan)
	for i, path := range paths {
		s.follow(i, path, steps)
	}
	s.state.Time += steps

	began := time.Now()
	err = cmp.Or(s.schedule(), s.nextProblem())
	s.elapsed = time.Since(began)
	return err
}

// check returns the first rule that a plan breaks within some steps.
func (s *Simulator) check(plan *mapf.Plan, steps int) error {
	if plan == nil || len(plan.Paths) != len(s.state.Robots) {
		return errors.New("it does not have one path for each robot")
	}
	for i, robot := range s.state.Robots {
		if len(plan.Paths[i]) == 0 || plan.Paths[i][0] != robot.At {
			return fmt.Errorf("time %d: the path of robot %d does not begin on its %s",
				s.state.Time, i, s.warehouse.Grid.Name(robot.At))
		}
		s.to[i] = robot.At
	}
	for t := 1; t <= steps; t++ {
		for i, path := range plan.Paths {
			s.from[i] = s.to[i]
			s.to[i] = mapf.At(path, t)
		}
		if err := s.checker.Step(s.from, s.to, s.state.Time+t); err != nil {
			return err
		}
	}
	return nil
}

// follow moves robot i some steps along a path. It finishes at most one goal in each.
func (s *Simulator) follow(i int, path mapf.Path, steps int) {
	robot := &s.state.Robots[i]
	s.watch.follow(i, &s.problem.Routes[i], len(robot.Goals), path, steps)
	moved := false
	for t := 1; t <= steps; t++ {
		next := mapf.At(path, t)
		moved = moved || next != robot.At
		robot.At = next
		if len(robot.Goals) > 0 && robot.Goals[0] == next {
			s.arrive(i, s.state.Time+t)
		}
	}
	s.moved[i] = moved
	if len(robot.Goals) == 0 {
		s.watch.rest(i, s.state.Time+steps)
	}
}

// arrive notes that robot i has reached its next goal at a time. That is a task, or an errand of one.
func (s *Simulator) arrive(i, time int) {
	robot := &s.state.Robots[i]
	robot.Goals = slices.Delete(robot.Goals, 0, 1)
	if s.dispatcher == nil {
		s.request.Heading[robot.At]--
		s.recorder.finish(i, time)
	} else if finished := s.runErrand(i, time); !finished {
		return
	}
	s.state.Finished++
	s.watch.finish(i, time, s.episode.Steps)
}
