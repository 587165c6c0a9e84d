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
	switch {
	case s.Problem != "":
		return nil, bad.Input("a problem names paths, which a server does not open: give its files as map, starts and tasks, with agents and repeat_tasks")
	case len(c.Starts) > 0 && s.Scen+s.Starts != "", len(c.Tasks) > 0 && s.Scen+s.Tasks != "":
		return nil, bad.Input("the starts or the tasks are given both as a list and as a file")
	case s.RepeatTasks && len(c.Tasks) == 0 && s.Scen+s.Tasks == "":
		return nil, bad.Input("repeat_tasks needs tasks or scen")
	}
	w, err := loadMap(s.Map, c.Files, limits.MaxCells)
	if err == nil {
		err = within("the cells of the map", w.Grid.Size(), limits.MaxCells, "max-cells")
	}
	if files := s; err == nil && s.Scen+s.Starts+s.Tasks != "" {
		files.RepeatTasks = s.RepeatTasks && len(c.Tasks) == 0
		err = furnish(w, files, c.Files)
	}
	if err != nil || len(c.Starts)+len(c.Tasks) == 0 {
		return w, err
	}

	floor := floor{w.Grid, layout.LargestPart(w.Grid)}
	if len(c.Starts) > 0 {
		w.Starts, err = floor.starts(c.Starts)
		w.FixedStarts = true
	}
	if err == nil && len(c.Tasks) > 0 {
		lists := &task.Lists{Repeat: s.RepeatTasks}
		lists.Goals, err = floor.goals(c.Tasks)
		w.Tasks = lists
	}
	return w, err
}

// loadMap refuses a map that is plainly too large before building it.
func loadMap(name string, files map[string][]byte, maxCells int) (*layout.Warehouse, error) {
	if content, ok := files[name]; ok {
		if err := within("the bytes of the map file", len(content), max(4*maxCells, mebibyte), "max-cells"); err != nil {
			return nil, err
		}
		return load.MapBytes(name, content)
	}
	if !layout.Known(name) {
		return nil, bad.Input("map %q is neither a file of the client nor a built-in layout (%s)", name, strings.Join(layout.Names(), ", "))
	}
	var rows, cols int
	_, _ = fmt.Sscanf(name[strings.LastIndex(name, "-")+1:], "%dx%d", &rows, &cols) // they stay 0 in a name without a size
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
	var pathsAndNames []string
	for i, name := range []*string{&s.Scen, &s.Starts, &s.Tasks} {
		content, sent := files[*name]
		switch path := filepath.Join(folder, strconv.Itoa(i)); {
		case sent:
			pathsAndNames, *name = append(pathsAndNames, path, *name), path
			if err := os.WriteFile(path, content, 0o600); err != nil {
				return err
			}
		case *name != "":
			return bad.Input("%q is not a file of the client", *name)
		}
	}
	if err := s.Furnish(w); err != nil {
		return bad.Input("%s", strings.NewReplacer(pathsAndNames...).Replace(err.Error()))
	}
	return nil
}
