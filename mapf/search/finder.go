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

// NewFinder returns the fastest Finder under a guide, which for the nil guide is a Wave.
//
// Under any other guide a path's cost is the guide's LeastCost of the route plus its Delay. Traffic
// then does more than break ties: each robot met in it adds a soft cost, for which a path may accept some delay.
func NewFinder(guide *mapf.Guide) Finder {
	if guide == nil {
		return new(Wave)
	}
	return &weighted{guide: guide}
}
