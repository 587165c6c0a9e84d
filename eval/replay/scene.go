package replay

import (
	"cmp"
	"slices"

	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Run is a trace, from a simulator or from format.ReadTrace, and the name to show above it.
type Run struct {
	Name  string
	Trace *mapf.Trace
	Guide *guide.File // if not nil, a page can show its lanes and load
}

// Options choose what is shown. The zero value shows all steps.
type Options struct {
	From  int    `yaml:"from" help:"the first step to show"`
	To    int    `yaml:"to" help:"the last step to show (default: the end of the trace; in a GIF, 100 steps after --from)"`
	Color string `yaml:"color" help:"colour robots by priority, stall, failure or plain (default: priority, or stall if no order was recorded)"`
	Scale int    `yaml:"scale" help:"in a GIF, the pixels along a cell (default: to fit about 720 pixels)"`
	Speed int    `yaml:"speed" help:"the steps shown in a second (default 8)"`
}

// The ways to colour robots.
const (
	byPriority = "priority"
	byStall    = "stall"
	byFailure  = "failure"
	plain      = "plain"
)

// scene is a run, cut to the steps that are shown. Times count from the first of them.
type scene struct {
	name    string
	grid    *mapf.Grid
	guide   *guide.File // or nil
	steps   int
	paths   []mapf.Path
	facings []mapf.Facings // nil unless robots turn
	tasks   [][]shownTask  // for each robot, in order
	plans   []mapf.Planned // the first may lie before time 0
	done    []int          // at each time, the tasks finished since the run began
}

// shownTask is a task of a scene. One that is not finished in it has a time beyond its end.
type shownTask struct {
	cell               mapf.Cell
	assigned, finished int
}

// newScenes checks runs and options, fills in the defaults, and cuts the scenes.
func newScenes(runs []Run, o *Options) ([]*scene, error) {
	if len(runs) < 1 || len(runs) > 2 {
		return nil, bad.Input("a replay shows one or two traces, not %d", len(runs))
	}
	for _, run := range runs {
		if err := run.check(); err != nil {
			return nil, err
		}
	}
	if err := o.complete(runs); err != nil {
		return nil, err
	}
	var scenes []*scene
	for _, run := range runs {
		scenes = append(scenes, cut(run, o.From, min(o.To, run.Trace.Steps())))
	}
	return scenes, nil
}

func (r Run) check() error {
	if err := r.Trace.Check(); err != nil {
		return bad.Input("%s: %w", r.Name, err)
	}
	if max(r.Trace.Rows, r.Trace.Cols) > limit.ReplaySide {
		return bad.Input("%s: the map has more than the limit of %d rows or columns for a replay",
			r.Name, limit.ReplaySide)
	}
	if r.Guide == nil {
		return nil
	}
	if grid, _ := r.Trace.Grid(); !grid.Equal(r.Guide.Grid) {
		return bad.Input("%s: the guide was made for another map", r.Name)
	}
	return r.Guide.Costs.Validate(r.Guide.Grid)
}

func (r Run) hasOrders() bool {
	return slices.ContainsFunc(r.Trace.Plans, func(p mapf.Planned) bool { return len(p.Order) > 0 })
}

// complete fills in the defaults that suit some runs, and checks the options.
func (o *Options) complete(runs []Run) error {
	shortest, longest := limit.Steps, 0
	for _, run := range runs {
		shortest, longest = min(shortest, run.Trace.Steps()), max(longest, run.Trace.Steps())
	}
	usualColor := byStall
	if slices.ContainsFunc(runs, Run.hasOrders) {
		usualColor = byPriority
	}
	o.To = min(cmp.Or(o.To, longest), longest)
	o.Color = cmp.Or(o.Color, usualColor)
	o.Speed = cmp.Or(o.Speed, 8)
	return cmp.Or(
		limit.Range("from", o.From, 0, shortest),
		limit.Range("to", o.To, o.From, longest),
		limit.Range("speed", o.Speed, 1, 1000),
		limit.Range("scale", o.Scale, 0, 256),
		bad.Choice("color", o.Color, byPriority, byStall, byFailure, plain),
	)
}

// cut takes a legal run from one time to another.
func cut(run Run, from, to int) *scene {
	trace := run.Trace
	grid, _ := trace.Grid() // the trace has been checked
	s := &scene{
		name:  run.Name,
		grid:  grid,
		guide: run.Guide,
		steps: to - from,
		tasks: make([][]shownTask, len(trace.Paths)),
		done:  make([]int, to-from+1),
	}
	for _, path := range trace.Paths {
		s.paths = append(s.paths, path[from:to+1])
	}
	for _, facings := range trace.Facings {
		s.facings = append(s.facings, facings[from:to+1])
	}
	for _, task := range trace.Goals() {
		shown := shownTask{cell: task.Cell, assigned: task.Assigned - from, finished: s.steps + 1}
		if task.Finished != nil && *task.Finished <= to {
			shown.finished = *task.Finished - from
		}
		if shown.finished > 0 && task.Assigned <= to {
			s.tasks[task.Agent] = append(s.tasks[task.Agent], shown)
		}
	}
	for _, time := range trace.FinishTimes() {
		if time <= to {
			s.done[max(time-from, 0)]++
		}
	}
	for time := range s.steps {
		s.done[time+1] += s.done[time]
	}
	for _, plan := range trace.Plans {
		if plan.Time <= from {
			s.plans = s.plans[:0] // this one has replaced them before the scene begins
		}
		if plan.Time <= to {
			plan.Time -= from
			s.plans = append(s.plans, plan)
		}
	}
	return s
}

// plan returns the plan in force at a time, which is empty if there is none.
func (s *scene) plan(time int) mapf.Planned {
	after, _ := slices.BinarySearchFunc(s.plans, time+1, func(p mapf.Planned, t int) int { return p.Time - t })
	if after == 0 {
		return mapf.Planned{}
	}
	return s.plans[after-1]
}

// stalled returns for how many steps, up to most, a robot has stood still with a goal elsewhere.
func (s *scene) stalled(robot, time, most int) int {
	tasks, path := s.tasks[robot], s.paths[robot]
	current := slices.IndexFunc(tasks, func(task shownTask) bool { return task.finished > time })
	if current < 0 || tasks[current].cell == path[time] {
		return 0
	}
	since := max(0, tasks[current].assigned) // when the robot began on that task
	if current > 0 {
		since = max(since, tasks[current-1].finished)
	}
	steps := 0
	for steps < most && time-steps > since && s.standsStill(robot, time-steps) {
		steps++
	}
	return steps
}

// standsStill reports whether a robot neither moves nor turns in the step that ends at a time.
func (s *scene) standsStill(robot, time int) bool {
	if s.facings != nil && s.facings[robot][time-1] != s.facings[robot][time] {
		return false
	}
	return s.paths[robot][time-1] == s.paths[robot][time]
}
