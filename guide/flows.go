package guide

import "github.com/rlrhpp/rlrhpp/mapf"

// Flows say where a fleet drives.
type Flows struct {
	Grid   *mapf.Grid
	Robots int
	// Moves holds, for each cell, the robots that leave it in each direction in an average step.
	Moves [][4]float32
}

// Through returns the robots that pass a cell in an average step.
func (f *Flows) Through(c mapf.Cell) float32 {
	moves := &f.Moves[c]
	return moves[0] + moves[1] + moves[2] + moves[3]
}

// along returns the flow from a cell to its neighbour.
func (f *Flows) along(from, to mapf.Cell) float32 { return f.Moves[from][f.Grid.Direction(from, to)] }

// crossing returns the flow that enters a cell at right angles to a direction.
func (f *Flows) crossing(c mapf.Cell, d mapf.Direction) (flow float32) {
	for _, side := range f.Grid.Prev(c) {
		if way := f.Grid.Direction(side, c); way != d && way != d.Opposite() {
			flow += f.Moves[side][way]
		}
	}
	return flow
}

// moving is the share of a fleet that is taken to move in a step.
const moving = 0.9

// blend moves the flows by some share towards those of a fleet that drove only the given bundles.
func (f *Flows) blend(bundles []bundle, share float32) {
	var steps float32
	for _, b := range bundles {
		for _, path := range b {
			steps += float32(len(path)-1) / float32(len(b))
		}
	}
	for c := range f.Moves {
		for d := range f.Moves[c] {
			f.Moves[c][d] *= 1 - share
		}
	}
	if steps == 0 {
		return
	}
	for _, b := range bundles {
		perPath := share * moving * float32(f.Robots) / steps / float32(len(b))
		b.eachMove(func(from, to mapf.Cell) { f.Moves[from][f.Grid.Direction(from, to)] += perPath })
	}
}
