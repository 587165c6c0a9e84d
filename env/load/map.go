package load

import (
	"errors"
	"io/fs"
	"slices"
	"strings"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/format"
)

// Map loads a built-in layout, or else the map file at that path.
func Map(name string) (*layout.Warehouse, error) { return MapWith(name, Reading{}) }

// MapWith is Map for a file that needs more to be read, such as a picture.
func MapWith(name string, reading Reading) (*layout.Warehouse, error) {
	if layout.Known(name) {
		return layout.Named(name)
	}
	m, err := reading.ReadMap(name)
	if errors.Is(err, fs.ErrNotExist) {
		layouts := strings.Join(layout.Names(), ", ")
		return nil, bad.Input("map %q is neither a file nor a built-in layout (%s)", name, layouts)
	}
	if err != nil {
		return nil, err
	}
	return fromFile(name, m)
}

// MapBytes is Map for the content of a map file. It opens no file.
func MapBytes(name string, data []byte) (*layout.Warehouse, error) {
	return MapBytesWith(name, data, Reading{})
}

// MapBytesWith is MapWith for the content of a map file. It opens no file.
func MapBytesWith(name string, data []byte, reading Reading) (*layout.Warehouse, error) {
	m, err := reading.ParseMap(name, data)
	if err != nil {
		return nil, err
	}
	return fromFile(name, m)
}

// fromFile gives a map the starts and tasks that it marks, or else those of its roles.
func fromFile(name string, m *format.Map) (*layout.Warehouse, error) {
	w, err := layout.ForGrid(name, m.Grid)
	if err != nil {
		return nil, err
	}
	setOrigin(w, m.Format)
	switch {
	case m.Weighted():
		w.Weighted = true
	case m.Scenario != nil:
		applyScenario(w, m.Scenario, false)
	case m.Starts != nil || m.Goals != nil:
		part := layout.LargestPart(m.Grid)
		starts, goals := within(part, m.Starts), within(part, m.Goals)
		if len(starts) == 0 || len(goals) == 0 {
			return nil, bad.Input("%s: the largest connected part of the map has %d start cells (@ or .) "+
				"and %d goal cells ($ or .), and needs both", name, len(starts), len(goals))
		}
		w.Starts = starts
		w.Tasks = task.Uniform(goals)
	}
	return w, nil
}

// within drops the cells that are not in a sorted part of the map.
func within(part, cells []mapf.Cell) []mapf.Cell {
	return slices.DeleteFunc(cells, func(c mapf.Cell) bool {
		_, found := slices.BinarySearch(part, c)
		return !found
	})
}
