package format

import (
	"cmp"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Starts are the cells on which robots start.
type Starts struct {
	Cells []mapf.Cell
	// Fixed says that robot i is on Cells[i], and that there are no other robots. It holds for those of a file.
	Fixed bool
	// Form says how their file gave positions: "x,y", "row,col" or "cell numbers".
	Form string

	names []string // of the robots, if the file has any
}

// fleet returns the number of robots, or 0 if the starts leave it open.
func (s *Starts) fleet() int {
	if s.Fixed {
		return len(s.Cells)
	}
	return 0
}

// ReadStarts reads a start for each robot: lines of x,y, or a League of Robot
// Runners agents file. Unless goal is NoCell, every start must lead to it.
func ReadStarts(path string, g *mapf.Grid, goal mapf.Cell) ([]mapf.Cell, error) {
	starts, err := Options{}.ReadStarts(path, g, goal)
	if err != nil {
		return nil, err
	}
	return starts.Cells, nil
}

// ReadStarts is the function [ReadStarts] with options.
func (o Options) ReadStarts(path string, g *mapf.Grid, goal mapf.Cell) (*Starts, error) {
	f, err := text.Read(path, limit.FileBytes)
	if err != nil {
		return nil, err
	}
	return o.parseStarts(f, g, goal, 0)
}

// parseStarts reads the first robots, or all of them if robots is 0.
func (o Options) parseStarts(f text.File, g *mapf.Grid, goal mapf.Cell, robots int) (*Starts, error) {
	list, err := o.openList(f, g, "start", 0)
	if err != nil {
		return nil, err
	}
	s := &Starts{Fixed: true, Form: list.form()}
	held := taken{}
	ways := reach{grid: g}
	for cells := range list.rows {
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
		s.Cells = append(s.Cells, start)
		if list.named() {
			s.names = append(s.names, list.robot)
		}
		if len(s.Cells) == robots {
			break
		}
	}
	return s, cmp.Or(list.err, s.checkNames(f), enough(f, len(s.Cells), robots))
}

func (s *Starts) checkNames(f text.File) error {
	seen := map[string]bool{}
	for _, name := range s.names {
		if seen[name] {
			return f.Errorf(0, "robot %s has two starts", text.Quote(name))
		}
		seen[name] = true
	}
	return nil
}

// Tasks is the content of a file of tasks.
type Tasks struct {
	// Lists has the goals of each line, in order.
	Lists [][]mapf.Cell
	// Shared says that a line is a job for any robot, as in the League of Robot
	// Runners. Otherwise line i is the whole work of robot i.
	Shared bool
	// Form says how the file gave positions: "x,y", "row,col" or "cell numbers".
	Form string
}

// ReadTasks reads a line of x,y pairs for each robot, or a League of Robot Runners
// tasks file. A robot must be able to reach every goal that it may get. Robot i is
// on starts[i], or on the last start if there are too few; there must be one.
func ReadTasks(path string, g *mapf.Grid, starts []mapf.Cell) (*Tasks, error) {
	return Options{}.ReadTasks(path, g, &Starts{Cells: starts})
}

// ReadTasks is the function [ReadTasks] with options. Where both files name their robots, the names pair them.
func (o Options) ReadTasks(path string, g *mapf.Grid, starts *Starts) (*Tasks, error) {
	f, err := text.Read(path, limit.FileBytes)
	if err != nil {
		return nil, err
	}
	return o.parseTasks(f, g, starts)
}

func (o Options) parseTasks(f text.File, g *mapf.Grid, starts *Starts) (*Tasks, error) {
	list, err := o.openList(f, g, "goal", starts.fleet())
	if err != nil {
		return nil, err
	}
	owners, err := o.newOwners(list, starts)
	if err != nil {
		return nil, err
	}
	t := &Tasks{Shared: list.shared(), Form: list.form()}
	ways := reach{grid: g}
	for goals := range list.rows {
		robot, err := owners.ofRow()
		if err != nil {
			return nil, err
		}
		for len(t.Lists) <= robot {
			t.Lists = append(t.Lists, nil)
		}
		before := len(t.Lists[robot])
		t.Lists[robot] = append(t.Lists[robot], goals...)
		if err := t.checkGoals(&list.line, &ways, starts.Cells, robot, before); err != nil {
			return nil, err
		}
	}
	if list.err == nil && list.cells == 0 {
		return nil, f.Errorf(0, "it has no tasks")
	}
	return t, list.err
}

// checkGoals returns an error unless each robot that may get list i can reach its goals, from the first new one on.
func (t *Tasks) checkGoals(line *text.Lines, ways *reach, starts []mapf.Cell, i, firstNew int) error {
	goals := t.Lists[i]
	if firstNew > 0 {
		return ways.checkTour(line, goals[firstNew-1], goals[firstNew:])
	}
	if !t.Shared {
		return ways.checkTour(line, starts[min(i, len(starts)-1)], goals)
	}
	// Any job may follow any start or job. So all must lead to the first goal, and it to all.
	hub := t.Lists[0][0]
	if i == 0 {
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
