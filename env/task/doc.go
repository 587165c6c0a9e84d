// Package task holds the rules by which robots get their goals.
//
// A rule keeps no state of its own: all that it needs is in the [Request]. So one
// [Assigner] serves any number of simulations, and a snapshot need not know about it.
//
// A rule that is a [Supplier] can fill a [Pool] instead, with tasks of several
// errands. A [Scheduler] then decides which robot takes which.
package task
