package task

import (
	"time"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// None stands for the absence of a task, or of a robot.
const None = -1

// Task is one task of a Pool. One robot has to visit all its errands, in order.
type Task struct {
	ID      int         `msgpack:"id"` // the number of tasks that were revealed before it
	Errands []mapf.Cell `msgpack:"errands"`
	Done    int         `msgpack:"done"`  // of its errands
	Robot   int         `msgpack:"robot"` // that holds it, or None
}

// Open reports whether the first errand is done. The task must then stay with its robot.
func (t *Task) Open() bool { return t.Done > 0 }

// Robot is a robot as a Scheduler sees it.
type Robot struct {
	At     mapf.Cell
	Facing mapf.Direction // it counts only if robots have to turn
	Task   int            // the one that it holds, as an index of Pool.Tasks, or None
}

// Pool is all that a Scheduler may know at one planning step.
type Pool struct {
	Grid   *mapf.Grid
	Costs  *mapf.Estimates // under the run's guide; without one, each step costs a mapf.TollUnit
	Robots []Robot
	Tasks  []Task // those that are revealed and not finished, the oldest first
	Time   int    // the steps executed so far
	Seed   uint64 // the only source of randomness; it differs at each planning step
	// Deadline, unless it is zero, is when the scheduler should return. Robots may be left for the next step.
	Deadline time.Time
}

func (p *Pool) overdue() bool { return !p.Deadline.IsZero() && time.Now().After(p.Deadline) }

// A Scheduler decides which robot takes which task of a pool. It is asked before each planning step.
type Scheduler interface {
	// Schedule changes assigned, which comes with each Robot's Task. No two robots may get one task, and
	// an open task must stay with its robot. It neither changes nor keeps the pool.
	Schedule(p *Pool, assigned []int) error
}

// The names of the schedulers.
const (
	FirstCome = "first-come"
	Nearest   = "nearest"
	Matching  = "matching"
)

// schedulers registers the schedulers. None remembers an earlier step, so a snapshot need not know about them.
var schedulers = map[string]func() Scheduler{
	FirstCome: func() Scheduler { return firstCome{} },
	Nearest:   func() Scheduler { return nearest{} },
	Matching:  func() Scheduler { return new(matching) },
}

// NewScheduler returns the scheduler of a name, for one simulation at a time.
func NewScheduler(name string) (Scheduler, error) {
	if err := bad.Key("scheduler", name, schedulers); err != nil {
		return nil, err
	}
	return schedulers[name](), nil
}

// Check returns the first rule that a schedule breaks, or nil.
func (p *Pool) Check(assigned []int) error {
	holders := make([]int32, len(p.Tasks)) // 1 + the robot
	for robot, index := range assigned {
		held := p.Robots[robot].Task
		switch {
		case held != None && held != index && p.Tasks[held].Open():
			return bad.Input("robot %d cannot give up task %d, whose first errand is done", robot, p.Tasks[held].ID)
		case index == None:
			continue
		case index < 0 || index >= len(p.Tasks):
			return bad.Input("robot %d gets the task at index %d, but the pool has %d", robot, index, len(p.Tasks))
		case holders[index] != 0:
			return bad.Input("robots %d and %d both get task %d", holders[index]-1, robot, p.Tasks[index].ID)
		}
		holders[index] = int32(robot + 1)
	}
	return nil
}

// waiting lists the tasks that a schedule gives to no robot, the oldest first.
func (p *Pool) waiting(assigned []int) []int {
	taken := make([]bool, len(p.Tasks))
	for _, index := range assigned {
		if index != None {
			taken[index] = true
		}
	}
	var waiting []int
	for index := range p.Tasks {
		if !taken[index] {
			waiting = append(waiting, index)
		}
	}
	return waiting
}
