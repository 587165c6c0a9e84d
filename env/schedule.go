package env

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// The shares of a planning step's time limit for the scheduler, and then for the routes of robots that were free.
const (
	schedulerShare = 1.0 / 8
	routesShare    = 3.0 / 8
)

// dispatcher is what a simulator needs to hand out the tasks of a pool. The tasks themselves are part of its state.
type dispatcher struct {
	supplier  task.Supplier
	scheduler task.Scheduler
	pool      task.Pool // its Robots say which task each robot holds
	assigned  []int
}

// newDispatcher returns nil for an episode without a pool.
func newDispatcher(w *layout.Warehouse, e Episode) (*dispatcher, error) {
	if e.TaskPool == 0 {
		return nil, nil
	}
	supplier, ok := w.Tasks.(task.Supplier)
	if !ok {
		return nil, bad.Input("task_pool needs tasks that are for any robot, but each robot has goals of its own")
	}
	scheduler, err := task.NewScheduler(cmp.Or(e.Scheduler, task.Matching))
	if err != nil {
		return nil, err
	}
	return &dispatcher{
		supplier:  supplier,
		scheduler: scheduler,
		pool:      task.Pool{Grid: w.Grid, Robots: make([]task.Robot, e.Agents)},
		assigned:  make([]int, e.Agents),
	}, nil
}

// SetScheduler replaces the scheduler that the episode names. It is first asked in the next Reset or Execute.
func (s *Simulator) SetScheduler(scheduler task.Scheduler) error {
	if s.dispatcher == nil {
		return bad.Input("a scheduler needs a pool of tasks: set task_pool")
	}
	s.dispatcher.scheduler = scheduler
	return nil
}

// SetTimeLimit names the wall time allowed for a planning step, or with 0 none. Handing
// out the tasks of a pool then takes about half of it at most: other robots wait for the next step.
func (s *Simulator) SetTimeLimit(limit time.Duration) { s.timeLimit = limit }

// deadline returns the time at which a share of the time limit will have passed, or without a limit zero.
func (s *Simulator) deadline(share float64) time.Time {
	if s.timeLimit <= 0 {
		return time.Time{}
	}
	return time.Now().Add(time.Duration(share * float64(s.timeLimit)))
}

// estimates returns the costs by which tasks are scheduled.
func (s *Simulator) estimates() *mapf.Estimates {
	if s.problem.Guide == nil {
		return s.warehouse.Grid.UnitGuide().Estimates()
	}
	return s.problem.Guide.Estimates()
}

// schedule refills the pool, if there is one, and gives the robots the tasks that the scheduler chooses.
func (s *Simulator) schedule() error {
	d := s.dispatcher
	if d == nil {
		return nil
	}
	err := s.refill()
	s.describePool()
	if err != nil {
		return err
	}
	for i, robot := range d.pool.Robots {
		d.assigned[i] = robot.Task
	}
	d.pool.Costs = s.estimates()
	d.pool.Deadline = s.deadline(schedulerShare)
	if err := d.scheduler.Schedule(&d.pool, d.assigned); err != nil {
		return fmt.Errorf("time %d: the scheduler: %w", s.state.Time, err)
	}
	if err := d.pool.Check(d.assigned); err != nil {
		return fmt.Errorf("time %d: illegal schedule: %w", s.state.Time, err)
	}
	return s.applySchedule()
}

// refill drops the finished tasks from the pool, and reveals as many new ones.
func (s *Simulator) refill() error {
	grid := s.warehouse.Grid
	s.state.Pool = slices.DeleteFunc(s.state.Pool, func(t task.Task) bool { return t.Done == len(t.Errands) })
	for len(s.state.Pool) < s.episode.poolSize() {
		id := s.state.Issued
		s.rng.Reset(s.state.Seed, streamPool, uint64(id))
		errands := s.dispatcher.supplier.Errands(id, s.rng.Rand)
		if len(errands) == 0 {
			break
		}
		for _, errand := range errands {
			if !grid.Free(errand) {
				return bad.Input("task %d has an errand on %s, which is not free", id, grid.Name(errand))
			}
		}
		s.state.Pool = append(s.state.Pool, task.Task{ID: id, Errands: errands, Robot: task.None})
		s.state.Issued++
		s.recorder.reveal(errands, s.state.Time)
	}
	return nil
}

// describePool brings what the scheduler sees up to the state.
func (s *Simulator) describePool() {
	pool := &s.dispatcher.pool
	pool.Tasks = s.state.Pool
	pool.Time = s.state.Time
	pool.Seed = seed.Mix(s.state.Seed, streamSchedules, uint64(s.state.Time))
	for i, robot := range s.state.Robots {
		pool.Robots[i] = task.Robot{At: robot.At, Facing: robot.Facing, Task: task.None}
	}
	for index, t := range pool.Tasks {
		if t.Robot != task.None {
			pool.Robots[t.Robot].Task = index
		}
	}
}

// applySchedule gives each robot its assigned task. A new route may need distance tables, and a whole
// fleet's take seconds. So once the time is up, robots that were free stay so, and their tasks go on waiting.
func (s *Simulator) applySchedule() error {
	d := s.dispatcher
	deadline := s.deadline(routesShare)
	overdue := false
	for i, robot := range d.pool.Robots {
		if d.assigned[i] == robot.Task || overdue && robot.Task == task.None {
			continue
		}
		s.give(i, d.assigned[i])
		if err := s.setRoute(i); err != nil {
			return err
		}
		overdue = !deadline.IsZero() && time.Now().After(deadline)
	}
	return nil
}

// give makes robot i hold the task at an index of the pool, or task.None, in place of its own.
func (s *Simulator) give(i, index int) {
	robot, held := &s.state.Robots[i], &s.dispatcher.pool.Robots[i].Task
	if *held != task.None && s.state.Pool[*held].Robot == i { // unless another robot has taken it already
		s.state.Pool[*held].Robot = task.None
	}
	*held = index
	robot.Goals = robot.Goals[:0]
	id := task.None
	if index != task.None {
		given := &s.state.Pool[index]
		given.Robot = i
		id = given.ID
		robot.Goals = append(robot.Goals, given.Errands...)
		robot.Last = given.Errands[len(given.Errands)-1]
	}
	s.recorder.schedule(i, id, s.state.Time)
}

// runErrand notes that robot i has reached its next errand at a time. It reports whether that finishes its task.
func (s *Simulator) runErrand(i, time int) bool {
	held := &s.state.Pool[s.dispatcher.pool.Robots[i].Task]
	held.Done++
	s.recorder.errand(held.ID, time)
	return held.Done == len(held.Errands)
}
