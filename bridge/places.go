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
		row, col, fault := int(place.GetRow()), int(place.GetCol()), ""
		cells[i] = f.grid.At(row, col)
		switch _, connected := slices.BinarySearch(f.part, cells[i]); {
		case row < 0 || row >= f.grid.Rows() || col < 0 || col >= f.grid.Cols():
			fault = fmt.Sprintf("off the %dx%d map", f.grid.Rows(), f.grid.Cols())
		case !f.grid.Free(cells[i]):
			fault = "blocked"
		case !connected:
			fault = "cut off from the rest of the map"
		default:
			continue
		}
		return nil, bad.Input("%s %d (row %d, column %d) is %s", what, i, row, col, fault)
	}
	return cells, nil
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

func (f floor) goals(lists []*bridgepb.Places) (goals [][]mapf.Cell, err error) {
	goals = make([][]mapf.Cell, len(lists))
	for i := 0; i < len(lists) && err == nil; i++ {
		goals[i], err = f.cells(fmt.Sprintf("robot %d: goal", i), lists[i].GetPlaces())
	}
	return goals, err
}
