package mapf

import (
	"math"
	"sync"
)

// A guide computes with whole numbers. These are what a plain step costs in them.
const (
	// TollUnit is the unit to which a guide rounds its costs, and that of a Potential.
	TollUnit = 32
	// CostUnit is the unit of discounted costs. It is finer, so that a wait always costs less a little later.
	CostUnit = 4 * TollUnit
)

// Guide gives each move and wait on a grid a cost. Solvers that take one look for
// cheap paths in place of short ones; tasks and scores still count steps.
//
// It never changes, and any number of goroutines may share it, and with it its tables.
//
// The nil guide is the one in which every step costs 1. Unit, LeastCost, Delay, Extend
// and WayOut work on it, so a solver that uses only those needs no case of its own for it.
type Guide struct {
	grid              *Grid
	costs             Costs
	tolls             []Tolls
	cheapest, dearest int // of the tolls of moves
	discounts         [discountSteps]Discounts
	potentials        *tableCache[Potential]

	cheapestWait, dearestWait int
	withTurning               func() *Guide
	estimates                 func() *Estimates
	poses                     *poses // nil unless robots have to turn
}

// Tolls are the costs of the steps from one cell, in units of 1/TollUnit.
type Tolls struct {
	Moves   [5]uint16
	Meeting uint16
}

// Discounts scale the costs of the step that ends at some time.
type Discounts struct{ move, meeting uint32 } // in units of 1/undiscounted

const (
	undiscounted = 4096
	// discountSteps is the time from which discounts fall no further.
	discountSteps = 48
)

// Move discounts a detour, and turns it from tolls into costs.
func (d Discounts) Move(detour uint32) uint32 { return discount(detour, d.move) }

// Meeting does the same to a soft cost.
func (d Discounts) Meeting(toll uint32) uint32 { return discount(toll, d.meeting) }

func discount(toll, factor uint32) uint32 {
	const divisor = undiscounted * TollUnit / CostUnit
	return (toll*factor + divisor/2) / divisor
}

// NewGuide returns the guide of some costs, which it keeps.
func NewGuide(g *Grid, costs Costs) (*Guide, error) {
	if err := costs.Validate(g); err != nil {
		return nil, err
	}
	guide := &Guide{grid: g, costs: costs, tolls: make([]Tolls, g.Size()), cheapest: MaxCost * TollUnit}
	guide.cheapestWait = guide.cheapest
	toll := func(cost float32) uint16 { return uint16(cost*TollUnit + 0.5) }
	for _, c := range g.Cells() {
		tolls := &guide.tolls[c]
		tolls.Meeting = toll(costs.Meetings[c])
		tolls.Moves[Wait] = toll(costs.Moves[c][Wait])
		guide.cheapestWait = min(guide.cheapestWait, int(tolls.Moves[Wait]))
		guide.dearestWait = max(guide.dearestWait, int(tolls.Moves[Wait]))
		for _, to := range g.Next(c) {
			d := g.Direction(c, to)
			tolls.Moves[d] = toll(costs.Moves[c][d])
			guide.cheapest = min(guide.cheapest, int(tolls.Moves[d]))
			guide.dearest = max(guide.dearest, int(tolls.Moves[d]))
		}
	}
	for t := range guide.discounts {
		guide.discounts[t] = Discounts{
			move:    uint32(math.Ceil(undiscounted * math.Pow(costs.Discount, float64(t)))),
			meeting: uint32(math.Ceil(undiscounted * math.Pow(costs.MeetingDiscount, float64(t)))),
		}
	}
	guide.potentials = new(tableCache[Potential])
	guide.potentials.init(g.Size())
	guide.withTurning = sync.OnceValue(guide.newWithTurning)
	guide.estimates = sync.OnceValue(guide.newEstimates)
	return guide, nil
}

// GuideCapacity returns the greatest fleet for which a guide on g can keep the potentials of all goals at one time.
func GuideCapacity(g *Grid) int { return tableCapacity(g.Size()) }

// Grid returns the map for which the guide was made.
func (g *Guide) Grid() *Grid { return g.grid }

// Costs returns what the guide was made of. The caller must not change the slices.
func (g *Guide) Costs() Costs { return g.costs }

// Tolls returns the whole-number costs of each cell. The caller must not change the slice.
func (g *Guide) Tolls() []Tolls { return g.tolls }

// Discounts returns those of the step that ends at a time.
func (g *Guide) Discounts(time int) Discounts { return g.discounts[min(time, discountSteps-1)] }

// Unit returns what a plain step costs in Delay and in the searches: CostUnit, or 1 for the nil guide.
func (g *Guide) Unit() int {
	if g == nil {
		return 1
	}
	return CostUnit
}

// LeastCost returns what the searches count for a route that is not delayed: its length, in Units.
func (g *Guide) LeastCost(r *Route) int { return r.Length() * g.Unit() }

// WayOut returns the cell that is to follow a route's last goal, or NoCell.
//
// A robot's next goal is not known until it is near the present one. If its path ended in a
// dead end, others would plan to fill the dead end behind it. So under a guide such a route
// gets the cell in front of the dead end as one more goal, which is no task.
func (g *Guide) WayOut(goal Cell) Cell {
	if g == nil {
		return NoCell
	}
	return g.grid.DeadEnds().WayOut(goal)
}
