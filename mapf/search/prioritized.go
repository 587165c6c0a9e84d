package search

import "github.com/rlrhpp/rlrhpp/mapf"

// Prioritized is prioritized planning: robots take turns, and each gets its
// cheapest path around the reservations of those before it. One goroutine uses it at a time.
type Prioritized struct {
	Finder Finder
	// Table holds what the first robot must avoid, and gains each path that is planned.
	Table *Table
	// Traffic holds the expected paths of the robots whose turn is still to come. It must not be nil.
	Traffic *Traffic
}

// Turn describes a robot whose turn has come. Only Route is needed.
type Turn struct {
	Route *mapf.Route
	// Expected is the robot's path in the traffic, and Held its path in the table. Both are taken out first.
	Expected, Held mapf.Path
	// Keep is a path that the robot takes without a search, if the table admits it.
	Keep mapf.Path
	// Buffer is what a search writes the path over.
	Buffer mapf.Path
	// Parks makes the robot hold the last cell of its path for good.
	Parks bool
	// GiveUp, if positive, lets the search under a guide fail once its delay and soft costs reach so much.
	GiveUp int
}

// Outcome is what came of a Turn.
type Outcome struct {
	// Path is the robot's new path. If it failed, Path is what is left of the buffer.
	Path mapf.Path
	// Cost is the Finder's, so it is set only if the robot neither kept its path nor failed.
	Cost int
	// Kept says that Path is Turn.Keep, and that there was no search.
	Kept bool
	// Failed says that the robot is trapped. It has reserved nothing.
	Failed bool
}

// Plan gives a turn to each of some robots, from rank 0, the highest priority,
// on. It asks turn about the robot, plans and reserves its path, and tells record,
// which says whether to go on. It returns the number of turns that were taken.
//
// It allocates nothing, beyond what the Finder, the buffers and the table need to grow.
func (p *Prioritized) Plan(robots int, turn func(rank int) Turn, record func(rank int, o Outcome) (more bool)) int {
	for rank := range robots {
		robot := turn(rank)
		p.Table.Release(robot.Held)
		p.Traffic.Remove(robot.Expected)

		outcome := Outcome{Path: robot.Keep, Kept: len(robot.Keep) > 0 && p.Admits(robot.Keep, robot.Parks)}
		if !outcome.Kept {
			outcome = p.search(&robot)
		}

		if !outcome.Failed {
			p.Reserve(outcome.Path, robot.Parks)
		}
		more := record(rank, outcome)
		if !more {
			return rank + 1
		}
	}
	return robots
}

func (p *Prioritized) search(robot *Turn) Outcome {
	if guided, ok := p.Finder.(*weighted); ok {
		guided.bound = robot.GiveUp
	}
	path, cost, found := p.Finder.Find(p.Table, p.Traffic, robot.Route, robot.Buffer)
	return Outcome{Path: path, Cost: cost, Failed: !found}
}

// Admits reports whether the table admits the path of a robot that parks, or of one that does not.
func (p *Prioritized) Admits(path mapf.Path, parks bool) bool {
	if parks {
		return p.Table.AdmitsParked(path)
	}
	return p.Table.Admits(path)
}

// Reserve puts such a path into the table.
func (p *Prioritized) Reserve(path mapf.Path, parks bool) {
	if parks {
		p.Table.Park(path)
	} else {
		p.Table.Reserve(path)
	}
}

// Release undoes Reserve.
func (p *Prioritized) Release(path mapf.Path, parks bool) {
	if parks {
		p.Table.Unpark(path)
	} else {
		p.Table.Release(path)
	}
}
