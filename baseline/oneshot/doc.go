// Package oneshot solves classic MAPF instances: each robot has one goal and
// stays there. A robot's cost is the time of its last arrival.
//
// [Solve] runs any [Solver] within a limit, and returns either a plan that has
// passed mapf.Checker or the reason why there is none. docs/one-shot.md
// describes the solvers.
package oneshot
