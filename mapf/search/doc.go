// Package search finds one robot's cheapest path through its goals, around the
// paths that other robots have reserved.
//
// Reservations count for the steps of a window. Beyond it, or beyond the last
// reservation, a path costs its true distance. [Wave] is the fast search and
// [SIPP] the one that the papers use; both return paths of the same cost.
// [Prioritized] plans a fleet with either, one robot after another.
//
// Each of the tables of space and time answers one question:
//   - May a robot take this step? [Table] has one bit for it, so that a search asks about 64 cells at once.
//   - How many robots would it meet? [Traffic] has one count for each cell and time.
//   - Which robots would it meet? Neither knows. The solvers that ask, such as
//     CBS, PBS and neighbourhood search, keep a list of the visits to each cell.
package search
