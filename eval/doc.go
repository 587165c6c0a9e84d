// Package eval runs solvers by name and measures them.
//
// A [Spec] holds the settings of one lifelong episode, and a [Run] plays it on a
// warehouse, with a solver of the table (see [Solvers]) or with any mapf.Solver.
// [OneShot] does the same for one-shot MAPF. Package sweep compares many runs.
package eval
