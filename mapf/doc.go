// Package mapf is the vocabulary of multi-agent path finding on a grid: the
// [Grid] and its distances, a windowed [Problem], the [Solver] that turns it
// into a [Plan], and the checks that hold plans and traces to the rules.
//
// The rules: in one step a robot waits or moves along an edge. No two robots
// share a cell or swap cells; following, and rotating round a cycle, are legal.
// A robot finishes its next goal by ending a step on it, so it finishes at most
// one goal a step, and a goal under the robot takes one step.
//
// Under a guide that [Guide.Turns], a robot also faces one way. It moves only forward,
// and in a step in which it stays on its cell it may make a quarter turn.
package mapf
