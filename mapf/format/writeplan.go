package format

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// The action models of a plan.
const (
	withTurning    = "MAPF_T"
	withoutTurning = "MAPF"
)

// planMoves is what the outputs of League of Robot Runners entries have in common.
type planMoves struct {
	ActionModel     string   `json:"actionModel"`
	TeamSize        int      `json:"teamSize"`
	Makespan        int      `json:"makespan"`
	NumTaskFinished int      `json:"numTaskFinished"`
	Start           [][3]any `json:"start"` // row, column, heading
	ActualPaths     [0]any   `json:"actualPaths"`
	PlannerPaths    [0]any   `json:"plannerPaths"`
}

// plan2023 is the output of an entry of 2023.
type plan2023 struct {
	planMoves
	AllValid string     `json:"AllValid"`
	Tasks    [][3]int   `json:"tasks"`  // task, row, column
	Events   [][][3]any `json:"events"` // for each robot: task, time, "assigned" or "finished"
	Errors   [0]any     `json:"errors"`
}

// plan2024 is the output of an entry of 2024.
type plan2024 struct {
	Version string `json:"version"`
	planMoves
	ActualSchedule []string   `json:"actualSchedule"` // for each robot, "time:task,time:task"
	Tasks          [][3]any   `json:"tasks"`          // task, release time, the row and column of each errand
	Events         [][4]int   `json:"events"`         // time, robot, task, errands done
	Errors         [0]any     `json:"errors"`
	ScheduleErrors [0]any     `json:"scheduleErrors"`
	DelayIntervals [][][2]int `json:"delayIntervals,omitempty"` // for each robot: first time, last time
}

// WriteLeague writes a legal trace of robots that turn as the output of a League of Robot
// Runners entry: one of 2024 if its tasks came from a pool, and otherwise one of 2023.
func WriteLeague(w io.Writer, t *mapf.Trace) error {
	if t.Facings == nil {
		return bad.Input("the League's robots turn, and those of the trace do not: " +
			"run with --rules league, or export to planviz")
	}
	if t.Pool != nil {
		return WritePlanViz(w, t)
	}
	g, err := plannableGrid(t)
	if err != nil {
		return err
	}
	plan := plan2023{planMoves: newPlanMoves(g, t), AllValid: "Yes"}
	plan.addTasks(g, t)
	return writePlan(w, plan, g, t)
}

// WritePlanViz writes a legal trace as a plan for PlanViz. That program also needs
// the map, from WriteMovingAI.
func WritePlanViz(w io.Writer, t *mapf.Trace) error {
	g, err := plannableGrid(t)
	if err != nil {
		return err
	}
	plan := plan2024{Version: "2024 LoRR", planMoves: newPlanMoves(g, t), Events: [][4]int{}}
	if t.Pool != nil {
		plan.addPool(g, t)
	} else {
		plan.addTasks(g, t)
	}
	plan.addDelays(t)
	return writePlan(w, plan, g, t)
}

func plannableGrid(t *mapf.Trace) (*mapf.Grid, error) {
	g, err := legalGrid(t)
	if err == nil && len(t.Tasks) == 0 && (t.Pool == nil || len(t.Pool.Tasks) == 0) {
		return nil, bad.Input("the trace has no tasks, and PlanViz cannot show a plan without any")
	}
	return g, err
}

func newPlanMoves(g *mapf.Grid, t *mapf.Trace) planMoves {
	plan := planMoves{
		ActionModel:     withoutTurning,
		TeamSize:        len(t.Paths),
		Makespan:        t.Steps(),
		NumTaskFinished: t.Finished(),
	}
	for robot, path := range t.Paths {
		row, col := g.Place(path[0])
		heading := "N/A"
		if t.Facings != nil {
			plan.ActionModel = withTurning
			heading = string("NESW"[t.Facings[robot][0]])
		}
		plan.Start = append(plan.Start, [3]any{row, col, heading})
	}
	return plan
}

// writePlan writes a plan with the actions of a trace.
func writePlan(w io.Writer, plan any, g *mapf.Grid, t *mapf.Trace) error {
	actions := func(robot int) any {
		letters := make([]byte, 0, 2*t.Steps())
		for time := range t.Steps() {
			letters = append(letters, ',', action(g, t, robot, time))
		}
		return strings.TrimPrefix(string(letters), ",")
	}
	robots := len(t.Paths)
	return writeJSON(w, plan, longList{"actualPaths", robots, actions}, longList{"plannerPaths", robots, actions})
}

// action returns the letter for a robot's step after a time.
func action(g *mapf.Grid, t *mapf.Trace, robot, time int) byte {
	from, to := t.Paths[robot][time], t.Paths[robot][time+1]
	if t.Facings == nil {
		if from == to {
			return 'W'
		}
		return "DRUL"[g.Direction(from, to)] // PlanViz's U raises the row
	}
	before, after := t.Facings[robot][time], t.Facings[robot][time+1]
	switch {
	case from != to:
		return 'F'
	case after == before.Clockwise():
		return 'R'
	case after == before.Counterclockwise():
		return 'C'
	}
	return 'W'
}

func (p *plan2023) addTasks(g *mapf.Grid, t *mapf.Trace) {
	p.Events = slices.Repeat([][][3]any{{}}, len(t.Paths))
	for id, task := range t.Tasks {
		row, col := g.Place(task.Cell)
		p.Tasks = append(p.Tasks, [3]int{id, row, col})
		events := &p.Events[task.Agent]
		*events = append(*events, [3]any{id, task.Assigned, "assigned"})
		if task.Finished != nil {
			*events = append(*events, [3]any{id, *task.Finished, "finished"})
		}
	}
}

// addTasks releases a task when it was assigned. PlanViz gives a robot one task at
// a time, so it is scheduled only when the robot has finished those before it.
func (p *plan2024) addTasks(g *mapf.Grid, t *mapf.Trace) {
	var schedule []mapf.Assignment
	free := make([]int, len(t.Paths)) // the time at which each robot finished its last task
	for id, task := range t.Tasks {
		p.addTask(g, task.Assigned, task.Cell)
		begun := max(task.Assigned, free[task.Agent])
		schedule = append(schedule, mapf.Assignment{Time: begun, Agent: task.Agent, Task: id})
		if task.Finished == nil {
			free[task.Agent] = t.Steps() + 1 // never
		} else {
			free[task.Agent] = *task.Finished
			p.Events = append(p.Events, [4]int{*task.Finished, task.Agent, id, 1})
		}
	}
	p.setSchedule(schedule, 0)
}

func (p *plan2024) addPool(g *mapf.Grid, t *mapf.Trace) {
	holders := t.Pool.Holders()
	for id, task := range t.Pool.Tasks {
		p.addTask(g, task.Revealed, task.Errands...)
		for errand, time := range task.Done {
			p.Events = append(p.Events, [4]int{time, holders[id].Agent, id, errand + 1})
		}
	}
	slices.SortStableFunc(p.Events, func(a, b [4]int) int { return a[0] - b[0] })
	p.setSchedule(t.Pool.Schedule, 1) // the League dates an assignment by the end of its first step
}

func (p *plan2024) addTask(g *mapf.Grid, released int, errands ...mapf.Cell) {
	var places []int
	for _, errand := range errands {
		row, col := g.Place(errand)
		places = append(places, row, col)
	}
	p.Tasks = append(p.Tasks, [3]any{len(p.Tasks), released, places})
}

// setSchedule lists the assignments that fall within the plan if they are dated some steps later.
func (p *plan2024) setSchedule(schedule []mapf.Assignment, later int) {
	changes := make([][]string, p.TeamSize)
	for _, a := range schedule {
		if time := a.Time + later; time <= p.Makespan {
			changes[a.Agent] = append(changes[a.Agent], fmt.Sprintf("%d:%d", time, a.Task))
		}
	}
	for _, own := range changes {
		if own == nil {
			own = []string{"0:-1"} // PlanViz cannot read an empty one
		}
		p.ActualSchedule = append(p.ActualSchedule, strings.Join(own, ","))
	}
}

func (p *plan2024) addDelays(t *mapf.Trace) {
	if len(t.Delays) == 0 {
		return
	}
	p.DelayIntervals = slices.Repeat([][][2]int{{}}, p.TeamSize)
	for _, d := range t.Delays {
		p.DelayIntervals[d.Agent] = append(p.DelayIntervals[d.Agent], [2]int{d.Time, d.Time + d.Steps})
	}
}
