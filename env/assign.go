package env

import (
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
)

// Pool returns the tasks and robots as a scheduler sees them, or nil if tasks do
// not come from a pool. It is valid until the simulator changes, and is only to be read.
func (s *Simulator) Pool() *task.Pool {
	if s.dispatcher == nil {
		return nil
	}
	return &s.dispatcher.pool
}

// CheckSchedule returns the error with which Assign would refuse a schedule, or nil.
func (s *Simulator) CheckSchedule(assigned []int) error {
	if err := s.ready(); err != nil {
		return err
	}
	switch {
	case s.dispatcher == nil:
		return bad.Input("a schedule needs a pool of tasks: set task_pool")
	case len(assigned) != s.episode.Agents:
		return bad.Input("a schedule for %d robots, not %d", len(assigned), s.episode.Agents)
	}
	return s.Pool().Check(assigned)
}

// Assign gives each robot the task at an index of Pool, or task.None, before the next plan. It is for a
// caller that takes the scheduler's turn between steps. A refused schedule changes nothing.
func (s *Simulator) Assign(assigned []int) error {
	if err := s.CheckSchedule(assigned); err != nil {
		return err
	}
	copy(s.dispatcher.assigned, assigned)
	if err := s.applySchedule(); err != nil {
		return err
	}
	return s.nextProblem()
}

// Assign is Simulator.Assign, and renews the observation.
func (e *Env) Assign(assigned []int) error {
	if err := e.sim.Assign(assigned); err != nil {
		return err
	}
	e.observe()
	return nil
}
