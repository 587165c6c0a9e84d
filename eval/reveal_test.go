package eval_test

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
)

const (
	leagueRobots = 6
	leagueTasks  = 120
)

// playLeague plays a problem on an open floor of 6 by 6 cells under the League's rules. Its tasks
// are for a pool, as in 2024, or else dealt, as in 2023. Each is drawn from the seed that seedOf gives its line.
func playLeague(t *testing.T, spec eval.Spec, pooled bool, seedOf func(line int) uint64) *mapf.Trace {
	t.Helper()
	rules := `"numTasksReveal": 1, "taskAssignmentStrategy": "roundrobin"`
	if pooled {
		rules = `"numTasksReveal": 1.5`
	}
	tasks := fmt.Sprint(leagueTasks)
	for line := range leagueTasks {
		rng := seed.New(seedOf(line), uint64(line))
		tasks += fmt.Sprint("\n", rng.IntN(36))
		if pooled {
			tasks += fmt.Sprint(",", rng.IntN(36))
		}
	}
	dir := t.TempDir()
	for name, content := range map[string]string{
		"p.json": `{"mapFile": "m", "agentFile": "a", "taskFile": "t", "teamSize": 6, ` + rules + "}",
		"m":      "type octile\nheight 6\nwidth 6\nmap\n" + strings.Repeat("......\n", 6),
		"a":      "6\n0\n7\n14\n21\n28\n35\n",
		"t":      tasks,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	w, err := load.Warehouse(load.Source{Problem: filepath.Join(dir, "p.json")})
	if err != nil {
		t.Fatal(err)
	}
	spec.Agents, spec.Steps, spec.Window, spec.WorkLimit, spec.Rules = leagueRobots, 30, 8, 50, env.League
	spec = spec.WithRules(w, nil)
	spec.Turning = eval.DescribeSolver(spec.Solver).Turns
	_, trace, err := eval.Run{Warehouse: w, Spec: spec, Record: true}.Do(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return trace
}

// revealed reports whether a run has revealed a line of its task file.
func revealed(trace *mapf.Trace, line int) bool {
	if trace.Pool != nil {
		return line < len(trace.Pool.Tasks)
	}
	dealt := 0
	for _, goal := range trace.Tasks {
		if goal.Agent == line%leagueRobots {
			dealt++
		}
	}
	return line/leagueRobots < dealt
}

func TestNoSolverSchedulerOrGuideReadsATaskBeforeItIsRevealed(t *testing.T) {
	type parts struct{ solver, guide, scheduler string }
	var all []parts
	for _, solver := range eval.SolversWhere(func(row eval.SolverInfo) bool { return !row.NeedsWellFormed }) {
		all = append(all, parts{solver: solver}, parts{solver: solver, scheduler: task.Matching})
	}
	for _, method := range guide.Methods() {
		all = append(all, parts{guide: method}, parts{guide: method, scheduler: task.Matching})
	}
	all = append(all, parts{scheduler: task.FirstCome}, parts{scheduler: task.Nearest})

	for _, p := range all {
		t.Run(fmt.Sprint(p), func(t *testing.T) {
			spec := eval.DefaultSpec()
			spec.Solver, spec.Guide, spec.Scheduler = cmp.Or(p.solver, spec.Solver), p.guide, p.scheduler
			pooled := p.scheduler != ""
			first := playLeague(t, spec, pooled, func(int) uint64 { return 0 })
			if !revealed(first, 2*leagueRobots) || revealed(first, leagueTasks/2) {
				t.Fatal("the run reveals too little of the file, or too much")
			}
			second := playLeague(t, spec, pooled, func(line int) uint64 {
				if revealed(first, line) {
					return 0
				}
				return 1
			})
			if !reflect.DeepEqual(first, second) {
				t.Error("the run changes with tasks that it never reveals")
			}
		})
	}
}
