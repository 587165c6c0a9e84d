package mapf

import (
	"context"
	"math"
	"time"
)

// Unbounded is the window that never ends.
const Unbounded = math.MaxInt32

// Problem is one planning step of lifelong MAPF.
type Problem struct {
	Grid *Grid
	// Routes has one entry for each robot. In a simulation each is longer than Period.
	Routes []Route
	// Window (w) is the number of steps in which a solver resolves conflicts.
	Window int
	// Period (h) is the number of steps that are executed before the next problem.
	Period int
	// Time counts the steps executed so far. At 0 a solver forgets earlier problems.
	Time int
	// Seed is the only source of a solver's randomness. It differs at each planning step.
	Seed uint64
	// Guide, if not nil, gives the moves their costs. A solver may ignore it,
	// unless it Turns: then a robot moves only the way it faces, and a quarter turn takes a step.
	Guide *Guide
	// Slack (k) asks for a robust plan: after a robot has left a cell, no other is to enter it for so many
	// steps. A robot can then be that late and hold up nobody. A solver may ignore it.
	Slack int
	// Elapsed is the wall time that the planning step has taken before the solver gets it. It counts towards a Limit.
	Elapsed time.Duration
}

// Plan is a solver's answer.
type Plan struct {
	// Paths has one path for each robot, from its start. The first Period steps
	// are free of conflicts. A robot waits where its path ends.
	Paths []Path
	// Facings holds, if robots have to turn, each robot's facing at each time of its path.
	// If it is nil, robots turn as Guide.Facings says.
	Facings [][]Direction
	// Infeasible says that the solver could not resolve every conflict in the
	// window, and left the rest to a repair.
	Infeasible bool
	// TimedOut says that the solver reached its Limit before it had a solution.
	TimedOut bool
	// Order lists the robots from the highest priority down, if the solver has priorities.
	Order []int32
	// Failed, if not nil, marks the robots for which no conflict-free path was found.
	Failed []bool
	// Untangled counts the robots that the solver took in hand to end a stall.
	Untangled int
}

// A Solver plans the successive problems of one run. One goroutine uses it at a
// time. It neither changes nor keeps the problem, and its plan is valid until the next call.
type Solver interface {
	Solve(ctx context.Context, p *Problem) (*Plan, error)
}

// Limit bounds the effort of one call to a solver. Zero means no bound.
type Limit struct {
	// Time is wall time, so results depend on the machine.
	Time time.Duration
	// Work counts single-robot searches, so results are reproducible.
	Work int
}

// Pad continues a path with waits until it has some steps.
func Pad(path Path, steps int) Path {
	for len(path) <= steps {
		path = append(path, path[len(path)-1])
	}
	return path
}

// At returns the cell of a robot that follows path and then waits.
func At(path Path, t int) Cell { return path[min(t, len(path)-1)] }
