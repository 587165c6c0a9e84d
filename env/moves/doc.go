// Package moves is the environment in which each robot chooses its own move at every step.
//
// It adds three things to an env.Simulator, which still owns the rules and checks every step. A
// Resolver turns the robots' wishes into a step without collisions. An Observer cuts the patch
// that each robot sees. And an Env can ask any mapf.Solver for the moves that it would make.
package moves
