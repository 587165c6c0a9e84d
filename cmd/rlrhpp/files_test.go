package main

import (
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
)

// inFolderWith moves the test into a new folder that holds some files.
func inFolderWith(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func contentOf(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

const briefRun = "run --orders 1 --steps 20 "

func traceOn(t *testing.T, name string) string {
	t.Helper()
	return succeed(t, briefRun+"--agents 3 --trace - --map", name)
}

func TestOneMapInAnyFormatGivesOneTrace(t *testing.T) {
	inFolderWith(t, map[string]string{
		"movingai": "type octile\nheight 3\nwidth 5\nmap\n...@.\n.T.@@\n.....\n",
		"rhcr":     "3,5\n0\n0\n0\n...@.\n.@.@@\n.....",
		"pogema":   "...#.\n.#.##\n.....",
		"yaml":     "a: |\n  ...#.\n  .#.##\n  .....\nb: ..",
	})
	succeed(t, "map rhcr --to grid -o grid")
	want := traceOn(t, "movingai")
	for _, name := range []string{"rhcr", "pogema", "yaml:a", "grid"} {
		if traceOn(t, name) != want {
			t.Errorf("%s gives another trace", name)
		}
	}
	for _, name := range append(layout.Names(), "amazon-33x68", "sorting-13x23", "symbotic-20x21") {
		if succeed(t, "map -o written", name); traceOn(t, "written") != traceOn(t, name) {
			t.Errorf("%s gives another trace from a file", name)
		}
	}
}

func TestPublicFilesGiveTheTracesOfTheLayouts(t *testing.T) {
	for file, name := range map[string]string{
		"rl-rh-pp/kiva.map": "amazon", "rl-rh-pp/symbotic.map": "symbotic", "rhcr/sorting_map.grid": "sorting",
		"rhcr/kiva.map": "kiva", "pogema/warehouse-maps.yaml": "kiva",
	} {
		if traceOn(t, testmap.Data(t, file)) != traceOn(t, name) {
			t.Errorf("%s and %s give different traces", file, name)
		}
	}
}

func TestEveryPublicMapScenarioAndProblemRuns(t *testing.T) {
	root, trace, runs := testmap.Data(t, ""), filepath.Join(t.TempDir(), "trace.json"), 0
	run := func(flags ...string) {
		succeed(t, briefRun+"--agents 2 --trace", append([]string{trace}, flags...)...)
		succeed(t, "validate", trace)
		runs++
	}
	err := filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		switch ext, name := filepath.Ext(path), strings.TrimPrefix(path, root); {
		case ext == ".map" || ext == ".grid":
			run("--map", path)
		case ext == ".scen":
			run("--scen", path, "--map", regexp.MustCompile(`-(random|even)-\d+\.scen$`).ReplaceAllString(path, ".map"))
		case ext == ".yaml":
			for _, key := range regexp.MustCompile(`(?m)^"(.*)":`).FindAllStringSubmatch(contentOf(t, path), -1) {
				run("--map", path+":"+key[1])
			}
		case ext == ".json" && strings.Contains(name, "lorr2026"):
			run("--rules", "league", "--problem", path)
		case ext == ".json" && strings.Contains(name, "lorr"):
			run("--problem", path)
		}
		return err
	})
	if t.Log(runs, "runs"); err != nil || runs == 0 {
		t.Fatal(err)
	}
}

var ownFiles = map[string]string{
	"room":   "3,5\n...@.\n.@.@@\n.....",
	"starts": "0,0\n4,2",
	"tasks":  "0,0 0,0 2,0\n3,2",
	"scen":   "version 1\n0 room 5 3 0 0 2 0 2",
	"agents": "3\n0\n14\n2",
	"jobs":   "3\n1\n13\n2",
	"fixed": `{"mapFile": "room", "agentFile": "agents", "taskFile": "jobs", "teamSize": 2,
			"taskAssignmentStrategy": "roundrobin_fixed"}`,
	"greedy": `{"mapFile": "room", "agentFile": "agents", "taskFile": "jobs", "teamSize": 1,
			"taskAssignmentStrategy": "greedy"}`,
	"letters": "a.#\nB.A\n.b.",
	"island":  "4,0",
}

func TestUsersFilesSetTheFleetAndItsTasks(t *testing.T) {
	inFolderWith(t, ownFiles)
	for flags, want := range map[string][2]int{ // robots, and tasks in 20 steps
		"--map room --starts starts --tasks tasks":            {2, 4},
		"--map room --starts starts --tasks tasks --agents 1": {1, 3},
		"--map room --tasks tasks":                            {2, 4},
		"--map room --starts agents --tasks jobs":             {3, 3},
		"--map room --scen scen":                              {1, 1},
		"--map room --scen scen --repeat-tasks":               {1, 10},
		"--map letters":                                       {2, 2},
		"--problem fixed":                                     {2, 3},
		"--problem greedy":                                    {1, 3},
	} {
		var got eval.Result
		err := json.Unmarshal([]byte(succeed(t, briefRun+"--json --trace trace "+flags)), &got)
		if err != nil || [2]int{got.Agents, got.Tasks} != want {
			t.Errorf("%s: %d robots did %d tasks, want %v (%v)", flags, got.Agents, got.Tasks, want, err)
		}
		succeed(t, "validate trace")
	}
	if _, _, stderr := invoke(t, briefRun+"--problem fixed"); !strings.Contains(stderr, "Turning is not modelled") {
		t.Errorf("a problem comes with the note %q", stderr)
	}
}

func TestFilesThatDoNotGoTogetherAreRefused(t *testing.T) {
	inFolderWith(t, ownFiles)
	for line, cause := range map[string]string{
		"run --map room --starts island":                "island:1: no goal can be reached",
		"run --map room --starts starts --agents 3":     "agents is 3, but there are starts for only 2",
		"run --map letters --tasks jobs --scen scen":    "a scenario holds both",
		"run --problem fixed --starts starts":           "a problem names its own",
		"run --repeat-tasks":                            "needs tasks or scen",
		"run --map room --agents 2 --trace room":        "cannot write room: it is also an input",
		"run --steps 1000000 --trace absent/trace.json": "cannot write absent/trace.json", // at once, not after the run
		"run --trace .":                                 "it is a folder",
		"map -o out":                                    "name the map",
		"map amazon --to pdf":                           `unknown format "pdf"`,
		"validate room":                                 "not valid JSON",
		"view absent.json":                              "cannot read absent.json",
		"export fixed --to planviz":                     "it is not a trace",
	} {
		refuse(t, cause, line)
	}
}

func TestATraceIsCheckedShownAndExported(t *testing.T) {
	inFolderWith(t, map[string]string{
		"swap.json": `{"version": 1, "rows": 1, "cols": 2, "map": [".."], "paths": [[0, 1], [1, 0]], "tasks": []}`,
	})
	succeed(t, briefRun+"--agents 5 --trace run.json")
	for _, c := range [][3]string{
		{"view run.json", "run.html", "<!doctype html>"},
		{"view run.json run.json -o two.GIF", "two.GIF", "GIF89a"},
		{"export run.json --to planviz -o plan.json", "plan.json", `{"version":"2024 LoRR"`},
		{"export run.json --to mapf-visualizer -o plan.txt", "plan.txt.map", "type octile\nheight 17\nwidth 46\n"},
	} {
		if succeed(t, c[0]); !strings.HasPrefix(contentOf(t, c[1]), c[2]) {
			t.Errorf("%s: %s does not begin with %q", c[0], c[1], c[2])
		}
	}
	code, stdout, stderr := invoke(t, "validate swap.json --json")
	if code != 1 || !strings.Contains(stdout, `"valid": false`) || !strings.Contains(stderr, "robots 0 and 1 swap") {
		t.Errorf("a swap: exit code %d, %s%s", code, stdout, stderr)
	}
	refuse(t, "robots 0 and 1 swap", "view swap.json")
	refuse(t, "it is also an input", "view run.json -o run.json")
}

func TestMapListsAndDrawsTheLayouts(t *testing.T) {
	for line, want := range map[string]string{
		"map":                     `amazon +17x46 +662 +422 +two-way`,
		"map amazon-5x24":         `(?m)^\.rr\.rr\.@{10}\.rr\.rr\.$`,
		"map sorting-7x5":         `@→i↓@`,
		"map amazon-33x68 --json": `"cols": 68`,
	} {
		if got := succeed(t, line); !regexp.MustCompile(want).MatchString(got) {
			t.Errorf("%s: no %s in\n%s", line, want, got)
		}
	}
}

func TestAPlanForTheLeagueIsValidatedAndViewedWithItsProblem(t *testing.T) {
	problem, dir := testmap.Data(t, "league/2024/random.domain/RANDOM-01.json"), t.TempDir()
	trace, plan := filepath.Join(dir, "trace.json"), filepath.Join(dir, "plan.json")
	succeed(t, "run --rules league --solver pibt --steps 80 --problem", problem, "--trace", trace)
	succeed(t, "export --to league", trace, "-o", plan)
	if got, want := succeed(t, "validate --problem", problem, plan), succeed(t, "validate", trace); got != want {
		t.Errorf("the plan is %q, and its trace %q", got, want)
	}
	succeed(t, "view --problem", problem, plan)
	refuse(t, "with its --problem", "validate", plan)
	refuse(t, "paths for 100 robots", "validate --problem", strings.Replace(problem, "-01", "-02", 1), plan)
}
