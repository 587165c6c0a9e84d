package guide

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// WithStrength returns a copy of some costs in which what each move and wait costs beyond 1 is multiplied by a
// strength. A guide's costs stand for the conflicts to come; a search that resolves them well needs less of that.
func WithStrength(costs mapf.Costs, strength float64) mapf.Costs {
	costs.Moves = slices.Clone(costs.Moves)
	for c := range costs.Moves {
		for step, cost := range costs.Moves[c] {
			costs.Moves[c][step] = allowed(1 + float32(strength)*(cost-1))
		}
	}
	return costs
}
