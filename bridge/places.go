package bridge

import (
	"fmt"
	"slices"

	"github.com/rlrhpp/rlrhpp/bridge/bridgepb"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// floor is the part of a map in which every cell can reach every other.
type floor struct {
	grid *mapf.Grid
	part []mapf.Cell
}

func (f floor) cells(what string, places []*bridgepb.Place) ([]mapf.Cell, error) {
	cells := make([]mapf.Cell, len(places))
	for i, place := range places {
		row, col := int(place.GetRow()), int(place.GetCol())
		if fault := f.fault(row, col); fault != "" {
			return nil, bad.Input("%s %d (row %d, column %d) is %s", what, i, row, col, fault)
		}
		cells[i] = f.grid.At(row, col)
	}
	return cells, nil
}

// fault says why a place is not on the floor, or returns "".
func (f floor) fault(row, col int) string {
	if row < 0 || row >= f.grid.Rows() || col < 0 || col >= f.grid.Cols() {
		return fmt.Sprintf("off the %dx%d map", f.grid.Rows(), f.grid.Cols())
	}
	cell := f.grid.At(row, col)
	if !f.grid.Free(cell) {
		return "blocked"
	}
	if _, connected := slices.BinarySearch(f.part, cell); !connected {
		return "cut off from the rest of the map"
	}
	return ""
}

func (f floor) starts(places []*bridgepb.Place) ([]mapf.Cell, error) {
	starts, err := f.cells("start", places)
	if err != nil {
		return nil, err
	}
	if err := mapf.NewChecker(f.grid).Step(starts, starts, 0); err != nil {
		return nil, bad.Input("the starts: %w", err)
	}
	return starts, nil
}

func (f floor) goals(lists []*bridgepb.Places) ([][]mapf.Cell, error) {
	goals := make([][]mapf.Cell, len(lists))
	for robot, list := range lists {
		cells, err := f.cells(fmt.Sprintf("robot %d: goal", robot), list.GetPlaces())
		if err != nil {
			return nil, err
		}
		goals[robot] = cells
	}
	return goals, nil
}
