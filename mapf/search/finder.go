package search

import "github.com/rlrhpp/rlrhpp/mapf"

// A Finder plans one robot at a time. It reuses its memory, so one goroutine uses it at a time.
type Finder interface {
	// Find returns a cheapest path for route that respects table, written over
	// buffer, and its cost as mapf.Route.Cost defines it. The path ends at the
	// last goal or at the end of the window, whichever comes first. If the robot
	// is trapped, ok is false and the content of buffer is lost.
	//
	// Traffic may be nil. It never changes the cost: a Finder may use it to choose among the cheapest paths.
	Find(table *Table, traffic *Traffic, route *mapf.Route, buffer mapf.Path) (path mapf.Path, cost int, ok bool)
}
