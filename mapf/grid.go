package mapf

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
)

// Grid is a 4-connected map whose edges may be one-way. It never changes, and
// any number of goroutines may share it, and with it its distance tables.
type Grid struct {
	rows, cols int
	roles      []Role
	exits      []Exits
	entries    []Exits // the directions of the moves that end on each cell
	oneWay     bool
	bitmap     lazyBitmap
	next, prev []adjacent
	fields     tableCache[Field]
	deadEnds   func() *DeadEnds
	unitGuide  func() *Guide
	freeCount  func() int
	hubOf      func() []Cell
}

// adjacent lists the neighbours of a cell. Its spare places repeat the first,
// so that all four may be read without a look at the count.
type adjacent struct {
	cells [4]Cell
	count uint8
}

func (a *adjacent) list() []Cell { return a.cells[:a.count:a.count] }

func (a *adjacent) add(c Cell) {
	if a.count == 0 {
		a.cells = [4]Cell{c, c, c, c}
	}
	a.cells[a.count] = c
	a.count++
}

// NewGrid builds a grid from one string of role letters for each row. With nil
// exits all edges are two-way; otherwise exits has an entry for each cell, and
// those that lead off the map or into a blocked cell are dropped.
func NewGrid(rows []string, exits []Exits) (*Grid, error) {
	if len(rows) == 0 || rows[0] == "" {
		return nil, bad.Input("the map is empty")
	}
	g := &Grid{rows: len(rows), cols: len(rows[0])}
	for r, row := range rows {
		for c, letter := range row {
			if !strings.ContainsRune(roleLetters, letter) {
				return nil, bad.Input("row %d, column %d of the map: %q is not one of %s", r, c, letter, roleLetters)
			}
		}
		if len(row) != g.cols {
			return nil, bad.Input("row %d of the map has %d cells, but row 0 has %d", r, len(row), g.cols)
		}
		g.roles = append(g.roles, []Role(row)...)
	}
	if exits != nil && len(exits) != g.Size() {
		return nil, bad.Input("the map has %d cells but exits for %d", g.Size(), len(exits))
	}
	g.connect(exits)
	g.fields.init(g.Size())
	g.deadEnds = sync.OnceValue(g.findDeadEnds)
	g.freeCount = sync.OnceValue(func() int { return len(g.Cells()) })
	g.hubOf = sync.OnceValue(g.findHubs)
	g.unitGuide = sync.OnceValue(g.newUnitGuide)
	return g, nil
}

// MustGrid is NewGrid for a two-way map written in the source, with white space
// between its rows. It panics if the drawing is wrong.
func MustGrid(drawing string) *Grid {
	g, err := NewGrid(strings.Fields(drawing), nil)
	if err != nil {
		panic(err)
	}
	return g
}

// connect lays the edges between free cells: those that are allowed, or with nil all of them.
func (g *Grid) connect(allowed []Exits) {
	g.exits, g.entries = make([]Exits, g.Size()), make([]Exits, g.Size())
	g.next, g.prev = make([]adjacent, g.Size()), make([]adjacent, g.Size())
	for _, c := range g.Cells() {
		for d := Up; d <= Left; d++ {
			to := g.Step(c, d)
			switch {
			case !g.Free(to):
			case allowed != nil && !allowed[c].Has(d):
				g.oneWay = true
			default:
				g.exits[c] |= 1 << d
				g.entries[to] |= 1 << d
				g.next[c].add(to)
				g.prev[to].add(c)
			}
		}
	}
}

// Rows returns the height of the grid.
func (g *Grid) Rows() int { return g.rows }

// Cols returns the width of the grid.
func (g *Grid) Cols() int { return g.cols }

// Size returns the number of cells, blocked ones included.
func (g *Grid) Size() int { return len(g.roles) }

// At returns the cell in a row and column.
func (g *Grid) At(row, col int) Cell { return Cell(row*g.cols + col) }

// Place returns the row and column of a cell.
func (g *Grid) Place(c Cell) (row, col int) {
	// Unsigned 32-bit division is the fastest.
	return int(uint32(c) / uint32(g.cols)), int(uint32(c) % uint32(g.cols))
}

// Name describes a cell for a message.
func (g *Grid) Name(c Cell) string {
	if c < 0 || int(c) >= g.Size() {
		return fmt.Sprintf("cell %d (off the map)", c)
	}
	row, col := g.Place(c)
	return fmt.Sprintf("cell %d (row %d, column %d)", c, row, col)
}

// Role returns the role of a cell.
func (g *Grid) Role(c Cell) Role { return g.roles[c] }

// Free reports whether c is on the map and not blocked.
func (g *Grid) Free(c Cell) bool { return uint(c) < uint(len(g.roles)) && g.roles[c] != Blocked }

// Cells returns, in order, the cells that have one of the roles, or all free cells if none is given.
func (g *Grid) Cells(roles ...Role) []Cell {
	var cells []Cell
	for c, role := range g.roles {
		if len(roles) == 0 && role != Blocked || slices.Contains(roles, role) {
			cells = append(cells, Cell(c))
		}
	}
	return cells
}

// FreeCount returns the number of free cells.
func (g *Grid) FreeCount() int { return g.freeCount() }

// Exits returns the directions in which a robot may leave c.
func (g *Grid) Exits(c Cell) Exits { return g.exits[c] }

// OneWay reports whether some move between two adjacent free cells is forbidden.
func (g *Grid) OneWay() bool { return g.oneWay }

// Next returns the cells one move from c. The caller must not change the slice.
func (g *Grid) Next(c Cell) []Cell { return g.next[c].list() }

// Prev returns the cells from which one move leads to c. The caller must not change the slice.
func (g *Grid) Prev(c Cell) []Cell { return g.prev[c].list() }

// Step returns the cell beside c in a direction, free or not, or NoCell beyond the border.
func (g *Grid) Step(c Cell, d Direction) Cell {
	row, col := g.Place(c)
	row += [4]int{Up: -1, Down: 1}[d]
	col += [4]int{Left: -1, Right: 1}[d]
	if row < 0 || row >= g.rows || col < 0 || col >= g.cols {
		return NoCell
	}
	return g.At(row, col)
}

// Direction returns the direction of the move between two adjacent cells.
func (g *Grid) Direction(from, to Cell) Direction {
	// Assignments compile to conditional moves, where a switch would branch.
	step := int(to - from)
	d := uint(Left)
	if step == 1 {
		d = uint(Right)
	}
	if step == g.cols {
		d = uint(Down)
	}
	if step == -g.cols {
		d = uint(Up)
	}
	return Direction(d)
}

// CanMove reports whether a robot on the free cell from may be on to one step later.
func (g *Grid) CanMove(from, to Cell) bool { return from == to || slices.Contains(g.Next(from), to) }

// Manhattan returns the distance between two cells if nothing were in the way.
func (g *Grid) Manhattan(a, b Cell) int {
	rowA, colA := g.Place(a)
	rowB, colB := g.Place(b)
	return max(rowA-rowB, rowB-rowA) + max(colA-colB, colB-colA)
}

// Lines returns the role letters, one string for each row.
func (g *Grid) Lines() []string {
	lines := make([]string, 0, g.rows)
	for row := range slices.Chunk(g.roles, g.cols) {
		lines = append(lines, string(row))
	}
	return lines
}

// Equal reports whether two grids have the same shape, roles and edges.
func (g *Grid) Equal(other *Grid) bool {
	return g.cols == other.cols && slices.Equal(g.roles, other.roles) && slices.Equal(g.exits, other.exits)
}
