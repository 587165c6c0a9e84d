// Package sweep runs every combination of maps, fleets, solvers, windows, K and
// seeds, and compares the solvers on the same tasks.
//
// New checks a Config and lists its runs. Open ties the sweep to a folder, which
// saves each run as it ends and gives back those of earlier attempts. Do plays
// the rest, and Rows sums them up.
package sweep
