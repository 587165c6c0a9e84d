// Package pibt computes one collision-free step for a whole fleet by Priority
// Inheritance with Backtracking (Okumura et al., 2022): each robot takes its best
// cell, and pushes an undecided robot out of it.
package pibt
