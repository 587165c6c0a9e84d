package mapf

import (
	"errors"
	"fmt"
	"slices"
)

// NoTask is the task of an Assignment that leaves a robot without one.
const NoTask = -1

// PoolRecord is the history of a pool of tasks, from which any robot may be assigned any.
type PoolRecord struct {
	Size     int          `json:"size"`               // the most tasks that it holds at a time
	Tasks    []PooledTask `json:"tasks,omitempty"`    // as they were revealed; a task's number is its index
	Schedule []Assignment `json:"schedule,omitempty"` // in the order of time
}

// PooledTask is one task of a pool.
type PooledTask struct {
	Revealed int    `json:"revealed"`
	Errands  []Cell `json:"errands"`
	Done     []int  `json:"done,omitempty"` // the time of each errand that was done
}

func (t *PooledTask) finished() bool { return len(t.Done) == len(t.Errands) }

// Assignment says which task a robot holds in the steps after a time.
type Assignment struct {
	Time  int `json:"time"`
	Agent int `json:"agent"`
	Task  int `json:"task"`
}

// FinishTimes returns the times at which whole tasks were finished, the earliest first.
func (p *PoolRecord) FinishTimes() (times []int) {
	for _, task := range p.Tasks {
		if task.finished() && len(task.Done) > 0 {
			times = append(times, task.Done[len(task.Done)-1])
		}
	}
	slices.Sort(times)
	return times
}

// Holders returns, for each task of a legal record, the assignment under which its errands were
// done or which holds at the end. Where there is none, its Task is NoTask.
func (p *PoolRecord) Holders() []Assignment {
	holders := slices.Repeat([]Assignment{{Task: NoTask}}, len(p.Tasks))
	latest := map[int]Assignment{} // of each robot
	for _, a := range p.Schedule {
		before, had := latest[a.Agent]
		if had && before.Task == a.Task {
			continue
		}
		if had && before.Task != NoTask && holders[before.Task] == before && len(p.Tasks[before.Task].Done) == 0 {
			holders[before.Task].Task = NoTask
		}
		latest[a.Agent] = a
		if a.Task != NoTask {
			holders[a.Task] = a
		}
	}
	return holders
}

// goals returns the errands of each of the Holders.
func (p *PoolRecord) goals() (goals []Task) {
	holders := slices.DeleteFunc(p.Holders(), func(a Assignment) bool { return a.Task == NoTask })
	slices.SortStableFunc(holders, func(a, b Assignment) int { return a.Time - b.Time })
	for _, a := range holders {
		task := &p.Tasks[a.Task]
		for i, errand := range task.Errands {
			goal := Task{Agent: a.Agent, Cell: errand, Assigned: a.Time}
			if i < len(task.Done) {
				goal.Finished = &task.Done[i]
			}
			goals = append(goals, goal)
		}
	}
	return goals
}

// Credit sets the Done of each task to what robots do that follow some paths, all of one length. In each step the
// robots move, the schedule applies, and a robot on its next errand has done it. It stops at an illegal assignment.
func (p *PoolRecord) Credit(paths []Path) error {
	for i := range p.Tasks {
		p.Tasks[i].Done = nil
	}
	held := slices.Repeat([]int{NoTask}, len(paths))
	schedule := p.Schedule
	for time := range paths[0] {
		for robot, id := range held {
			if id == NoTask {
				continue
			}
			task := &p.Tasks[id]
			if paths[robot][time] == task.Errands[len(task.Done)] {
				task.Done = append(task.Done, time)
			}
			if task.finished() {
				held[robot] = NoTask
			}
		}
		due := 0
		for due < len(schedule) && schedule[due].Time == time {
			due++
		}
		if err := p.assign(held, schedule[:due]); err != nil {
			return fmt.Errorf("time %d: %w", time, err)
		}
		schedule = schedule[due:]
	}
	if len(schedule) > 0 {
		return fmt.Errorf("the assignment to robot %d at time %d is out of order", schedule[0].Agent, schedule[0].Time)
	}
	return nil
}

// assign applies the assignments of one time to the tasks that the robots hold.
func (p *PoolRecord) assign(held []int, due []Assignment) error {
	holder := map[int]int{} // of the tasks that are assigned now
	for _, a := range due {
		if a.Agent < 0 || a.Agent >= len(held) {
			return fmt.Errorf("a task goes to robot %d, but there are %d robots", a.Agent, len(held))
		}
		if own := held[a.Agent]; own != NoTask && own != a.Task && len(p.Tasks[own].Done) > 0 {
			return fmt.Errorf("robot %d gives up task %d, whose first errand is done", a.Agent, own)
		}
		held[a.Agent] = a.Task
		if a.Task == NoTask {
			continue
		}
		if a.Task < 0 || a.Task >= len(p.Tasks) || p.Tasks[a.Task].Revealed > a.Time || p.Tasks[a.Task].finished() {
			return fmt.Errorf("robot %d gets task %d, which is not in the pool", a.Agent, a.Task)
		}
		holder[a.Task] = a.Agent
	}
	for robot, id := range held {
		if other, assigned := holder[id]; assigned && other != robot {
			return fmt.Errorf("robots %d and %d both hold task %d", robot, other, id)
		}
	}
	return nil
}

// check returns the first way in which the record breaks the rules, or claims what the paths do not show.
func (p *PoolRecord) check(g *Grid, paths []Path) error {
	if p.Size < 1 {
		return errors.New("the pool has no room for a task")
	}
	for id, task := range p.Tasks {
		if len(task.Errands) == 0 || slices.ContainsFunc(task.Errands, func(c Cell) bool { return !g.Free(c) }) {
			return fmt.Errorf("task %d has no errands, or one on a cell that is not free", id)
		}
	}
	replayed := PoolRecord{Tasks: slices.Clone(p.Tasks), Schedule: p.Schedule}
	if err := replayed.Credit(paths); err != nil {
		return err
	}
	finishes := replayed.FinishTimes()
	for id, task := range p.Tasks {
		if done := replayed.Tasks[id].Done; !slices.Equal(task.Done, done) {
			return fmt.Errorf("task %d claims errands at the times %v, but the paths show %v", id, task.Done, done)
		}
		makesRoom := id - p.Size // the finish that makes room for it
		if makesRoom >= len(finishes) || makesRoom >= 0 && task.Revealed < finishes[makesRoom] {
			return fmt.Errorf("time %d: task %d is revealed while the pool is full", task.Revealed, id)
		}
	}
	return nil
}
