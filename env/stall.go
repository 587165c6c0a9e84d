package env

import "github.com/rlrhpp/rlrhpp/mapf"

// Progress says how steadily a fleet has worked, since the episode began or a snapshot was restored.
type Progress struct {
	// LongestStall is the most steps for which a robot with a task came no nearer to its goal than it had already been.
	LongestStall int `json:"longest_stall"`
	// LongestTask is the most steps that a robot spent on one task, finished or not.
	LongestTask int `json:"longest_task"`
	// Stuck is the number of robots that are stuck at the end (see Simulator.Stuck).
	Stuck int `json:"stuck"`
	// TasksByTenth holds the tasks finished in each tenth of the episode.
	TasksByTenth [10]int `json:"tasks_by_tenth"`
}

// StuckRobot is a robot whose stall has lasted for mapf.StuckAfter steps or more.
type StuckRobot struct {
	Robot    int
	At, Goal mapf.Cell
	Steps    int // of its stall
}

// watch measures progress. It decides nothing, so it is no part of the state.
type watch struct {
	progress Progress
	stalls   []mapf.Stall
	since    []int // for each robot, the time at which it began on its task
}

func (w *watch) reset(robots, time int) {
	w.progress = Progress{}
	w.stalls, w.since = w.stalls[:0], w.since[:0]
	for range robots {
		w.stalls = append(w.stalls, mapf.Stall{})
		w.since = append(w.since, time)
	}
}

// follow takes robot i, which has some tasks, some steps along a path.
func (w *watch) follow(i int, route *mapf.Route, tasks int, path mapf.Path, steps int) {
	w.progress.LongestStall = max(w.progress.LongestStall, w.stalls[i].Follow(route, tasks, path, steps))
}

// finish notes that robot i has finished a task at a time, in an episode of some steps.
func (w *watch) finish(i, time, steps int) {
	w.progress.LongestTask = max(w.progress.LongestTask, time-w.since[i])
	w.progress.TasksByTenth[(time-1)*10/steps]++
	w.since[i] = time
}

// rest notes that robot i has no task at a time.
func (w *watch) rest(i, time int) { w.since[i] = time }

// Progress returns that of the episode so far.
func (s *Simulator) Progress() Progress {
	progress := s.watch.progress
	progress.Stuck = len(s.Stuck())
	for _, since := range s.watch.since {
		progress.LongestTask = max(progress.LongestTask, s.state.Time-since)
	}
	return progress
}

// LongestStall is that of Progress, at no cost.
func (s *Simulator) LongestStall() int { return s.watch.progress.LongestStall }

// Stuck lists the robots that are stuck now.
func (s *Simulator) Stuck() (stuck []StuckRobot) {
	for i, stall := range s.watch.stalls {
		if steps := int(stall.Steps); steps >= mapf.StuckAfter(s.episode.Steps) {
			stuck = append(stuck, StuckRobot{Robot: i, At: s.state.Robots[i].At, Goal: stall.Goal, Steps: steps})
		}
	}
	return stuck
}
