package mapf

import (
	"errors"
	"fmt"
)

// Check returns the first way in which the trace breaks the rules, or nil: an
// illegal move or turn, a collision, or a task claimed at the wrong place or time.
func (t *Trace) Check() error {
	g, err := t.Grid()
	if err != nil {
		return err
	}
	if err := t.checkMoves(g); err != nil {
		return err
	}
	if err := t.checkFacings(g); err != nil {
		return err
	}
	if err := t.checkDelays(); err != nil {
		return err
	}
	if t.Pool == nil {
		return t.checkTasks(g)
	}
	if len(t.Tasks) > 0 {
		return errors.New("the trace has tasks outside its pool")
	}
	return t.Pool.check(g, t.Paths)
}

func (t *Trace) checkFacings(g *Grid) error {
	if t.Facings != nil && len(t.Facings) != len(t.Paths) {
		return fmt.Errorf("there are facings for %d robots, but paths for %d", len(t.Facings), len(t.Paths))
	}
	for i, facings := range t.Facings {
		path := t.Paths[i]
		if len(facings) != len(path) {
			return fmt.Errorf("robot %d has %d facings, but %d positions", i, len(facings), len(path))
		}
		for time := range path {
			before := max(time-1, 0)
			if err := g.CheckTurn(i, path[before], path[time], facings[before], facings[time], time); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *Trace) checkDelays() error {
	for i, d := range t.Delays {
		if d.Agent < 0 || d.Agent >= len(t.Paths) || d.Time < 0 || d.Time > t.Steps() || d.Steps < 1 {
			return fmt.Errorf("delay %d has an impossible robot, time or length", i)
		}
		for step := range min(d.Steps, t.Steps()-d.Time) {
			time := d.Time + step + 1
			moves := t.Paths[d.Agent][time] != t.Paths[d.Agent][d.Time]
			turns := t.Facings != nil && t.Facings[d.Agent][time] != t.Facings[d.Agent][d.Time]
			if moves || turns {
				return fmt.Errorf("time %d: robot %d does not stand still, though it is delayed", time, d.Agent)
			}
		}
	}
	return nil
}

func (t *Trace) checkMoves(g *Grid) error {
	if len(t.Paths) == 0 || len(t.Paths[0]) == 0 {
		return errors.New("the trace has no paths")
	}
	for i, path := range t.Paths {
		if len(path) != len(t.Paths[0]) {
			return fmt.Errorf("robot %d has %d positions, but robot 0 has %d", i, len(path), len(t.Paths[0]))
		}
	}
	checker := NewChecker(g)
	from, to := make([]Cell, len(t.Paths)), make([]Cell, len(t.Paths))
	for time := range t.Paths[0] {
		for i, path := range t.Paths {
			from[i], to[i] = path[max(time-1, 0)], path[time]
		}
		if err := checker.Step(from, to, time); err != nil {
			return err
		}
	}
	return nil
}

func (t *Trace) checkTasks(g *Grid) error {
	free := make([]int, len(t.Paths)) // when each robot finished its last task
	for i, task := range t.Tasks {
		switch {
		case task.Agent < 0 || task.Agent >= len(t.Paths):
			return fmt.Errorf("task %d belongs to robot %d, but there are %d robots", i, task.Agent, len(t.Paths))
		case !g.Free(task.Cell):
			return fmt.Errorf("task %d is on %s, which is not free", i, g.Name(task.Cell))
		case task.Finished == nil:
			free[task.Agent] = Unbounded
			continue
		}
		time := *task.Finished
		if time < 0 || time > t.Steps() || t.Paths[task.Agent][time] != task.Cell {
			return fmt.Errorf("time %d: robot %d is not on its goal, %s", time, task.Agent, g.Name(task.Cell))
		}
		if time < max(task.Assigned, free[task.Agent]) {
			goal := g.Name(task.Cell)
			return fmt.Errorf("time %d: robot %d finishes its goal on %s out of turn", time, task.Agent, goal)
		}
		free[task.Agent] = time
	}
	return nil
}
