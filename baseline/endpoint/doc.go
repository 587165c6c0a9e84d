// Package endpoint holds the two solvers that RHCR's Table 1 compares it with:
// holding endpoints (Ma et al., 2017) and reserving dummy paths (Liu et al., 2019).
//
// In both, every robot always has a whole path, free of conflicts, to an endpoint
// on which it can stay for good. At each time step only the robots with a new goal
// plan again, one after another, around the paths of all the others. The window
// and the period of a problem make no difference to the paths.
//
// The map has to be well-formed. Its endpoints are the cells with a role other
// than mapf.Travel; every goal must be one, and every two must be joined by a path
// through no third. Solve refuses any other problem as bad input.
package endpoint
