package format

import (
	"fmt"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// This file checks the positions that files name against a map.

const swapHint = "; with x and y swapped it would be valid (x is the column, y the row)"

// placeXY returns the free cell in column x and row y. What is "start" or "goal".
func placeXY(line *text.Lines, g *mapf.Grid, what string, x, y int) (mapf.Cell, error) {
	cell := at(g, x, y)
	if g.Free(cell) {
		return cell, nil
	}
	cause := "on an obstacle"
	if cell == mapf.NoCell {
		cause = fmt.Sprintf("outside the map, which is %d wide and %d high", g.Cols(), g.Rows())
	}
	if g.Free(at(g, y, x)) {
		cause += swapHint
	}
	return cell, line.Errorf("the %s at x %d, y %d is %s", what, x, y, cause)
}

// placeNumber returns the free cell of a number, row × width + column.
func placeNumber(line *text.Lines, g *mapf.Grid, what string, n int) (mapf.Cell, error) {
	if n < 0 || n >= g.Size() {
		return mapf.NoCell, line.Errorf("the %s on cell %d is outside the map, whose cells are 0 to %d",
			what, n, g.Size()-1)
	}
	cell := mapf.Cell(n)
	if g.Free(cell) {
		return cell, nil
	}
	hint := ""
	if g.Free(at(g, n/g.Rows(), n%g.Rows())) {
		hint = "; with x and y swapped it would be valid (a cell is row * width + column)"
	}
	return cell, line.Errorf("the %s on %s is on an obstacle%s", what, g.Name(cell), hint)
}

func at(g *mapf.Grid, x, y int) mapf.Cell {
	if x < 0 || x >= g.Cols() || y < 0 || y >= g.Rows() {
		return mapf.NoCell
	}
	return g.At(y, x)
}

// spot describes a cell in the terms of users' files.
func spot(g *mapf.Grid, c mapf.Cell) string {
	y, x := g.Place(c)
	return fmt.Sprintf("x %d, y %d (cell %d)", x, y, c)
}

// taken holds the line that named each start.
type taken map[mapf.Cell]int

func (t taken) claim(line *text.Lines, g *mapf.Grid, start mapf.Cell) error {
	if first, ok := t[start]; ok {
		return line.Errorf("two robots start on %s: the other is on line %d", spot(g, start), first)
	}
	if len(t) == limit.Robots {
		return line.Errorf("there are more than the limit of %d robots", limit.Robots)
	}
	t[start] = line.Number
	return nil
}

// reach tells whether one cell leads to another. It tries the way through one
// hub first, which on a connected map saves a distance table for each goal.
type reach struct {
	grid           *mapf.Grid
	toHub, fromHub []bool
}

func (r *reach) check(line *text.Lines, from, goal mapf.Cell) error {
	if !r.leads(from, goal) {
		return line.Errorf("the goal at %s cannot be reached from %s", spot(r.grid, goal), spot(r.grid, from))
	}
	return nil
}

// checkTour is check for each leg of a trip from start through the goals.
func (r *reach) checkTour(line *text.Lines, start mapf.Cell, goals []mapf.Cell) error {
	from := start
	for _, goal := range goals {
		if err := r.check(line, from, goal); err != nil {
			return err
		}
		from = goal
	}
	return nil
}

func (r *reach) leads(from, to mapf.Cell) bool {
	if r.toHub == nil { // the first cell asked about is the hub
		r.toHub, r.fromHub = r.flood(from, r.grid.Prev), r.flood(from, r.grid.Next)
	}
	return r.toHub[from] && r.fromHub[to] || r.grid.Distance(from, to) != mapf.Unreachable
}

func (r *reach) flood(hub mapf.Cell, neighbours func(mapf.Cell) []mapf.Cell) []bool {
	seen := make([]bool, r.grid.Size())
	seen[hub] = true
	for queue := []mapf.Cell{hub}; len(queue) > 0; queue = queue[1:] {
		for _, c := range neighbours(queue[0]) {
			if !seen[c] {
				seen[c] = true
				queue = append(queue, c)
			}
		}
	}
	return seen
}
