package layout

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
)

const (
	// sampledLegs is the number of legs in a Demand.
	sampledLegs = 60_000
	// demandSeed lies among the training seeds, so no evaluated episode has the tasks that it gives.
	demandSeed = 1 << 40
)

// Demand returns the traffic that a fleet can be expected to make, from which its guide is made.
//
// A built-in task rule is sampled. Any other rule may hold tasks that are not yet revealed, so it is not asked:
// the map's roles stand in for it. Each kind of work cell then gets an equal share of the goals.
func (w *Warehouse) Demand(robots int) guide.Demand {
	rule, part := w.Tasks, LargestPart(w.Grid)
	if !w.hasBuiltInRule() {
		rule = newByRole(w.Grid, part)
	}

	// The robots take turns, so that a rule which looks at the queues sees some.
	heading := make([]int32, w.Grid.Size())
	rng := seed.New(demandSeed)
	requests := make([]task.Request, min(max(robots, 1), sampledLegs/10))
	for i := range requests {
		start := part[rng.IntN(len(part))]
		requests[i] = task.Request{Robot: i, Robots: len(requests), Last: start, Heading: heading, Rand: rng.Rand}
		heading[start]++
	}
	demand := guide.Demand{Grid: w.Grid, Robots: robots}
	for n := range sampledLegs {
		request := &requests[n%len(requests)]
		goal, ok := rule.Next(request)
		if !ok {
			break
		}
		demand.Legs = append(demand.Legs, guide.Leg{From: request.Last, To: goal})
		heading[request.Last]--
		heading[goal]++
		request.Last = goal
		request.Issued++
	}
	return demand
}

// hasBuiltInRule reports whether the tasks are drawn at random, so that a sample of them reveals none.
func (w *Warehouse) hasBuiltInRule() bool {
	switch w.Tasks.(type) {
	case task.Uniform, *task.Symbotic, *task.Sorting:
		return true
	}
	return false
}

// byRole is a task rule that draws a kind of cell, and then a cell of that kind.
type byRole [][]mapf.Cell

// newByRole sorts the work cells of a connected part by role. If there are hardly any, all its cells are one kind.
func newByRole(g *mapf.Grid, part []mapf.Cell) byRole {
	var kinds byRole
	for _, role := range []mapf.Role{mapf.Endpoint, mapf.Aisle, mapf.Inbound, mapf.Outbound} {
		cells := slices.DeleteFunc(slices.Clone(part), func(c mapf.Cell) bool { return g.Role(c) != role })
		if len(cells) > 0 {
			kinds = append(kinds, cells)
		}
	}
	if len(slices.Concat(kinds...)) < 2 {
		return byRole{part}
	}
	return kinds
}

func (kinds byRole) Next(r *task.Request) (mapf.Cell, bool) {
	cells := kinds[r.Rand.IntN(len(kinds))]
	return cells[r.Rand.IntN(len(cells))], true
}
