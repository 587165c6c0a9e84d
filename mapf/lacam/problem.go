package lacam

import (
	"bytes"
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Robot is one robot's part in a problem.
type Robot struct {
	Start mapf.Cell
	// Goal is where the robot has to end. With mapf.NoCell it may end anywhere, and costs nothing.
	Goal mapf.Cell
	// Visit says that the robot only has to be on its goal once, if only at time 0. It may then end anywhere.
	Visit bool
}

// parks reports whether the robot has to end on its goal.
func (r Robot) parks() bool { return r.Goal != mapf.NoCell && !r.Visit }

// Problem is what a Search solves.
type Problem struct {
	Grid   *mapf.Grid
	Robots []Robot
	// Cells, if not nil, are the only cells that the robots may use. The cost of
	// setting up a search then depends on the box round them, not on the grid.
	Cells []mapf.Cell
	// Prefer, if not nil, returns the cell that a robot on a cell should try first,
	// or mapf.NoCell. It changes the order of the search, and no guarantee.
	Prefer func(robot int, at mapf.Cell) mapf.Cell
	// Seed is the only source of the search's randomness.
	Seed uint64
	// Memory bounds the bytes that the search holds. Zero means 512 MiB.
	Memory int
}

func (p *Problem) validate() error {
	for _, c := range p.Cells {
		if !p.Grid.Free(c) {
			return bad.Input("the allowed cells include %s, which is not free", p.Grid.Name(c))
		}
	}
	allowed := func(c mapf.Cell) bool { return p.Grid.Free(c) && (p.Cells == nil || slices.Contains(p.Cells, c)) }
	holder := make(map[mapf.Cell]int, len(p.Robots))
	for i, r := range p.Robots {
		if !allowed(r.Start) {
			return bad.Input("the start of robot %d is %s, which it may not use", i, p.Grid.Name(r.Start))
		}
		if r.Goal != mapf.NoCell && !allowed(r.Goal) {
			return bad.Input("the goal of robot %d is %s, which it may not use", i, p.Grid.Name(r.Goal))
		}
		if other, taken := holder[r.Start]; taken {
			return bad.Input("robots %d and %d have the same start, %s", other, i, p.Grid.Name(r.Start))
		}
		holder[r.Start] = i
	}
	return nil
}

// floor is the part of a grid that the robots may use, as a grid of its own. So
// its distances, corridors and dead ends are those that the robots really have.
type floor struct {
	*mapf.Grid
	whole     *mapf.Grid
	top, left int // the row and column of the whole grid in which it begins
}

// newFloor cuts some cells out of a grid. With none it keeps the grid.
func newFloor(g *mapf.Grid, cells []mapf.Cell) (floor, error) {
	if len(cells) == 0 {
		return floor{Grid: g, whole: g}, nil
	}
	f := floor{whole: g, top: g.Rows(), left: g.Cols()}
	bottom, right := 0, 0
	for _, c := range cells {
		row, col := g.Place(c)
		f.top, bottom = min(f.top, row), max(bottom, row)
		f.left, right = min(f.left, col), max(right, col)
	}
	cols := right - f.left + 1
	letters := bytes.Repeat([]byte{byte(mapf.Blocked)}, (bottom-f.top+1)*cols)
	exits := make([]mapf.Exits, len(letters))
	for _, c := range cells {
		row, col := g.Place(c)
		inside := (row-f.top)*cols + col - f.left
		letters[inside] = byte(mapf.Travel)
		exits[inside] = g.Exits(c)
	}
	var rows []string
	for row := range slices.Chunk(letters, cols) {
		rows = append(rows, string(row))
	}
	var err error
	f.Grid, err = mapf.NewGrid(rows, exits)
	return f, err
}

// inner returns the floor's name for a cell of the whole grid, or mapf.NoCell if it lies outside.
func (f *floor) inner(c mapf.Cell) mapf.Cell {
	if f.Grid == f.whole || c == mapf.NoCell {
		return c
	}
	row, col := f.whole.Place(c)
	row, col = row-f.top, col-f.left
	if row < 0 || row >= f.Rows() || col < 0 || col >= f.Cols() {
		return mapf.NoCell
	}
	return f.At(row, col)
}

// outer undoes inner.
func (f *floor) outer(c mapf.Cell) mapf.Cell {
	if f.Grid == f.whole {
		return c
	}
	row, col := f.Place(c)
	return f.whole.At(row+f.top, col+f.left)
}
