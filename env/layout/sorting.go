package layout

import (
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Sorting is a sorting centre: a lattice of chutes between two-lane one-way
// streets, with stations along the top and bottom. Both numbers must be odd, so
// that the outermost streets form a ring.
type Sorting struct {
	ChuteRows, ChuteCols int
}

// Grid draws the layout.
func (s Sorting) Grid() (*mapf.Grid, error) {
	if min(s.ChuteRows, s.ChuteCols) < 1 || s.ChuteRows%2 == 0 || s.ChuteCols%2 == 0 {
		return nil, bad.Input("needs an odd number of rows and of columns of chutes, so at least 7 rows and 5 columns")
	}
	height, width := 3*s.ChuteRows+4, 3*s.ChuteCols+2
	var rows []string
	var exits []mapf.Exits
	for row := range height {
		line := make([]mapf.Role, width)
		for col := range line {
			line[col] = sortingRole(row, col, height, width)
			exits = append(exits, sortingExits(row, col, height))
		}
		rows = append(rows, string(line))
	}
	return mapf.NewGrid(rows, exits)
}

func sortingRole(row, col, height, width int) mapf.Role {
	border := row == 0 || row == height-1
	side := col == 0 || col == width-1
	chuteRow := row%3 == 0 && !border
	chuteCol := col%3 == 2
	switch {
	case border && side, chuteRow && chuteCol:
		return mapf.Blocked
	case border && chuteCol:
		return mapf.Inbound
	case chuteRow && !side, chuteCol && row > 1 && row < height-2:
		return mapf.Endpoint
	}
	return mapf.Travel
}

// sortingExits returns the ways out of a cell. A street is two lanes wide and the
// next one runs the other way, so the pattern repeats every six rows and columns.
func sortingExits(row, col, height int) mapf.Exits {
	const up, right, down, left = 1 << mapf.Up, 1 << mapf.Right, 1 << mapf.Down, 1 << mapf.Left
	switch row { // a robot passes a station on its way from one street to the next
	case 0:
		return [6]mapf.Exits{left, right, right, down, down, left}[col%6]
	case height - 1:
		return [6]mapf.Exits{up, up, left, left, right, right}[col%6]
	}
	alongRow := [6]mapf.Exits{0, right, right, 0, left, left}[row%6]
	alongCol := [6]mapf.Exits{up, up, 0, down, down, 0}[col%6]
	return alongRow | alongCol
}

func (Sorting) fit(rows, cols int) design {
	odd := func(n int) int { return n - 1 + n%2 } // rounds down
	return Sorting{ChuteRows: odd((rows - 4) / 3), ChuteCols: odd((cols - 2) / 3)}
}
