package guide

import (
	"fmt"
	"math"

	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/format"
)

// parseWeights reads an RHCR .grid as a guide.
func parseWeights(f text.File, g *mapf.Grid, robots int) (*File, error) {
	if !format.IsTable(f.Text) {
		return nil, f.Errorf(0, "it is neither a guide file, which begins with {, "+
			"nor an RHCR .grid, which has columns such as weight_to_NORTH")
	}
	m, err := format.ParseMap(f.Name, []byte(f.Text))
	if err != nil {
		return nil, err
	}
	if err := checkSize(m.Grid.Rows(), m.Grid.Cols(), g); err != nil {
		return nil, f.Errorf(0, "%w", err)
	}
	if err := checkEdges(m.Grid, g); err != nil {
		return nil, f.Errorf(0, "%w", err)
	}
	costs := Plain(g, robots)
	factor := fittingFactor(g, m.Weights)
	for _, c := range g.Cells() {
		for _, step := range stepsFrom(g, c) {
			scaled := factor * m.Weights[c][step]
			costs.Moves[c][step] = float32(min(max(scaled, mapf.MinCost), mapf.MaxCost))
		}
	}
	return &File{Grid: g, Made: Origin{Method: "weights", Map: f.Name, Robots: robots}, Costs: costs}, nil
}

// checkEdges compares two maps of one size. Their roles may differ: RHCR has fewer than we do.
func checkEdges(weighted, g *mapf.Grid) error {
	for c := range mapf.Cell(g.Size()) {
		if weighted.Free(c) != g.Free(c) || weighted.Exits(c) != g.Exits(c) {
			return fmt.Errorf("%s: the two differ at %s", anotherMap, g.Name(c))
		}
	}
	return nil
}

// fittingFactor returns what weights are multiplied by to become costs. It is 1 if they are in the range of costs.
// Otherwise it makes the least weight a plain step, or less than that if the greatest then fits too.
func fittingFactor(g *mapf.Grid, weights [][5]float64) float64 {
	least, greatest := math.Inf(1), 0.0
	for _, c := range g.Cells() {
		for _, step := range stepsFrom(g, c) {
			least, greatest = min(least, weights[c][step]), max(greatest, weights[c][step])
		}
	}
	switch {
	case least >= mapf.MinCost && greatest <= mapf.MaxCost:
		return 1
	case greatest/least > mapf.MaxCost/mapf.MinCost: // no factor fits them all, so the dearest are capped
		return 1 / least
	}
	return min(1/least, mapf.MaxCost/greatest)
}
