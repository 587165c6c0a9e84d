package format

import (
	"slices"
	"strings"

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
	held, ways := taken{}, reach{grid: g}
	for cells := range list.lines {
		if len(cells) != 1 {
			return nil, list.line.Errorf("expected one start, not %s", text.Quote(list.line.Text))
		}
		if err := held.claim(&list.line, g, cells[0]); err != nil {
			return nil, err
		}
		if goal != mapf.NoCell && !ways.leads(cells[0], goal) {
			return nil, list.line.Errorf("no goal can be reached from the start at %s", spot(g, cells[0]))
		}
		if starts = append(starts, cells[0]); len(starts) == robots {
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
	t, ways := &Tasks{Shared: list.counted}, reach{grid: g}
	for goals := range list.lines {
		t.Lists = append(t.Lists, goals)
		for from, goal := range t.lastLegs(starts) {
			if err := ways.check(&list.line, from, goal); err != nil {
				return nil, err
			}
		}
	}
	if list.err == nil && list.cells == 0 {
		return nil, f.Errorf(0, "it has no tasks")
	}
	return t, list.err
}

// lastLegs yields trips that must be possible for the last line's goals to be reached.
func (t *Tasks) lastLegs(starts []mapf.Cell) func(yield func(from, to mapf.Cell) bool) {
	last := len(t.Lists) - 1
	tour := slices.Concat([]mapf.Cell{starts[min(last, len(starts)-1)]}, t.Lists[last])
	return func(yield func(from, to mapf.Cell) bool) {
		if t.Shared {
			// Any job may follow any start or job. So all must lead to the first goal, and it to all.
			hub := t.Lists[0][0]
			for i := 0; last == 0 && i < len(starts); i++ {
				if !yield(starts[i], hub) {
					return
				}
			}
			tour[0], tour = hub, append(tour, hub)
		}
		for i := 1; i < len(tour) && yield(tour[i-1], tour[i]); {
			i++
		}
	}
}

// cellList reads a file with some cells on each line. After a first line with the
// number of lines they are cell numbers; without one they are x,y pairs.
type cellList struct {
	grid     *mapf.Grid
	what     string
	line     text.Lines
	rowFirst bool // a heading says that the pairs are y,x
	counted  bool
	head     text.Lines // the line with the count
	count    int
	cells    int   // read so far
	err      error // what ended lines early
}

func openList(f text.File, g *mapf.Grid, what string) (list *cellList, err error) {
	list = &cellList{grid: g, what: what, line: f.Lines(), head: f.Lines()}
	list.head.NextData()
	switch words := list.head.Words(); {
	case keyword(&list.head) == "version":
		err = f.Errorf(0, "this is a scenario: give it to --scen")
	case len(words) == 1 && isNumber(words[0]):
		list.line, list.counted = list.head, true
		list.count, err = whole(&list.head, "the count", words[0])
	case !strings.ContainsAny(list.head.Text, "0123456789-") && len(words) > 0: // the heading of a table
		heading := strings.ToLower(strings.Join(words, ","))
		list.line, list.rowFirst = list.head, slices.Contains([]string{"y,x", "row,col", "row,column"}, heading)
		if !list.rowFirst && heading != "x,y" {
			err = list.head.Errorf("expected numbers, or the heading x,y or row,col, not %s", text.Quote(list.head.Text))
		}
	}
	return list, err
}

// lines yields the cells of each line, and sets err if the file is at fault.
func (l *cellList) lines(yield func([]mapf.Cell) bool) {
	n := 0
	for ; l.line.NextData(); n++ {
		if !l.counted && n == limit.Robots {
			l.err = l.line.Errorf("there are more than the limit of %d robots", limit.Robots)
			return
		}
		var cells []mapf.Cell
		if cells, l.err = l.parse(); l.err != nil || !yield(cells) {
			return
		}
	}
	if l.counted && n != l.count {
		l.err = l.head.Errorf("the count is %d, but %d lines follow", l.count, n)
	}
}

func (l *cellList) parse() (cells []mapf.Cell, err error) {
	if !l.counted && l.line.Text == "-" {
		return nil, nil
	}
	var numbers []int
	for word := range l.line.AllWords() {
		if word = strings.Trim(word, "()[]"); word == "" {
			continue
		}
		n, err := whole(&l.line, "the "+l.what, word)
		if err != nil {
			return nil, err
		}
		var cell mapf.Cell
		switch numbers = append(numbers, n); {
		case l.cells == limit.Goals:
			err = l.line.Errorf("there are more than the limit of %d goals", limit.Goals)
		case l.counted:
			cell, err = placeNumber(&l.line, l.grid, l.what, n)
		case len(numbers) == 2:
			if l.rowFirst {
				slices.Reverse(numbers)
			}
			cell, err = placeXY(&l.line, l.grid, l.what, numbers[0], numbers[1])
		default:
			continue
		}
		if err != nil {
			return nil, err
		}
		cells, numbers = append(cells, cell), numbers[:0]
		l.cells++
	}
	if len(numbers) > 0 || len(cells) == 0 {
		return nil, l.line.Errorf("expected each %s as x,y (or a first line with a count, and then cell numbers), not %s", l.what, text.Quote(l.line.Text))
	}
	return cells, nil
}
