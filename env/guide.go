package env

import (
	"context"
	"slices"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// SetGuide gives the problems of the episode a guide from now on, or with nil takes it away.
// It stays through a Reset. It changes neither the tasks nor the score.
func (s *Simulator) SetGuide(guide *mapf.Guide) error {
	if err := s.checkGuide(guide); err != nil {
		return err
	}
	s.useGuide(guide)
	if s.state.Robots == nil {
		return nil
	}
	return s.nextProblem()
}

// useGuide gives the problem a guide, in the form for turning if robots have to turn.
func (s *Simulator) useGuide(guide *mapf.Guide) {
	s.guide = guide
	s.problem.Guide = guide
	if !s.episode.Turning {
		return
	}
	if guide == nil {
		guide = s.warehouse.Grid.UnitGuide()
	}
	s.problem.Guide = guide.WithTurning()
}

func (c Config) loadGuide(w *layout.Warehouse, threads int) (*mapf.Guide, error) {
	request := load.GuideRequest{
		Name: c.Guide, Robots: c.Agents, Turning: c.Turning, Pooled: c.TaskPool > 0, Threads: threads,
	}
	return load.Guide(context.Background(), w, request)
}

// Guide returns the guide in use, or nil.
func (e *Env) Guide() *mapf.Guide { return e.sim.guide }

// SetGuide makes the environment plan under a guide from now on, or with nil under none, and
// renews the observation. The guide stays through a Reset. A refused guide changes nothing.
func (e *Env) SetGuide(guide *mapf.Guide) error {
	if guide == e.Guide() {
		return nil
	}
	if err := e.sim.SetGuide(guide); err != nil {
		return err
	}
	if e.sim.begun() == nil {
		e.observe()
	}
	return nil
}

// SetGuide gives every environment the same guide, whose tables they then share.
func (p *Pool) SetGuide(guide *mapf.Guide) error {
	return p.each(func(_ int, e *Env) error { return e.SetGuide(guide) })
}

func (s *Simulator) checkGuide(guide *mapf.Guide) error {
	if guide == nil {
		return nil
	}
	if guide.Turns() && !s.episode.Turning {
		return bad.Input("the guide is one for robots that turn, but turning is off")
	}
	grid := s.warehouse.Grid
	if guide.Grid() != grid && !guide.Grid().Equal(grid) {
		return bad.Input("the guide was made for another map than %s", s.warehouse.Name)
	}
	if most := mapf.GuideCapacity(grid); s.episode.Agents > most {
		return bad.Input("on a map of %d cells the tables of a guide have room for %d robots, not %d: run without one",
			grid.Size(), most, s.episode.Agents)
	}
	return nil
}

// Prepare computes the guide's tables for the present goals, on some threads; 0 means one for
// each core. Without it the solver computes them when it needs them.
//
// Where Episode.Reveal bounds what is known, preparation sees no task, as in the League of Robot
// Runners. It then computes the tables of all cells on a small map, and of the hubs on a large one.
func (s *Simulator) Prepare(threads int) {
	guide := s.problem.Guide
	if guide == nil {
		return
	}
	toward := guide.Toward
	if guide.Turns() {
		toward = guide.TowardTurning
	}
	goals := s.goalsToPrepare()
	parallel.For(len(goals), parallel.Threads(threads), func(_, i int) { toward(goals[i]) })
}

// smallMap is the most cells of a map for which the tables of all goals are prepared. They take up to 200 MB.
const smallMap = 5000

func (s *Simulator) goalsToPrepare() []mapf.Cell {
	grid := s.warehouse.Grid
	switch {
	case s.episode.Reveal == 0:
		return slices.Concat(s.goals...)
	case grid.Size() <= smallMap:
		return grid.Cells()
	}
	hubs := grid.Hubs()
	return hubs[:min(len(hubs), mapf.GuideCapacity(grid)/4)] // a table with turning is up to four times as large
}
