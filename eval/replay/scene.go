package replay

import (
	"cmp"
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Run is a trace, from a simulator or from format.ReadTrace, and the name to show above it.
type Run struct {
	Name  string
	Trace *mapf.Trace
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
	name  string
	grid  *mapf.Grid
	steps int
	paths []mapf.Path
	tasks [][]errand     // for each robot, in order
	plans []mapf.Planned // the first may lie before time 0
	done  []int          // at each time, the tasks finished since the run began
}

// errand is a task. One that is not finished in the scene has a time beyond its end.
type errand struct {
	cell               mapf.Cell
	assigned, finished int
}

// stage checks runs and options, fills in the defaults, and cuts the scenes.
func stage(runs []Run, o *Options) ([]*scene, error) {
	if len(runs) < 1 || len(runs) > 2 {
		return nil, bad.Input("a replay shows one or two traces, not %d", len(runs))
	}
	shortest, longest, ordered := limit.Steps, 0, false
	for _, run := range runs {
		if err := run.Trace.Check(); err != nil {
			return nil, bad.Input("%s: %w", run.Name, err)
		}
		if max(run.Trace.Rows, run.Trace.Cols) > limit.ReplaySide {
			return nil, bad.Input("%s: the map has more than the limit of %d rows or columns for a replay", run.Name, limit.ReplaySide)
		}
		shortest, longest = min(shortest, run.Trace.Steps()), max(longest, run.Trace.Steps())
		ordered = ordered || slices.ContainsFunc(run.Trace.Plans, func(p mapf.Planned) bool { return len(p.Order) > 0 })
	}
	if o.Color == "" && !ordered {
		o.Color = byStall
	}
	o.To, o.Color, o.Speed = min(cmp.Or(o.To, longest), longest), cmp.Or(o.Color, byPriority), cmp.Or(o.Speed, 8)
	err := cmp.Or(
		limit.Range("from", o.From, 0, shortest), limit.Range("to", o.To, o.From, longest),
		limit.Range("speed", o.Speed, 1, 1000), limit.Range("scale", o.Scale, 0, 256),
		bad.Choice("color", o.Color, byPriority, byStall, byFailure, plain),
	)
	if err != nil {
		return nil, err
	}
	var scenes []*scene
	for _, run := range runs {
		scenes = append(scenes, cut(run, o.From, min(o.To, run.Trace.Steps())))
	}
	return scenes, nil
}

// cut takes a legal run from one time to another.
func cut(run Run, from, to int) *scene {
	t := run.Trace
	grid, _ := t.Grid()
	s := &scene{name: run.Name, grid: grid, steps: to - from, tasks: make([][]errand, len(t.Paths)), done: make([]int, to-from+1)}
	for _, path := range t.Paths {
		s.paths = append(s.paths, path[from:to+1])
	}
	for _, task := range t.Tasks {
		finished := s.steps + 1
		if task.Finished != nil && *task.Finished <= to {
			finished = *task.Finished - from
			s.done[max(finished, 0)]++
		}
		if finished > 0 && task.Assigned <= to {
			s.tasks[task.Agent] = append(s.tasks[task.Agent], errand{task.Cell, task.Assigned - from, finished})
		}
	}
	for time := range s.steps {
		s.done[time+1] += s.done[time]
	}
	for _, plan := range t.Plans {
		if plan.Time <= from {
			s.plans = s.plans[:0]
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
	i := slices.IndexFunc(s.tasks[robot], func(e errand) bool { return e.finished > time })
	steps, path := 0, s.paths[robot]
	if i < 0 || s.tasks[robot][i].cell == path[time] {
		return 0
	}
	since := max(0, s.tasks[robot][i].assigned)
	if i > 0 {
		since = max(since, s.tasks[robot][i-1].finished)
	}
	for steps < most && time-steps > since && path[time-steps-1] == path[time] {
		steps++
	}
	return steps
}
