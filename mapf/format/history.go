package format

import (
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// ReadHistory reads where a fleet has been sent on a map: for each robot, cells that it visits in turn, of which
// each leads to the next. The file is a trace, or one for ReadTasks. Shared jobs are dealt in turn to so many robots.
func ReadHistory(path string, g *mapf.Grid, robots int) ([][]mapf.Cell, error) {
	return Options{}.ReadHistory(path, g, robots)
}

// ReadHistory is the function [ReadHistory] with options.
func (o Options) ReadHistory(path string, g *mapf.Grid, robots int) ([][]mapf.Cell, error) {
	f, err := text.Read(path, limit.TraceBytes)
	if err != nil {
		return nil, err
	}
	return o.parseHistory(f, g, robots)
}

func (o Options) parseHistory(f text.File, g *mapf.Grid, robots int) ([][]mapf.Cell, error) {
	if err := f.Filled(); err != nil {
		return nil, err
	}
	if strings.HasPrefix(strings.TrimSpace(f.Text), "{") {
		return toursOfTrace(f, g)
	}
	return o.toursOfTasks(f, g, max(robots, 1))
}

func toursOfTrace(f text.File, g *mapf.Grid) ([][]mapf.Cell, error) {
	trace, err := parseTrace(f)
	if err != nil {
		return nil, err
	}
	if own, _ := trace.Grid(); !own.Equal(g) { // parseTrace has checked the map
		return nil, f.Errorf(0, "the trace was made on another map")
	}
	if err := trace.Check(); err != nil {
		return nil, f.Errorf(0, "%w", err)
	}
	var tours [][]mapf.Cell
	for _, path := range trace.Paths {
		tours = append(tours, []mapf.Cell{path[0]})
	}
	ways := reach{grid: g}
	for i, task := range trace.Goals() {
		tour := tours[task.Agent]
		if !g.Free(task.Cell) || !ways.leads(tour[len(tour)-1], task.Cell) {
			return nil, f.Errorf(0, "task %d, on %s, cannot be reached", i, g.Name(task.Cell))
		}
		tours[task.Agent] = append(tour, task.Cell)
	}
	return tours, nil
}

func (o Options) toursOfTasks(f text.File, g *mapf.Grid, robots int) ([][]mapf.Cell, error) {
	list, err := o.openList(f, g, "goal", 0)
	if err != nil {
		return nil, err
	}
	var tours [][]mapf.Cell
	ways := reach{grid: g}
	rows := 0
	byName := map[string]int{}
	for goals := range list.rows {
		robot, known := byName[list.robot]
		switch {
		case list.shared():
			robot = rows % robots
		case !known:
			robot = len(tours)
		}
		if list.named() {
			byName[list.robot] = robot
		}
		rows++
		if robot == len(tours) {
			tours = append(tours, nil)
		}
		last := max(len(tours[robot])-1, 0)
		tours[robot] = append(tours[robot], goals...)
		if trip := tours[robot][last:]; len(trip) > 1 {
			if err := ways.checkTour(&list.line, trip[0], trip[1:]); err != nil {
				return nil, err
			}
		}
	}
	return tours, list.err
}
