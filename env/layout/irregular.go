package layout

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// These floors are not warehouses of the papers. They give training other shapes to learn from.
// Each is drawn at random, from a seed that its size fixes.

// floor is a map that is being drawn.
type floor [][]mapf.Role

func newFloor(rows, cols int, role mapf.Role) floor {
	f := make(floor, rows)
	for row := range f {
		f[row] = slices.Repeat([]mapf.Role{role}, cols)
	}
	return f
}

func (f floor) clear(top, left, height, width int) {
	for _, row := range f[top : top+height] {
		copy(row[left:], slices.Repeat([]mapf.Role{mapf.Travel}, width))
	}
}

func (f floor) grid() (*mapf.Grid, error) {
	var lines []string
	for _, row := range f {
		lines = append(lines, string(row))
	}
	return mapf.NewGrid(lines, nil)
}

// clutter is an open floor on which about one cell in six is blocked.
type clutter struct{ rows, cols int }

func (c clutter) Grid() (*mapf.Grid, error) {
	rng := seed.New(uint64(c.rows), uint64(c.cols))
	f := newFloor(c.rows, c.cols, mapf.Travel)
	for _, row := range f {
		for col := range row {
			if rng.IntN(6) == 0 {
				row[col] = mapf.Blocked
			}
		}
	}
	g, err := f.grid()
	if err != nil {
		return nil, err
	}
	// Fill the pockets that are walled in.
	f = newFloor(c.rows, c.cols, mapf.Blocked)
	for _, cell := range LargestPart(g) {
		row, col := g.Place(cell)
		f[row][col] = mapf.Travel
	}
	return f.grid()
}

func (clutter) fit(rows, cols int) design { return clutter{rows, cols} }

// rooms is a lattice of square rooms. Doors join them all, and more doors make loops.
type rooms struct {
	rows, cols int     // of rooms
	side, door int     // the width of a room, and of a door
	loops      float64 // the chance of a door between two rooms that are joined already
}

func (r rooms) Grid() (*mapf.Grid, error) {
	if min(r.rows, r.cols) < 1 {
		return nil, bad.Input("too small for one room, which needs %d rows and columns", r.side)
	}
	rng := seed.New(uint64(r.rows), uint64(r.cols))
	pitch := r.side + 1
	f := newFloor(r.rows*pitch-1, r.cols*pitch-1, mapf.Blocked)
	for row := range r.rows {
		for col := range r.cols {
			top, left := row*pitch, col*pitch
			f.clear(top, left, r.side, r.side)
			// Each room is joined to the one above it or the one to its left, and perhaps to both.
			above := col == 0 || rng.IntN(2) == 0
			both := rng.Float64() < r.loops
			if row > 0 && (above || both) {
				f.clear(top-1, left+rng.IntN(r.side-r.door+1), 1, r.door)
			}
			if col > 0 && (!above || both || row == 0) {
				f.clear(top+rng.IntN(r.side-r.door+1), left-1, r.door, 1)
			}
		}
	}
	return f.grid()
}

func (r rooms) fit(rows, cols int) design {
	r.rows, r.cols = (rows+1)/(r.side+1), (cols+1)/(r.side+1)
	return r
}
