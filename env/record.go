package env

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
)

const (
	// reservedTimes is the most positions of a robot for which a trace has room from the start.
	reservedTimes = 1 << 13
	// orderedCells is the greatest robots × planning steps at which a trace of the latest version holds the orders.
	orderedCells = 10_000_000
)

// Record makes the simulator keep a trace of each episode from the next Reset on.
func (s *Simulator) Record() error {
	if s.episode.Agents*(s.episode.Steps+1) > limit.TraceCells {
		return bad.Input("a trace of %d robots over %d steps has more than the limit of %d positions",
			s.episode.Agents, s.episode.Steps, limit.TraceCells)
	}
	if s.recorder == nil {
		s.recorder = &recorder{huge: s.episode.Agents*(s.episode.Steps/s.episode.Period) > orderedCells}
	}
	return nil
}

// Trace returns the record of the episode so far, or nil if none is kept. It
// grows with the episode; the next Reset starts another.
func (s *Simulator) Trace() *mapf.Trace {
	if s.recorder == nil {
		return nil
	}
	return s.recorder.trace
}

// recorder builds a trace. Until it has begun, or if it is nil, it does nothing.
type recorder struct {
	trace *mapf.Trace
	open  [][]int // for each robot, its unfinished tasks, as indices into trace.Tasks
	huge  bool
}

func (r *recorder) on() bool { return r != nil && r.trace != nil }

func (r *recorder) begin(s *Simulator) {
	if r == nil {
		return
	}
	trace := mapf.NewTrace(s.warehouse.Grid)
	times := min(s.episode.Steps+1, reservedTimes)
	for _, robot := range s.state.Robots {
		trace.Paths = append(trace.Paths, append(make(mapf.Path, 0, times), robot.At))
		if s.episode.Turning {
			trace.Facings = append(trace.Facings, append(make(mapf.Facings, 0, times), robot.Facing))
		}
	}
	if s.episode.Turning || s.dispatcher != nil || s.episode.Delay > 0 {
		trace.Version = mapf.LatestTraceVersion
	}
	if s.dispatcher != nil {
		trace.Pool = &mapf.PoolRecord{Size: s.episode.poolSize()}
	}
	r.resume(trace)
}

// resume goes on with a trace, or if that is nil stops recording until the next episode.
func (r *recorder) resume(trace *mapf.Trace) {
	r.trace = trace
	if trace == nil {
		return
	}
	r.open = make([][]int, len(trace.Paths))
	for k, task := range trace.Tasks {
		if task.Finished == nil {
			r.open[task.Agent] = append(r.open[task.Agent], k)
		}
	}
}

func (r *recorder) assign(robot int, goal mapf.Cell, time int) {
	if r.on() {
		r.open[robot] = append(r.open[robot], len(r.trace.Tasks))
		r.trace.Tasks = append(r.trace.Tasks, mapf.Task{Agent: robot, Cell: goal, Assigned: time})
	}
}

func (r *recorder) finish(robot, time int) {
	if r.on() {
		r.trace.Tasks[r.open[robot][0]].Finished = new(time)
		r.open[robot] = r.open[robot][1:]
	}
}

func (r *recorder) reveal(errands []mapf.Cell, time int) {
	if r.on() {
		r.trace.Pool.Tasks = append(r.trace.Pool.Tasks, mapf.PooledTask{Revealed: time, Errands: errands})
	}
}

func (r *recorder) schedule(robot, id, time int) {
	if r.on() {
		r.trace.Pool.Schedule = append(r.trace.Pool.Schedule, mapf.Assignment{Time: time, Agent: robot, Task: id})
	}
}

func (r *recorder) errand(id, time int) {
	if r.on() {
		task := &r.trace.Pool.Tasks[id]
		task.Done = append(task.Done, time)
	}
}

func (r *recorder) delay(robot, time, steps int) {
	if r.on() {
		r.trace.Delays = append(r.trace.Delays, mapf.Delay{Time: time, Agent: robot, Steps: steps})
	}
}

func (r *recorder) move(paths []mapf.Path, facings [][]mapf.Direction, steps int) {
	if !r.on() {
		return
	}
	for i, path := range paths {
		for t := 1; t <= steps; t++ {
			r.trace.Paths[i] = append(r.trace.Paths[i], mapf.At(path, t))
		}
	}
	for i := range facings {
		for t := 1; t <= steps; t++ {
			r.trace.Facings[i] = append(r.trace.Facings[i], mapf.FacingAt(facings[i], t))
		}
	}
}

func (r *recorder) plan(time int, plan *mapf.Plan) {
	if !r.on() {
		return
	}
	planned := mapf.Planned{Time: time}
	if !r.huge || r.trace.Version == mapf.TraceVersion {
		planned.Order = slices.Clone(plan.Order)
	}
	for i, failed := range plan.Failed {
		if failed {
			planned.Failed = append(planned.Failed, int32(i))
		}
	}
	if planned.Order != nil || planned.Failed != nil {
		r.trace.Plans = append(r.trace.Plans, planned)
	}
}
