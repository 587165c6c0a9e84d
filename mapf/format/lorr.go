package format

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Problem is a problem of the League of Robot Runners, with the files that it names.
type Problem struct {
	Grid   *mapf.Grid
	Starts []mapf.Cell   // one for each robot of the team
	Jobs   [][]mapf.Cell // the errands of each task, in order
	// Strategy says how jobs go to robots. If the problem is Pooled it is RoundRobin, for a run without a pool.
	Strategy Strategy
	// Pooled says that the problem names no strategy, as from 2024 on: the entrant assigns the tasks of a pool.
	Pooled bool
	// Reveal is numTasksReveal: the goals that a robot knows, or the tasks in the pool for each robot.
	Reveal float64
	// Ticks is agentCounter, the ticks in an action, from 2026 on. It is 0 if there are whole steps and no delays.
	Ticks  int
	Delays Delays
}

// Delays is the delayConfig of a problem, without the shapes of its distributions.
type Delays struct {
	PDelay             float64 // the chance that a robot's delay begins in a tick
	MinDelay, MaxDelay int     // in ticks
}

// InActions rounds the delays to actions of some ticks: the chance that one begins
// during an action, to three digits, and its least and most length, of at least 1.
func (d Delays) InActions(ticks int) (chance float64, least, most int) {
	if d.PDelay == 0 {
		return 0, 0, 0
	}
	chance = 1 - math.Pow(1-d.PDelay, float64(ticks))
	chance, _ = strconv.ParseFloat(strconv.FormatFloat(chance, 'g', 3, 64), 64)
	round := func(length int) int { return max((length+ticks/2)/ticks, 1) }
	return chance, round(d.MinDelay), round(d.MaxDelay)
}

// Strategy is a taskAssignmentStrategy.
type Strategy string

// The strategies.
const (
	RoundRobin      Strategy = "roundrobin"       // job i to robot i mod N, starting again at the end
	RoundRobinFixed Strategy = "roundrobin_fixed" // the same, once
	Greedy          Strategy = "greedy"           // the next job to whichever robot is free; a job is one goal
)

// problemFile is the JSON of a problem.
type problemFile struct {
	MapFile, AgentFile, TaskFile string
	TeamSize                     int
	NumTasksReveal               float64
	TaskAssignmentStrategy       string
	AgentCounter                 *int
	AgentSize                    *float64
	DelayConfig                  Delays
}

// The keys of a problem. The second list came in 2026.
var (
	problemKeys = []string{
		"mapFile", "agentFile", "taskFile", "teamSize", "numTasksReveal", "taskAssignmentStrategy", "version",
	}
	keysOf2026 = []string{"agentCounter", "agentSize", "delayConfig"}
)

// ReadProblem reads a problem of 2023, 2024 or 2026.
func ReadProblem(path string) (*Problem, error) {
	return readProblem(path, func(path string) (text.File, error) { return text.Read(path, limit.FileBytes) })
}

type fileReader func(path string) (text.File, error)

func readProblem(path string, read fileReader) (*Problem, error) {
	f, err := read(path)
	if err != nil {
		return nil, err
	}
	spec, err := parseProblem(f)
	if err != nil {
		return nil, err
	}
	files, err := readNamedFiles(f, spec, filepath.Dir(path), read)
	if err != nil {
		return nil, err
	}
	mapFile, agentFile, taskFile := files[0], files[1], files[2]
	m, err := mapReader{}.parseText(mapFile)
	if err != nil {
		return nil, err
	}
	if m.Weighted() {
		return nil, mapFile.Errorf(0, "the map of a problem cannot have weights other than 1")
	}
	p := &Problem{
		Grid:     m.Grid,
		Strategy: cmp.Or(Strategy(spec.TaskAssignmentStrategy), RoundRobin),
		Pooled:   spec.TaskAssignmentStrategy == "",
		Reveal:   spec.NumTasksReveal,
		Ticks:    spec.ticks(),
		Delays:   spec.DelayConfig,
	}
	starts, err := Options{}.parseStarts(agentFile, p.Grid, mapf.NoCell, spec.TeamSize)
	if err != nil {
		return nil, err
	}
	p.Starts = starts.Cells
	tasks, err := Options{Coordinates: cellNumbers}.parseTasks(taskFile, p.Grid, starts)
	switch {
	case err != nil:
		return nil, err
	case !tasks.Shared:
		return nil, taskFile.Errorf(0, "it must begin with the number of tasks")
	case p.Strategy == Greedy && slices.ContainsFunc(tasks.Lists, func(job []mapf.Cell) bool { return len(job) > 1 }):
		return nil, f.Errorf(0, "the greedy strategy is not supported for tasks of several errands")
	}
	p.Jobs = tasks.Lists
	return p, nil
}

// readNamedFiles reads the map, the agents and the tasks of the problem in f. Relative paths start from its folder.
func readNamedFiles(f text.File, spec problemFile, folder string, read fileReader) ([]text.File, error) {
	var files []text.File
	for i, name := range []string{spec.MapFile, spec.AgentFile, spec.TaskFile} {
		key := problemKeys[i]
		if name == "" {
			return nil, f.Errorf(0, "it is not a League of Robot Runners problem: it has no %s", key)
		}
		file, err := read(beside(folder, name))
		if err != nil {
			return nil, f.Errorf(0, "%s: %w", key, err)
		}
		files = append(files, file)
	}
	return files, nil
}

// beside returns the path of a file that another file, in a folder, names.
func beside(folder, name string) string {
	path := filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(folder, path)
}

func parseProblem(f text.File) (spec problemFile, err error) {
	var keys map[string]json.RawMessage
	if err := f.JSON(&keys); err != nil {
		return spec, err
	}
	for _, key := range slices.Sorted(maps.Keys(keys)) {
		same := func(known string) bool { return strings.EqualFold(known, key) }
		if !slices.ContainsFunc(problemKeys, same) && !slices.ContainsFunc(keysOf2026, same) {
			return spec, f.Errorf(0, "key %s is not supported: a League of Robot Runners problem has %s",
				text.Quote(key), strings.Join(problemKeys, ", "))
		}
	}
	spec.NumTasksReveal = 1
	if err := f.JSON(&spec); err != nil {
		return spec, err
	}
	if err := spec.validate(); err != nil {
		return spec, f.Errorf(0, "%w", err)
	}
	strategy := Strategy(strings.ReplaceAll(strings.ToLower(spec.TaskAssignmentStrategy), "-", "_"))
	switch strategy {
	case "", RoundRobin, RoundRobinFixed, Greedy:
		spec.TaskAssignmentStrategy = string(strategy)
	default:
		return spec, f.Errorf(0, "unknown taskAssignmentStrategy %s: choose from %s, %s, %s",
			text.Quote(spec.TaskAssignmentStrategy), RoundRobin, RoundRobinFixed, Greedy)
	}
	return spec, nil
}

// usualTicks is the agentCounter of a problem that has delays and names none.
const usualTicks = 10

func (p problemFile) ticks() int {
	switch delayed := p.DelayConfig.PDelay > 0; {
	case p.AgentCounter != nil && (*p.AgentCounter > 1 || delayed):
		return *p.AgentCounter
	case delayed:
		return usualTicks
	}
	return 0
}

func (p problemFile) validate() error {
	d := p.DelayConfig
	switch {
	case p.AgentSize != nil && *p.AgentSize != 1:
		return errors.New("it needs what this simulator does not model: robots of another size than a cell (agentSize)")
	case p.AgentCounter != nil && (*p.AgentCounter < 1 || *p.AgentCounter > limit.Steps):
		return limit.Range("agentCounter", *p.AgentCounter, 1, limit.Steps)
	case p.NumTasksReveal <= 0 || p.NumTasksReveal > limit.TaskPool:
		return fmt.Errorf("numTasksReveal is %v, but must be above 0 and at most %d", p.NumTasksReveal, limit.TaskPool)
	case d.PDelay > 0 && (d.MinDelay < 1 || d.MaxDelay < d.MinDelay || d.MaxDelay > limit.Steps):
		return fmt.Errorf("delayConfig has delays of %d to %d ticks (minDelay, maxDelay)", d.MinDelay, d.MaxDelay)
	}
	return cmp.Or(limit.Range("teamSize", p.TeamSize, 1, limit.Robots), limit.Range("pDelay", d.PDelay, 0, 1))
}
