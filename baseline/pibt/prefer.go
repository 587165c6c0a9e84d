package pibt

import (
	"math"

	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/pibt"
)

// preferred returns the cell that a robot without a plan tries first, or mapf.NoCell.
// Under a guide there is none: its costs already hold the traffic, and adding the rivals measured no gain.
func (f *fleet) preferred(guide *mapf.Guide, r *pibt.Robot) mapf.Cell {
	if guide == nil {
		return f.leastInTheWay(r)
	}
	return mapf.NoCell
}

// leastInTheWay returns, of the cells that take r nearer to its goal, one that
// the fewest other robots stand on or would like to enter.
func (f *fleet) leastInTheWay(r *pibt.Robot) mapf.Cell {
	best, least := mapf.NoCell, math.Inf(1)
	for _, c := range f.grid.Next(r.At) {
		if r.Goal.From(c) >= r.Goal.From(r.At) {
			continue
		}
		rivals := f.rng.Float64()
		if f.robotOn[c] != nil {
			rivals++
		}
		for _, from := range f.grid.Prev(c) {
			if other := f.robotOn[from]; other != nil && other != r && other.Goal.From(c) < other.Goal.From(from) {
				rivals++
			}
		}
		if rivals < least {
			best, least = c, rivals
		}
	}
	return best
}
