package format

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// WriteVisualizer writes a legal trace as a solution for Kei18/mapf-visualizer.
// That program also needs the map, from WriteMovingAI.
func WriteVisualizer(w io.Writer, t *mapf.Trace) error {
	g, err := legalGrid(t)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	for time := range t.Steps() + 1 {
		fmt.Fprintf(out, "%d:", time)
		for _, path := range t.Paths {
			y, x := g.Place(path[time])
			fmt.Fprintf(out, "(%d,%d),", x, y) // it drops a pair that has no comma after it
		}
		fmt.Fprintln(out)
	}
	return out.Flush()
}

// planViz is the output of a League of Robot Runners entry of 2024.
type planViz struct {
	Version         string   `json:"version"`
	ActionModel     string   `json:"actionModel"`
	TeamSize        int      `json:"teamSize"`
	Makespan        int      `json:"makespan"`
	NumTaskFinished int      `json:"numTaskFinished"`
	Start           [][3]any `json:"start"` // row, column, heading
	ActualPaths     []string `json:"actualPaths"`
	PlannerPaths    []string `json:"plannerPaths"`
	ActualSchedule  []string `json:"actualSchedule"` // for each robot, "time:task,time:task"
	Tasks           [][3]any `json:"tasks"`          // task, release time, [row, column]
	Events          [][4]int `json:"events"`         // time, robot, task, errands done
	Errors          [0]any   `json:"errors"`
	ScheduleErrors  [0]any   `json:"scheduleErrors"`
}

// WritePlanViz writes a legal trace as a plan for PlanViz. That program also needs
// the map, from WriteMovingAI.
func WritePlanViz(w io.Writer, t *mapf.Trace) error {
	g, err := legalGrid(t)
	if err != nil {
		return err
	}
	if len(t.Tasks) == 0 {
		return bad.Input("the trace has no tasks, and PlanViz cannot show a plan without any")
	}
	plan := planViz{
		Version:         "2024 LoRR",
		ActionModel:     "MAPF",
		TeamSize:        len(t.Paths),
		Makespan:        t.Steps(),
		NumTaskFinished: t.Finished(),
		Events:          [][4]int{},
	}
	for _, path := range t.Paths {
		row, col := g.Place(path[0])
		plan.Start = append(plan.Start, [3]any{row, col, "N/A"})
		plan.ActualPaths = append(plan.ActualPaths, planVizMoves(g, path))
	}
	plan.PlannerPaths = plan.ActualPaths
	plan.addTasks(g, t)
	return json.NewEncoder(w).Encode(plan)
}

func planVizMoves(g *mapf.Grid, path mapf.Path) string {
	letters := [...]string{mapf.Up: "D", mapf.Right: "R", mapf.Down: "U", mapf.Left: "L"} // its U raises the row
	moves := make([]string, len(path)-1)
	for i := range moves {
		moves[i] = "W"
		if path[i] != path[i+1] {
			moves[i] = letters[g.Direction(path[i], path[i+1])]
		}
	}
	return strings.Join(moves, ",")
}

// addTasks releases a task when it was assigned. PlanViz gives a robot one task at
// a time, so it is scheduled only when the robot has finished those before it.
func (p *planViz) addTasks(g *mapf.Grid, t *mapf.Trace) {
	schedules := make([][]string, len(t.Paths))
	free := make([]int, len(t.Paths)) // the time at which each robot finished its last task
	for id, task := range t.Tasks {
		row, col := g.Place(task.Cell)
		p.Tasks = append(p.Tasks, [3]any{id, task.Assigned, [2]int{row, col}})
		if begun := max(task.Assigned, free[task.Agent]); begun <= t.Steps() {
			schedules[task.Agent] = append(schedules[task.Agent], fmt.Sprintf("%d:%d", begun, id))
		}
		if task.Finished == nil {
			free[task.Agent] = t.Steps() + 1 // never
		} else {
			free[task.Agent] = *task.Finished
			p.Events = append(p.Events, [4]int{*task.Finished, task.Agent, id, 1})
		}
	}
	for _, schedule := range schedules {
		if schedule == nil {
			schedule = []string{"0:-1"} // it cannot read an empty one
		}
		p.ActualSchedule = append(p.ActualSchedule, strings.Join(schedule, ","))
	}
}

func legalGrid(t *mapf.Trace) (*mapf.Grid, error) {
	if err := t.Check(); err != nil {
		return nil, bad.Input("the trace breaks the rules: %w", err)
	}
	return t.Grid()
}
