// Package eval runs solvers by name and compares them.
package eval
