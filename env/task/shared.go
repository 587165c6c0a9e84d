package task

import "github.com/rlrhpp/rlrhpp/mapf"

// RoundRobin deals one list of jobs to the fleet like cards: with N robots, robot
// k gets jobs k, k+N, k+2N and so on. A job is one or more goals, visited in order.
type RoundRobin struct {
	Jobs   [][]mapf.Cell // none may be empty
	Repeat bool          // start again at the end of the list
}

// Next implements Assigner.
func (d *RoundRobin) Next(r *Request) (mapf.Cell, bool) {
	if len(d.Jobs) == 0 || r.Robot >= len(d.Jobs) && !d.Repeat {
		return mapf.NoCell, false
	}
	first := r.Robot % len(d.Jobs)
	job := first
	skip := r.Issued // the goals that the robot has had of this job and its later ones
	for job < len(d.Jobs) {
		if skip < len(d.Jobs[job]) {
			return d.Jobs[job][skip], true
		}
		skip -= len(d.Jobs[job])
		job += r.Robots
		if !d.Repeat {
			continue
		}
		job %= len(d.Jobs)
		if job == first { // the robot's jobs have come full circle, so whole laps can be skipped
			goalsInLap := r.Issued - skip
			skip %= goalsInLap
		}
	}
	return mapf.NoCell, false
}

// Queue gives its next goal to whichever robot asks, until none is left. Unlike
// the other rules, it gives a robot other goals under another solver.
type Queue []mapf.Cell

// Next implements Assigner.
func (q Queue) Next(r *Request) (mapf.Cell, bool) {
	if r.FleetIssued >= len(q) {
		return mapf.NoCell, false
	}
	return q[r.FleetIssued], true
}
