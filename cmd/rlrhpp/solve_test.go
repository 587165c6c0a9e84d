package main

import (
	"encoding/json"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/configs"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/internal/testing/joint"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/format"
)

// enterScenarios moves to a folder with a corridor that has a side cell, one that has none, and scenarios for both.
func enterScenarios(t *testing.T) {
	t.Chdir(t.TempDir())
	const head, east = "type octile\nheight 2\nwidth 5\nmap\n.....\n", "version 1\n0\tm\t5\t2\t0\t0\t4\t0\t4\n"
	for name, content := range map[string]string{
		"bay.map": head + "@@.@@\n", "lane.map": head + "@@@@@\n",
		"swap.scen": east + "0\tm\t5\t2\t4\t0\t0\t0\t4\n", "clash.scen": east + "0\tm\t5\t2\t1\t0\t4\t0\t3\n",
	} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func solveJSON[T any](t *testing.T, flags string) (result T) {
	t.Helper()
	if err := json.Unmarshal([]byte(succeed(t, "solve --json "+flags)), &result); err != nil {
		t.Fatal(err)
	}
	return result
}

func TestSolveReportsCostsAndWritesATrace(t *testing.T) {
	enterScenarios(t)
	r := solveJSON[map[string]any](t, "--map bay.map --scen swap.scen --agents 2 --solver cbs --trace plan.json")
	if r["solved"] != true || r["soc"] != 11.0 || r["makespan"] != 6.0 || r["lower_bound"] != 8.0 {
		t.Errorf("got %v", r)
	}
	trace, err := format.ReadTrace("plan.json")
	if err != nil || trace.Check() != nil || trace.Steps() != 6 || trace.Finished() != 2 {
		t.Errorf("error %v, trace %+v", err, trace)
	}
	out := succeed(t, "solve --map bay.map --scen swap.scen")
	if !strings.Contains(out, "2 robots") || !strings.Contains(out, "sum of costs  11") {
		t.Errorf("got %q", out)
	}
}

func TestSolveSaysWhyItHasNoPlan(t *testing.T) {
	enterScenarios(t)
	r := solveJSON[map[string]any](t, "--map lane.map --scen swap.scen --work-limit 50 --trace plan.json")
	if r["solved"] != false || r["soc"] != nil || r["reason"] != "the work limit of 50 searches ran out" {
		t.Errorf("got %v", r)
	}
	if _, err := os.Stat("plan.json"); err == nil {
		t.Error("there is a trace without a plan")
	}
}

func TestSolveSweepIsTheSameOnAnyThreads(t *testing.T) {
	sweep := func(threads string) []map[string]any {
		results := solveJSON[[]map[string]any](t,
			"--agents 5,10 --solver hca,co-whca --window 4,8 --instances 3 --threads "+threads)
		for _, r := range results {
			delete(r, "solve_ms")
		}
		return results
	}
	if one, two := sweep("1"), sweep("2"); len(one) != 2*3*3 || !reflect.DeepEqual(one, two) {
		t.Errorf("one thread gives %v, and two %v", one, two)
	}
}

func TestSolvePresetsRunAndFlagsBeatThem(t *testing.T) {
	for _, name := range config.Presets(configs.Files, "solve") {
		out := succeed(t, "solve --map amazon --agents 4 --instances 2 --config "+name)
		if !strings.Contains(out, "2/2") {
			t.Errorf("%s printed %q", name, out)
		}
		refuse(t, "rlrhpp solve --config "+name, "eval --config "+name)
	}
}

func TestSolveRefusesBadInput(t *testing.T) {
	enterScenarios(t)
	for flags, cause := range map[string]string{
		"":                 "give --map and --scen",
		"--scen swap.scen": "a scenario needs its map",
		"--map bay.map --scen swap.scen --agents 3": "it has 2 robots, fewer than the 3",
		"--map bay.map --scen swap.scen --agents 0": "agents is 0",
		"--map bay.map --scen clash.scen":           "clash.scen: robots 0 and 1 have the same goal",
		"--map bay.map --agents 7":                  "7 robots do not fit on the 6 connected cells",
		"--agents 2 --solver pibt":                  `unknown one-shot solver "pibt"`,
		"--agents 2,2":                              "agents 2 is listed twice",
		"--agents 2 --suboptimality 0.5":            "suboptimality is 0.5",
		"--agents 2 --window 4 --period 5":          "period 5 is above window 4",
		"--agents 2,3 --trace plan.json":            "a trace holds one run",
		"--config co-whca-table2":                   "den520d.map",
		"--config rhcr-table1":                      "rlrhpp eval --config rhcr-table1",
	} {
		refuse(t, cause, "solve "+flags)
	}
}

func TestSolveTraceSparesItsInputAndCanGoToStandardOutput(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "map amazon -o mine.map")
	refuse(t, "it is also an input", "solve --map mine.map --agents 3 --trace mine.map")
	code, stdout, stderr := invoke(t, "solve --map mine.map --agents 3 --trace -")
	if code != 0 || !strings.HasPrefix(stdout, "{") || !strings.Contains(stderr, "makespan") {
		t.Errorf("exit code %d, output %q, error %q", code, stdout, stderr)
	}
}

func TestMustSolveFailsWithoutAPlan(t *testing.T) {
	enterScenarios(t)
	succeed(t, "solve --map bay.map --scen swap.scen --solver lacam --must-solve")
	succeed(t, "solve --map lane.map --scen swap.scen --solver lacam")
	for _, flags := range []string{"lane.map --solver lacam", "bay.map --solver lacam,hca"} {
		code, stdout, stderr := invoke(t, "solve --json --must-solve --scen swap.scen --map "+flags)
		if code != 1 || !json.Valid([]byte(stdout)) || !strings.Contains(stderr, "did not solve") {
			t.Errorf("%s: exit code %d, output %q, error %q", flags, code, stdout, stderr)
		}
	}
}

func TestLaCAMProvesTheOptimumOfTheComb(t *testing.T) {
	m, err := format.ReadMap("testdata/comb.map")
	if err != nil {
		t.Fatal(err)
	}
	scenario, err := format.ReadScenario("testdata/comb.scen", m.Grid, 4)
	if err != nil {
		t.Fatal(err)
	}
	p := &mapf.Problem{Grid: m.Grid, Window: mapf.Unbounded}
	for i, start := range scenario.Starts {
		route := mapf.NewRoute(m.Grid, start, scenario.Goals[i])
		route.Stay = true
		p.Routes = append(p.Routes, route)
	}
	out := succeed(t, "solve --map testdata/comb.map --scen testdata/comb.scen --solver lacam --time-limit 0")
	if want := fmt.Sprintf("sum of costs  %d, proved optimal", joint.Optimum(p)); !strings.Contains(out, want) {
		t.Errorf("got %q, want %q", out, want)
	}
}
