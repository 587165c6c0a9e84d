package env

import "github.com/rlrhpp/rlrhpp/mapf"

// watch measures the robots' stalls. It decides nothing, so it is no part of the state.
type watch struct {
	stalls  []mapf.Stall
	longest int
}

func (w *watch) reset(robots int) {
	w.stalls = append(w.stalls[:0], make([]mapf.Stall, robots)...)
	w.longest = 0
}

// follow takes robot i, which has some tasks, some steps along a path.
func (w *watch) follow(i int, route *mapf.Route, tasks int, path mapf.Path, steps int) {
	w.longest = max(w.longest, w.stalls[i].Follow(route, tasks, path, steps))
}

// LongestStall returns the most steps for which a robot with a task has come no nearer to
// its goal than it had already been, since the episode began or a snapshot was restored.
func (s *Simulator) LongestStall() int { return s.watch.longest }

// Stall returns the present stall of a robot.
func (s *Simulator) Stall(robot int) mapf.Stall { return s.watch.stalls[robot] }
