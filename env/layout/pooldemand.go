package layout

import (
	"math/rand/v2"

	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// offeredTasks is the number of tasks among which a robot is taken to get the nearest.
const offeredTasks = 16

// PoolDemand is Demand for a fleet that gets its tasks from a pool: long
// legs between a task's errands, and short ones from the end of a task to the next.
//
// Where the map's roles stand in for the rule, a task is taken to lead from one kind of work cell to another.
// Each direction gets an equal share. With a single kind of cell, the demand is the usual one.
func (w *Warehouse) PoolDemand(robots int) guide.Demand {
	suppliers := w.likelySuppliers()
	if len(suppliers) == 0 {
		return w.Demand(robots)
	}
	rng := seed.New(demandSeed).Rand
	demand := guide.Demand{Grid: w.Grid, Robots: robots}
	for k, supplier := range suppliers {
		errands := supplier.Errands(0, rng)
		for len(errands) > 0 && len(demand.Legs) < (k+1)*sampledLegs/len(suppliers) {
			from := errands[len(errands)-1]
			errands = nearestOffer(w.Grid, supplier, from, rng)
			for _, errand := range errands {
				demand.Legs = append(demand.Legs, guide.Leg{From: from, To: errand})
				from = errand
			}
		}
	}
	return demand
}

// likelySuppliers returns the warehouse's own rule if that is built in, and otherwise the ones that its roles suggest.
func (w *Warehouse) likelySuppliers() (suppliers []task.Supplier) {
	if w.hasBuiltInRule() {
		return []task.Supplier{w.Tasks.(task.Supplier)}
	}
	kinds := newByRole(w.Grid, LargestPart(w.Grid))
	for i, from := range kinds {
		for j, to := range kinds {
			if i != j {
				suppliers = append(suppliers, haul{from, to})
			}
		}
	}
	return suppliers
}

// nearestOffer draws some tasks, and returns the errands of the one that begins nearest to a cell.
func nearestOffer(g *mapf.Grid, supplier task.Supplier, at mapf.Cell, rng *rand.Rand) []mapf.Cell {
	nearest := supplier.Errands(0, rng)
	for range offeredTasks - 1 {
		if errands := supplier.Errands(0, rng); g.Manhattan(at, errands[0]) < g.Manhattan(at, nearest[0]) {
			nearest = errands
		}
	}
	return nearest
}

// haul supplies tasks from one kind of cell to another.
type haul struct{ from, to []mapf.Cell }

func (h haul) Errands(_ int, rng *rand.Rand) []mapf.Cell {
	return []mapf.Cell{h.from[rng.IntN(len(h.from))], h.to[rng.IntN(len(h.to))]}
}
