package bridge

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/rlrhpp/rlrhpp/bridge/bridgepb"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
)

// newWarehouse builds the warehouse of a Create from what that holds, and from nothing on the server's disk.
func newWarehouse(s load.Source, c *bridgepb.Create, limits Limits) (*layout.Warehouse, error) {
	if err := checkSource(s, c); err != nil {
		return nil, err
	}
	w, err := loadMap(s.Map, s.Reading, c.Files, limits.MaxCells)
	if err != nil {
		return nil, err
	}
	if err := within("the cells of the map", w.Grid.Size(), limits.MaxCells, "max-cells"); err != nil {
		return nil, err
	}
	if s.Scen != "" || s.Starts != "" || s.Tasks != "" {
		files := s
		files.RepeatTasks = s.RepeatTasks && len(c.Tasks) == 0 // a list of tasks repeats by itself
		if err := furnish(w, files, c.Files); err != nil {
			return nil, err
		}
	}
	if err := applyLists(w, c, s.RepeatTasks); err != nil {
		return nil, err
	}
	return w, nil
}

// checkSource refuses options and lists that cannot go together, or that a server cannot follow.
func checkSource(s load.Source, c *bridgepb.Create) error {
	startsInFile := s.Scen != "" || s.Starts != ""
	tasksInFile := s.Scen != "" || s.Tasks != ""
	switch {
	case s.Problem != "":
		return bad.Input("a problem names paths, which a server does not open: " +
			"give its files as map, starts and tasks, with agents and repeat_tasks")
	case len(c.Starts) > 0 && startsInFile, len(c.Tasks) > 0 && tasksInFile:
		return bad.Input("the starts or the tasks are given both as a list and as a file")
	case s.RepeatTasks && len(c.Tasks) == 0 && !tasksInFile:
		return bad.Input("repeat_tasks needs tasks or scen")
	}
	return nil
}

// applyLists gives a warehouse the starts and the tasks that a Create holds as lists of places.
func applyLists(w *layout.Warehouse, c *bridgepb.Create, repeatTasks bool) error {
	if len(c.Starts) == 0 && len(c.Tasks) == 0 {
		return nil
	}
	floor := floor{w.Grid, layout.LargestPart(w.Grid)}
	if len(c.Starts) > 0 {
		starts, err := floor.starts(c.Starts)
		if err != nil {
			return err
		}
		w.Starts = starts
		w.FixedStarts = true
	}
	if len(c.Tasks) > 0 {
		goals, err := floor.goals(c.Tasks)
		if err != nil {
			return err
		}
		w.Tasks = &task.Lists{Goals: goals, Repeat: repeatTasks}
	}
	return nil
}

// loadMap refuses a map that is plainly too large before building it.
func loadMap(name string, reading load.Reading, files map[string][]byte, maxCells int) (*layout.Warehouse, error) {
	if content, ok := files[name]; ok {
		maxBytes := max(4*maxCells, mebibyte)
		if err := within("the bytes of the map file", len(content), maxBytes, "max-cells"); err != nil {
			return nil, err
		}
		return load.MapBytesWith(name, content, reading)
	}
	if !layout.Known(name) {
		builtIn := strings.Join(layout.Names(), ", ")
		return nil, bad.Input("map %q is neither a file of the client nor a built-in layout (%s)", name, builtIn)
	}
	var rows, cols int
	size := name[strings.LastIndex(name, "-")+1:]
	_, _ = fmt.Sscanf(size, "%dx%d", &rows, &cols) // they stay 0 in a name without a size
	if err := within("the cells of the map", rows*cols, maxCells, "max-cells"); err != nil {
		return nil, err
	}
	return layout.Named(name)
}

// furnish gives a map a source's scenario, starts or tasks. Their readers take
// paths, so the client's files are first written to paths of the server's own.
func furnish(w *layout.Warehouse, s load.Source, files map[string][]byte) error {
	folder, err := os.MkdirTemp("", "rlrhpp-files-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	var pathsAndNames []string // to put the client's names back into a message
	for i, name := range []*string{&s.Scen, &s.Starts, &s.Tasks} {
		content, sent := files[*name]
		switch {
		case sent:
			path := filepath.Join(folder, strconv.Itoa(i))
			pathsAndNames = append(pathsAndNames, path, *name)
			*name = path
			if err := os.WriteFile(path, content, 0o600); err != nil {
				return err
			}
		case *name != "":
			return bad.Input("%q is not a file of the client", *name)
		}
	}
	if err := s.AddStartsAndTasks(w); err != nil {
		return bad.Input("%s", strings.NewReplacer(pathsAndNames...).Replace(err.Error()))
	}
	return nil
}
