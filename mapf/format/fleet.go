package format

import (
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// ReadStarts reads a start for each robot: lines of x,y, or a League of Robot
// Runners agents file. Unless goal is NoCell, every start must lead to it.
func ReadStarts(path string, g *mapf.Grid, goal mapf.Cell) ([]mapf.Cell, error) {
	f, err := text.Read(path, limit.FileBytes)
	if err != nil {
		return nil, err
	}
	return parseStarts(f, g, goal, 0)
}

// parseStarts reads the first robots, or all of them if robots is 0.
func parseStarts(f text.File, g *mapf.Grid, goal mapf.Cell, robots int) ([]mapf.Cell, error) {
	list, err := openList(f, g, "start")
	if err != nil {
		return nil, err
	}
	var starts []mapf.Cell
	held := taken{}
	ways := reach{grid: g}
	for cells := range list.lines {
		if len(cells) != 1 {
			return nil, list.line.Errorf("expected one start, not %s", text.Quote(list.line.Text))
		}
		start := cells[0]
		if err := held.claim(&list.line, g, start); err != nil {
			return nil, err
		}
		if goal != mapf.NoCell && !ways.leads(start, goal) {
			return nil, list.line.Errorf("no goal can be reached from the start at %s", spot(g, start))
		}
		starts = append(starts, start)
		if len(starts) == robots {
			break
		}
	}
	if list.err != nil {
		return nil, list.err
	}
	return starts, enough(f, len(starts), robots)
}

// Tasks is the content of a file of tasks.
type Tasks struct {
	// Lists has the goals of each line, in order.
	Lists [][]mapf.Cell
	// Shared says that a line is a job for any robot, as in the League of Robot
	// Runners. Otherwise line i is the whole work of robot i.
	Shared bool
}

// ReadTasks reads a line of x,y pairs for each robot, or a League of Robot Runners
// tasks file. A robot must be able to reach every goal that it may get. Robot i is
// on starts[i], or on the last start if there are too few; there must be one.
func ReadTasks(path string, g *mapf.Grid, starts []mapf.Cell) (*Tasks, error) {
	f, err := text.Read(path, limit.FileBytes)
	if err != nil {
		return nil, err
	}
	return parseTasks(f, g, starts)
}

func parseTasks(f text.File, g *mapf.Grid, starts []mapf.Cell) (*Tasks, error) {
	list, err := openList(f, g, "goal")
	if err != nil {
		return nil, err
	}
	t := &Tasks{Shared: list.counted}
	ways := reach{grid: g}
	for goals := range list.lines {
		t.Lists = append(t.Lists, goals)
		if err := t.checkLastLine(&list.line, &ways, starts); err != nil {
			return nil, err
		}
	}
	if list.err == nil && list.cells == 0 {
		return nil, f.Errorf(0, "it has no tasks")
	}
	return t, list.err
}

// checkLastLine returns an error unless each robot that may get the last line's goals can reach them.
func (t *Tasks) checkLastLine(line *text.Lines, ways *reach, starts []mapf.Cell) error {
	last := len(t.Lists) - 1
	goals := t.Lists[last]
	if !t.Shared {
		return ways.checkTour(line, starts[min(last, len(starts)-1)], goals)
	}
	// Any job may follow any start or job. So all must lead to the first goal, and it to all.
	hub := t.Lists[0][0]
	if last == 0 {
		for _, start := range starts {
			if err := ways.check(line, start, hub); err != nil {
				return err
			}
		}
	}
	if err := ways.checkTour(line, hub, goals); err != nil {
		return err
	}
	return ways.check(line, goals[len(goals)-1], hub)
}
