package mapf

import "github.com/rlrhpp/rlrhpp/internal/input/bad"

// Wait is the index of waiting among a cell's costs. Those of the moves are their directions.
const Wait = 4

// The range of the cost of a move or a wait, in plain steps.
const (
	MinCost = 1.0 / 8
	MaxCost = 100
)

// Costs is what a Guide is made of. A plain step costs 1.
type Costs struct {
	// Moves holds, for each cell, the cost of leaving it up, right, down and left,
	// and of waiting on it. Entries for moves that the map forbids are ignored.
	Moves [][5]float32
	// Meetings holds, for each cell, the soft cost of a step from it that runs into a robot which is
	// expected but not yet planned. A soft cost steers the search, and is no part of a path's delay.
	Meetings []float32
	// Discount and MeetingDiscount, from 0.5 to 1, scale those two for each step that they lie ahead.
	Discount, MeetingDiscount float64
}

// Validate returns an error that names the first cost that does not suit a grid.
func (c Costs) Validate(g *Grid) error {
	if len(c.Moves) != g.Size() || len(c.Meetings) != g.Size() {
		return bad.Input("the guide has move costs for %d cells and meeting costs for %d, but the map has %d",
			len(c.Moves), len(c.Meetings), g.Size())
	}
	for _, discount := range []float64{c.Discount, c.MeetingDiscount} {
		if !within(discount, 0.5, 1) {
			return bad.Input("a discount of the guide is %v, but must be from 0.5 to 1", discount)
		}
	}
	for _, cell := range g.Cells() {
		for move, cost := range c.Moves[cell] {
			allowed := move == Wait || g.exits[cell].Has(Direction(move))
			if allowed && !within(cost, MinCost, MaxCost) {
				return bad.Input("%s %s costs %v, but a cost must be from %v to %v",
					moveNames[move], g.Name(cell), cost, MinCost, MaxCost)
			}
		}
		if cost := c.Meetings[cell]; !within(cost, 0, MaxCost) {
			return bad.Input("a meeting on %s costs %v, but must cost from 0 to %v", g.Name(cell), cost, MaxCost)
		}
	}
	return nil
}

var moveNames = [5]string{"moving up from", "moving right from", "moving down from", "moving left from", "waiting on"}

// within is false for NaN.
func within[T float32 | float64](x, low, high T) bool { return low <= x && x <= high }
