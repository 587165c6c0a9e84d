// Package pibt holds the lifelong solvers that are built on Priority Inheritance
// with Backtracking (Okumura et al., 2022): PIBT itself, which looks one step
// ahead, and WPPL (Jiang et al., 2024), which improves a window of its steps.
//
// Their plans never have a conflict, so they need no repair.
package pibt
