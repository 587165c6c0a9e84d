// Package rhcr is Rolling-Horizon Collision Resolution (Li et al., 2021): lifelong
// MAPF as a sequence of windowed problems, each given to a classical solver.
//
// All its solvers share one frame. It bounds the search by a limit, lengthens the
// window where the robots would make no progress, and hands an unsolved plan to
// the same repair as the RH-PP backbone. Such a plan is marked Infeasible, and
// also TimedOut if the limit ended the search.
package rhcr
