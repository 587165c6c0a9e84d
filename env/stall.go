package env

import "github.com/rlrhpp/rlrhpp/mapf"

// Progress says how steadily a fleet has worked, since the episode began.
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

// watch measures progress. It decides nothing, so a snapshot may lack it.
type watch struct {
	Progress Progress     `msgpack:"progress"`
	Stalls   []mapf.Stall `msgpack:"stalls"`
	Since    []int        `msgpack:"since"` // for each robot, the time at which it began on its task
}

// fits reports whether a stored watch is that of so many robots.
func (w *watch) fits(robots int) bool {
	return w != nil && len(w.Stalls) == robots && len(w.Since) == robots
}

func (w *watch) reset(robots, time int) {
	w.Progress = Progress{}
	w.Stalls, w.Since = w.Stalls[:0], w.Since[:0]
	for range robots {
		w.Stalls = append(w.Stalls, mapf.Stall{})
		w.Since = append(w.Since, time)
	}
}

// follow takes robot i, which has some tasks, some steps along a path.
func (w *watch) follow(i int, route *mapf.Route, tasks int, path mapf.Path, steps int) {
	w.Progress.LongestStall = max(w.Progress.LongestStall, w.Stalls[i].Follow(route, tasks, path, steps))
}

// finish notes that robot i has finished a task at a time, in an episode of some steps.
func (w *watch) finish(i, time, steps int) {
	w.Progress.LongestTask = max(w.Progress.LongestTask, time-w.Since[i])
	w.Progress.TasksByTenth[(time-1)*10/steps]++
	w.Since[i] = time
}

// rest notes that robot i has no task at a time.
func (w *watch) rest(i, time int) { w.Since[i] = time }

// Progress returns that of the episode so far.
func (s *Simulator) Progress() Progress {
	progress := s.watch.Progress
	progress.Stuck = len(s.Stuck())
	for _, since := range s.watch.Since {
		progress.LongestTask = max(progress.LongestTask, s.state.Time-since)
	}
	return progress
}

// LongestStall is that of Progress, at no cost.
func (s *Simulator) LongestStall() int { return s.watch.Progress.LongestStall }

// Stuck lists the robots that are stuck now.
func (s *Simulator) Stuck() (stuck []StuckRobot) {
	for i, stall := range s.watch.Stalls {
		if steps := int(stall.Steps); steps >= mapf.StuckAfter(s.episode.Steps) {
			stuck = append(stuck, StuckRobot{Robot: i, At: s.state.Robots[i].At, Goal: stall.Goal, Steps: steps})
		}
	}
	return stuck
}
