package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Plan is the output of a League of Robot Runners entry, played again on its problem.
type Plan struct {
	// Trace has the plan's actions and schedule. The tasks are the problem's, and are counted afresh.
	Trace *mapf.Trace
	// Claimed is the score that the plan states, or nil.
	Claimed *int
}

// Check returns the first way in which the plan breaks the rules or misstates its score, or nil.
func (p *Plan) Check() error {
	if err := p.Trace.Check(); err != nil {
		return err
	}
	if finished := p.Trace.Finished(); p.Claimed != nil && *p.Claimed != finished {
		return fmt.Errorf("the plan claims %d tasks, and finishes %d", *p.Claimed, finished)
	}
	return nil
}

// planFile is what is read of a plan.
type planFile struct {
	ActionModel     string
	NumTaskFinished *int
	Start           [][]any
	ActualPaths     []string
	ActualSchedule  []string
}

// ReadPlan reads a plan of 2023 or 2024 for a problem. Whether it keeps the rules is for its Check to say.
func ReadPlan(path string, problem *Problem) (*Plan, error) {
	f, err := text.Read(path, limit.TraceBytes)
	if err != nil {
		return nil, err
	}
	return parsePlan(f, problem)
}

func parsePlan(f text.File, problem *Problem) (*Plan, error) {
	var file planFile
	if err := f.JSON(&file); err != nil {
		return nil, err
	}
	trace, err := file.replay(problem)
	if err != nil {
		return nil, f.Errorf(0, "%w", err)
	}
	return &Plan{Trace: trace, Claimed: file.NumTaskFinished}, nil
}

func (p *planFile) replay(problem *Problem) (*mapf.Trace, error) {
	if err := p.checkShape(problem); err != nil {
		return nil, err
	}
	t := mapf.NewTrace(problem.Grid)
	t.Version = mapf.LatestTraceVersion
	for robot, actions := range p.ActualPaths {
		path, facings, err := drive(problem.Grid, problem.Starts[robot], actions)
		if err != nil {
			return nil, fmt.Errorf("robot %d: %w", robot, err)
		}
		t.Paths = append(t.Paths, path)
		t.Facings = append(t.Facings, facings)
		if len(path)-1 != t.Steps() {
			return nil, fmt.Errorf("robot %d has %d actions, but robot 0 has %d", robot, len(path)-1, t.Steps())
		}
	}
	if !problem.Pooled {
		t.Tasks = problem.deal(t.Paths)
		return t, nil
	}
	schedule, err := p.schedule(t.Steps())
	if err != nil {
		return nil, err
	}
	t.Pool = problem.pool(t.Paths, schedule)
	return t, nil
}

func (p *planFile) checkShape(problem *Problem) error {
	robots := len(problem.Starts)
	switch {
	case p.ActualPaths == nil:
		return fmt.Errorf("it is not a League of Robot Runners plan: it has no %q", "actualPaths")
	case p.ActionModel != "" && p.ActionModel != withTurning:
		return fmt.Errorf("its actionModel is %s, but the League's is %s", text.Quote(p.ActionModel), withTurning)
	case len(p.ActualPaths) != robots:
		return fmt.Errorf("it has paths for %d robots, but the problem has %d", len(p.ActualPaths), robots)
	case problem.Pooled && len(p.ActualSchedule) != robots:
		return fmt.Errorf("the problem has a pool, which needs an actualSchedule for each of its %d robots", robots)
	case robots*strings.Count(p.ActualPaths[0], ",") > limit.TraceCells:
		return fmt.Errorf("it has more than the limit of %d positions", limit.TraceCells)
	}
	for robot, start := range p.Start[:min(len(p.Start), robots)] {
		row, col := problem.Grid.Place(problem.Starts[robot])
		if len(start) < 2 || start[0] != float64(row) || start[1] != float64(col) {
			return fmt.Errorf("it is for another problem: in this one robot %d starts on %s",
				robot, problem.Grid.Name(problem.Starts[robot]))
		}
	}
	return nil
}

// drive returns the cells and facings of a robot that takes some actions. If it leaves the map it stays off it.
func drive(g *mapf.Grid, at mapf.Cell, actions string) (mapf.Path, mapf.Facings, error) {
	times := strings.Count(actions, ",") + 2
	facing := mapf.StartFacing
	path := append(make(mapf.Path, 0, times), at)
	facings := append(make(mapf.Facings, 0, times), facing)
	for action := range strings.SplitSeq(actions, ",") {
		switch action {
		case "F":
			if at != mapf.NoCell {
				at = g.Step(at, facing)
			}
		case "R":
			facing = facing.Clockwise()
		case "C":
			facing = facing.Counterclockwise()
		case "W", "T": // T is a wait for a planner that is late
		default:
			return nil, nil, fmt.Errorf("action %d is %s, but a plan of 2023 or 2024 has only F, R, C, W and T",
				len(path), text.Quote(action))
		}
		path = append(path, at)
		facings = append(facings, facing)
	}
	return path, facings, nil
}

// schedule returns the assignments that count in a plan of some steps.
func (p *planFile) schedule(steps int) ([]mapf.Assignment, error) {
	var schedule []mapf.Assignment
	for robot, changes := range p.ActualSchedule {
		for change := range strings.FieldsFuncSeq(changes, func(r rune) bool { return r == ',' }) {
			timeText, taskText, _ := strings.Cut(change, ":")
			time, timeErr := strconv.Atoi(timeText)
			id, taskErr := strconv.Atoi(taskText)
			if timeErr != nil || taskErr != nil || time < 0 {
				return nil, fmt.Errorf("the schedule of robot %d has %s, not time:task", robot, text.Quote(change))
			}
			if time <= steps { // the League dates an assignment by the end of its first step
				schedule = append(schedule, mapf.Assignment{Time: max(time-1, 0), Agent: robot, Task: id})
			}
		}
	}
	slices.SortStableFunc(schedule, func(a, b mapf.Assignment) int { return a.Time - b.Time })
	return schedule, nil
}

// pool returns the history of the problem's pool under a schedule: each finished task reveals the next.
func (p *Problem) pool(paths []mapf.Path, schedule []mapf.Assignment) *mapf.PoolRecord {
	pool := &mapf.PoolRecord{Size: int(p.Reveal * float64(len(paths))), Schedule: schedule}
	if len(p.Jobs) == 0 {
		return pool
	}
	for id := range pool.Size + len(schedule) { // no more can be revealed
		pool.Tasks = append(pool.Tasks, mapf.PooledTask{Errands: p.Jobs[id%len(p.Jobs)]})
	}
	_ = pool.Credit(paths) // Check meets this fault again, or an earlier one
	finishes := pool.FinishTimes()
	pool.Tasks = pool.Tasks[:pool.Size+len(finishes)]
	for i, time := range finishes {
		pool.Tasks[pool.Size+i].Revealed = time
	}
	return pool
}

// deal returns the goals that the problem's strategy gives to robots that follow some paths.
func (p *Problem) deal(paths []mapf.Path) []mapf.Task {
	tasks := []mapf.Task{}
	open := make([][]int, len(paths)) // for each robot, indices of tasks
	jobs := make([]int, len(paths))   // that each robot has had
	for time := range paths[0] {
		for robot, path := range paths {
			if own := open[robot]; len(own) > 0 && tasks[own[0]].Cell == path[time] {
				tasks[own[0]].Finished = new(time)
				open[robot] = own[1:]
			}
			for len(open[robot]) < max(int(p.Reveal), 1) {
				job := p.nextJob(robot, jobs[robot], len(tasks))
				if job == nil {
					break
				}
				jobs[robot]++
				for _, goal := range job {
					open[robot] = append(open[robot], len(tasks))
					tasks = append(tasks, mapf.Task{Agent: robot, Cell: goal, Assigned: time})
				}
			}
		}
	}
	return tasks
}

// nextJob returns the job of a robot that has had some, when the fleet has had some goals, or nil if none is left.
func (p *Problem) nextJob(robot, ownJobs, fleetGoals int) []mapf.Cell {
	line := ownJobs*len(p.Starts) + robot
	if p.Strategy == Greedy {
		line = fleetGoals
	}
	if len(p.Jobs) == 0 || line >= len(p.Jobs) && p.Strategy != RoundRobin {
		return nil
	}
	return p.Jobs[line%len(p.Jobs)]
}
