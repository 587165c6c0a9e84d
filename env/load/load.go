package load

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/format"
)

// DefaultMap is the map of a source that names none.
const DefaultMap = "amazon"

// Source names a warehouse.
type Source struct {
	Map         string `yaml:"map" help:"a built-in layout (see rlrhpp map) or a map file"`
	Problem     string `yaml:"problem" help:"a League of Robot Runners problem, in place of a map"`
	Scen        string `yaml:"scen" help:"a MovingAI scenario: a start and a goal for each robot"`
	Starts      string `yaml:"starts" help:"a file with each robot's start (see docs/maps.md)"`
	Tasks       string `yaml:"tasks" help:"a file with each robot's goals (see docs/maps.md)"`
	RepeatTasks bool   `yaml:"repeat_tasks" help:"start the goals of --tasks or --scen again when they run out"`

	Reading Reading `yaml:",inline"`
}

// Reading settles what the files of a source leave open.
type Reading = format.Options

// Caveat returns what a user must know before quoting results on the source, or "".
// It holds under the default rules. The LeagueCaveat of an env.Episode holds under any.
func (s Source) Caveat() string {
	if s.Problem == "" {
		return ""
	}
	return "Turning is not modelled and each errand counts as a task, " +
		"so scores are not comparable with the League of Robot Runners'."
}

func (s Source) validate() error {
	problemAlone := Source{Map: DefaultMap, Problem: s.Problem, Reading: s.Reading}
	switch {
	case s.Problem != "" && s != problemAlone:
		return bad.Input("a problem names its own map, starts and tasks: " +
			"leave out map, scen, starts, tasks and repeat_tasks")
	case s.Scen != "" && (s.Starts != "" || s.Tasks != ""):
		return bad.Input("a scenario holds both starts and goals: give scen, or starts and tasks")
	case s.RepeatTasks && s.Scen == "" && s.Tasks == "":
		return bad.Input("repeat_tasks needs tasks or scen")
	}
	return nil
}

// Warehouse loads the source.
func Warehouse(s Source) (*layout.Warehouse, error) {
	s.Map = cmp.Or(s.Map, DefaultMap)
	if err := s.validate(); err != nil {
		return nil, err
	}
	if s.Problem != "" {
		return leagueProblem(s.Problem)
	}
	w, err := MapWith(s.Map, s.Reading)
	if err != nil {
		return nil, err
	}
	if err := s.AddStartsAndTasks(w); err != nil {
		return nil, err
	}
	return w, nil
}

// AddStartsAndTasks changes a loaded map to use the source's scenario, starts and tasks, as far as it names any.
func (s Source) AddStartsAndTasks(w *layout.Warehouse) error {
	if err := s.validate(); err != nil {
		return err
	}
	if s.Scen != "" {
		return useScenario(w, s.Scen, 0, s.RepeatTasks)
	}
	starts, err := s.useStarts(w)
	if err != nil {
		return err
	}
	if s.Tasks != "" {
		return s.useTasks(w, starts)
	}
	return nil
}

// Agents returns the number of robots that a warehouse's files name. If they name
// none it returns the usual number.
func Agents(w *layout.Warehouse, usual int) int {
	if w.FixedStarts {
		return len(w.Starts)
	}
	if lists, ok := w.Tasks.(*task.Lists); ok {
		return len(lists.Goals)
	}
	return usual
}

func leagueProblem(path string) (*layout.Warehouse, error) {
	p, err := format.ReadProblem(path)
	if err != nil {
		return nil, err
	}
	w := &layout.Warehouse{Name: path, Grid: p.Grid, Starts: p.Starts, FixedStarts: true}
	w.League = &layout.League{Pooled: p.Pooled, Reveal: p.Reveal, Ticks: p.Ticks}
	w.League.Delay, w.League.MinDelay, w.League.MaxDelay = p.Delays.InActions(p.Ticks)
	setOrigin(w, "League of Robot Runners problem, as cell numbers")
	if p.Strategy == format.Greedy {
		w.Tasks = task.Queue(slices.Concat(p.Jobs...))
	} else {
		w.Tasks = &task.RoundRobin{Jobs: p.Jobs, Repeat: p.Strategy == format.RoundRobin}
	}
	return w, nil
}

// Scenario gives a loaded map the first robots of a scenario, or all of them if robots is 0, each with its one goal.
func Scenario(w *layout.Warehouse, path string, robots int) error {
	return useScenario(w, path, robots, false)
}

func useScenario(w *layout.Warehouse, path string, robots int, shuttle bool) error {
	scenario, err := format.ReadScenario(path, w.Grid, robots)
	if err != nil {
		return err
	}
	applyScenario(w, scenario, shuttle)
	addOrigin(w, path, "MovingAI scenario, as x,y")
	return nil
}

// applyScenario gives each robot of a scenario its goal, or has it shuttle between that and its start.
func applyScenario(w *layout.Warehouse, s *format.Scenario, shuttle bool) {
	lists := &task.Lists{Repeat: shuttle}
	for i, goal := range s.Goals {
		goals := []mapf.Cell{goal}
		if shuttle {
			goals = append(goals, s.Starts[i])
		}
		lists.Goals = append(lists.Goals, goals)
	}
	w.Starts, w.FixedStarts = s.Starts, true
	w.Tasks = lists
}

// useStarts returns the starts that the warehouse then has.
func (s Source) useStarts(w *layout.Warehouse) (*format.Starts, error) {
	if s.Starts == "" {
		return &format.Starts{Cells: w.Starts, Fixed: w.FixedStarts}, nil
	}
	mustReach := mapf.NoCell
	if s.Tasks == "" && !w.FixedStarts {
		mustReach = w.Starts[0] // in the connected part where the map's own goals lie
	}
	starts, err := s.Reading.ReadStarts(s.Starts, w.Grid, mustReach)
	if err != nil {
		return nil, err
	}
	w.Starts, w.FixedStarts = starts.Cells, true
	addOrigin(w, s.Starts, fmt.Sprintf("%s, as %s", count(len(starts.Cells), "start"), starts.Form))
	return starts, nil
}

func (s Source) useTasks(w *layout.Warehouse, starts *format.Starts) error {
	tasks, err := s.Reading.ReadTasks(s.Tasks, w.Grid, starts)
	switch {
	case err != nil:
		return err
	case tasks.Shared:
		w.Tasks = &task.RoundRobin{Jobs: tasks.Lists, Repeat: s.RepeatTasks}
		addOrigin(w, s.Tasks, fmt.Sprintf("%s for any robot, as %s", count(len(tasks.Lists), "task"), tasks.Form))
	case len(tasks.Lists) > len(w.Starts):
		return bad.Input("%s has goals for %d robots, but there are starts for %d",
			s.Tasks, len(tasks.Lists), len(w.Starts))
	default:
		w.Tasks = &task.Lists{Goals: tasks.Lists, Repeat: s.RepeatTasks}
		addOrigin(w, s.Tasks, fmt.Sprintf("goals for %s, as %s", count(len(tasks.Lists), "robot"), tasks.Form))
	}
	return nil
}

// Furnish is the released name of [Source.AddStartsAndTasks], through the configs that embed a Source.
func (s Source) Furnish(w *layout.Warehouse) error { return s.AddStartsAndTasks(w) }
