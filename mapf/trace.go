package mapf

import "fmt"

// The versions of the trace format.
const (
	// TraceVersion is that of a trace which needs nothing more.
	TraceVersion = 1
	// LatestTraceVersion adds facings, a pool and delays.
	LatestTraceVersion = 2
)

// Trace is the record of a run. Its JSON form is the trace file.
type Trace struct {
	Version int      `json:"version"`
	Rows    int      `json:"rows"`
	Cols    int      `json:"cols"`
	Map     []string `json:"map"`
	Exits   []int    `json:"exits,omitempty"` // for each cell, on one-way maps only
	Paths   []Path   `json:"paths"`           // for each robot, its cell at each time
	Tasks   []Task   `json:"tasks"`           // each robot's are in order

	Title string    `json:"title,omitempty"`
	Plans []Planned `json:"plans,omitempty"`

	Facings []Facings   `json:"facings,omitempty"` // for each robot, if robots had to turn
	Pool    *PoolRecord `json:"pool,omitempty"`    // if the tasks came from a pool; Tasks is then empty
	Delays  []Delay     `json:"delays,omitempty"`
}

// Delay says that a robot could neither move nor turn in some steps after a time.
type Delay struct {
	Time  int `json:"time"`
	Agent int `json:"agent"`
	Steps int `json:"steps"` // they may last beyond the end of the trace
}

// Task is one goal of one robot.
type Task struct {
	Agent    int  `json:"agent"`
	Cell     Cell `json:"cell"`
	Assigned int  `json:"assigned"`
	Finished *int `json:"finished"` // nil if the run ended first
}

// Planned records the priorities and failures of the planning step at one time.
type Planned struct {
	Time   int     `json:"time"`
	Order  []int32 `json:"order,omitempty"`  // robots, the highest priority first
	Failed []int32 `json:"failed,omitempty"` // robots that found no path
}

// NewTrace returns a trace on g with no robots yet.
func NewTrace(g *Grid) *Trace {
	t := &Trace{Version: TraceVersion, Rows: g.rows, Cols: g.cols, Map: g.Lines(), Tasks: []Task{}}
	if g.oneWay {
		for _, exits := range g.exits {
			t.Exits = append(t.Exits, int(exits))
		}
	}
	return t
}

// Grid returns the map of the trace.
func (t *Trace) Grid() (*Grid, error) {
	var exits []Exits
	for c, e := range t.Exits {
		if e < 0 || e > 15 {
			return nil, fmt.Errorf("the exits of cell %d are %d, not a number from 0 to 15", c, e)
		}
		exits = append(exits, Exits(e))
	}
	g, err := NewGrid(t.Map, exits)
	if err != nil {
		return nil, err
	}
	if g.rows != t.Rows || g.cols != t.Cols {
		return nil, fmt.Errorf("the map is %dx%d, but rows and cols say %dx%d", g.rows, g.cols, t.Rows, t.Cols)
	}
	return g, nil
}

// Steps returns the number of steps in the trace.
func (t *Trace) Steps() int {
	if len(t.Paths) == 0 {
		return 0
	}
	return len(t.Paths[0]) - 1
}

// Finished returns the number of finished tasks.
func (t *Trace) Finished() int { return len(t.FinishTimes()) }

// FinishTimes returns the time of each finished task.
func (t *Trace) FinishTimes() (times []int) {
	if t.Pool != nil {
		return t.Pool.FinishTimes()
	}
	for _, task := range t.Tasks {
		if task.Finished != nil {
			times = append(times, *task.Finished)
		}
	}
	return times
}

// Goals returns where the robots of a legal trace were sent, each robot's in order. That is
// Tasks, or with a pool the errands, without those of a task that was taken from the robot again.
func (t *Trace) Goals() []Task {
	if t.Pool != nil {
		return t.Pool.goals()
	}
	return t.Tasks
}
