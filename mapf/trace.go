package mapf

import (
	"errors"
	"fmt"
)

// TraceVersion is the version of the trace format that this package writes.
const TraceVersion = 1

// Trace is the record of a run. Its JSON form is the trace file.
type Trace struct {
	Version int      `json:"version"`
	Rows    int      `json:"rows"`
	Cols    int      `json:"cols"`
	Map     []string `json:"map"`
	Exits   []int    `json:"exits,omitempty"` // for each cell, on one-way maps only
	Paths   []Path   `json:"paths"`           // for each robot, its cell at each time
	Tasks   []Task   `json:"tasks"`           // each robot's are in order

	Title string    `json:"title,omitempty"`
	Plans []Planned `json:"plans,omitempty"`
}

// Task is one goal of one robot.
type Task struct {
	Agent    int  `json:"agent"`
	Cell     Cell `json:"cell"`
	Assigned int  `json:"assigned"`
	Finished *int `json:"finished"` // nil if the run ended first
}

// Planned records the priorities and failures of the planning step at one time.
type Planned struct {
	Time   int     `json:"time"`
	Order  []int32 `json:"order,omitempty"`  // robots, the highest priority first
	Failed []int32 `json:"failed,omitempty"` // robots that found no path
}

// NewTrace returns a trace on g with no robots yet.
func NewTrace(g *Grid) *Trace {
	t := &Trace{Version: TraceVersion, Rows: g.rows, Cols: g.cols, Map: g.Lines(), Tasks: []Task{}}
	if g.oneWay {
		for _, exits := range g.exits {
			t.Exits = append(t.Exits, int(exits))
		}
	}
	return t
}

// Grid returns the map of the trace.
func (t *Trace) Grid() (*Grid, error) {
	var exits []Exits
	for c, e := range t.Exits {
		if e < 0 || e > 15 {
			return nil, fmt.Errorf("the exits of cell %d are %d, not a number from 0 to 15", c, e)
		}
		exits = append(exits, Exits(e))
	}
	g, err := NewGrid(t.Map, exits)
	if err == nil && (g.rows != t.Rows || g.cols != t.Cols) {
		return nil, fmt.Errorf("the map is %dx%d, but rows and cols say %dx%d", g.rows, g.cols, t.Rows, t.Cols)
	}
	return g, err
}

// Steps returns the number of steps in the trace.
func (t *Trace) Steps() int {
	if len(t.Paths) == 0 {
		return 0
	}
	return len(t.Paths[0]) - 1
}

// Finished returns the number of finished tasks.
func (t *Trace) Finished() int {
	n := 0
	for _, task := range t.Tasks {
		if task.Finished != nil {
			n++
		}
	}
	return n
}

// Check returns the first way in which the trace breaks the rules, or nil: an
// illegal move, a collision, or a task claimed at the wrong place or time.
func (t *Trace) Check() error {
	g, err := t.Grid()
	if err != nil {
		return err
	}
	if err := t.checkMoves(g); err != nil {
		return err
	}
	return t.checkTasks(g)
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
	checker, from, to := NewChecker(g), make([]Cell, len(t.Paths)), make([]Cell, len(t.Paths))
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
			return fmt.Errorf("time %d: robot %d finishes its goal on %s out of turn", time, task.Agent, g.Name(task.Cell))
		}
		free[task.Agent] = time
	}
	return nil
}
