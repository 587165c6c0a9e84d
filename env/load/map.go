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
func Map(name string) (*layout.Warehouse, error) {
	if layout.Known(name) {
		return layout.Named(name)
	}
	m, err := format.ReadMap(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, bad.Input("map %q is neither a file nor a built-in layout (%s)", name, strings.Join(layout.Names(), ", "))
	}
	if err != nil {
		return nil, err
	}
	return furnish(name, m)
}

// MapBytes is Map for the content of a map file. It opens no file.
func MapBytes(name string, data []byte) (*layout.Warehouse, error) {
	m, err := format.ParseMap(name, data)
	if err != nil {
		return nil, err
	}
	return furnish(name, m)
}

// furnish gives a map the starts and tasks that it marks, or else those of its roles.
func furnish(name string, m *format.Map) (*layout.Warehouse, error) {
	w, err := layout.ForGrid(name, m.Grid)
	switch {
	case err != nil:
		return nil, err
	case m.Scenario != nil:
		place(w, m.Scenario, false)
	case m.Starts != nil || m.Goals != nil:
		part := layout.LargestPart(m.Grid)
		outside := func(c mapf.Cell) bool { _, found := slices.BinarySearch(part, c); return !found }
		starts, goals := slices.DeleteFunc(m.Starts, outside), slices.DeleteFunc(m.Goals, outside)
		if len(starts) == 0 || len(goals) == 0 {
			return nil, bad.Input("%s: the largest connected part of the map has %d start cells (@ or .) and %d goal cells ($ or .), and needs both", name, len(starts), len(goals))
		}
		w.Starts, w.Tasks = starts, task.Uniform(goals)
	}
	return w, nil
}
