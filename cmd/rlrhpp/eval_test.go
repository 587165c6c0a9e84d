package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/eval"
)

const smallSweep = "eval --agents 10,20 --solver rhpp,dq --steps 30 --seeds 2 --seed 7"

func decodeOutput[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	return value
}

func TestEvalGivesTheResultsOfRun(t *testing.T) {
	results := decodeOutput[[]eval.Result](t, succeed(t, smallSweep, "--json"))
	if len(results) != 8 || results[0].Seed != 7 || results[1].Seed != 8 {
		t.Fatalf("the results are %+v", results)
	}
	for _, got := range results {
		line := fmt.Sprintf("run --json --steps 30 --agents %d --solver %s --seed %d", got.Agents, got.Solver, got.Seed)
		want := decodeOutput[eval.Result](t, succeed(t, line))
		want.SolveMS, want.SolveP95MS = got.SolveMS, got.SolveP95MS
		want.MaxSolveMS, want.PrepareMS = got.MaxSolveMS, got.PrepareMS
		if got != want || got.SolveP95MS <= 0 {
			t.Errorf("eval gives %+v, and run %+v", got, want)
		}
	}
}

func TestFlagsBeatAPreset(t *testing.T) {
	runs := decodeOutput[[]eval.Result](t,
		succeed(t, "eval --list --json --config rhcr-table2 --agents 5 --window 5 --seeds 2"))
	want := eval.Result{Map: "sorting", Agents: 5, Solver: "pbs", Guide: "none", Seed: 1, Steps: 5000}
	if len(runs) != 2 || runs[1] != want {
		t.Errorf("the runs are %+v", runs)
	}
}

func TestMergedShardsEqualALocalSweep(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, i := range "123" {
		succeed(t, fmt.Sprintf("%s --shard %c/3 --out part%c", smallSweep, i, i))
	}
	list := succeed(t, smallSweep, "--list", "--out", "part2")
	if strings.Count(list, "done") != 3 || !strings.Contains(list, "5  done ") {
		t.Errorf("the second shard holds\n%s", list)
	}
	code, merged, stderr := invoke(t,
		smallSweep+" --json --out all --merge part1 --merge part2/results.jsonl --merge part3 --merge part1")
	if code != 0 || stderr != "runs already done: 8 of 8\n" {
		t.Fatalf("exit code %d: %s", code, stderr)
	}
	if again := succeed(t, smallSweep+" --json --out all"); again != merged {
		t.Errorf("the folder resumes to\n%s\nand not\n%s", again, merged)
	}
	untimed := func(text string) string {
		records := decodeOutput[[]map[string]any](t, text)
		for _, record := range records {
			for _, key := range []string{"solve_ms", "solve_p95_ms", "max_solve_ms", "prepare_ms"} {
				record[key] = 0
			}
		}
		return fmt.Sprint(records)
	}
	if local := succeed(t, smallSweep, "--json"); untimed(local) != untimed(merged) {
		t.Errorf("the shards give\n%s\nand a local sweep\n%s", merged, local)
	}
	for name, lines := range map[string]int{"results.jsonl": 8, "results.csv": 9, "summary.csv": 5, "summary.md": 12} {
		if text, err := os.ReadFile(filepath.Join("all", name)); strings.Count(string(text), "\n") != lines {
			t.Errorf("%s is %q (%v), want %d lines", name, text, err, lines)
		}
	}
}

// The last goal is no endpoint, which dummy-paths learns only on the way.
func TestAFailedRunGivesExitCode1AndTheOtherResults(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"own.map": "2,4\n0\n0\n0\ne..e\n@r.@\n", "goals": "6\n0\n3\n0\n3\n0\n2\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	code, stdout, stderr := invoke(t,
		"eval --map own.map --tasks goals --agents 1 --solver dummy-paths,pibt --steps 40 --seeds 2 --json")
	done := len(decodeOutput[[]eval.Result](t, stdout))
	if code != 1 || done != 2 || strings.Count(stderr, " failed: ") != 2 ||
		!strings.HasSuffix(stderr, "2 of 4 runs failed\n") {
		t.Errorf("exit code %d with %d results: %s", code, done, stderr)
	}
}

func TestEvalAndHeatmapRefuseBadInput(t *testing.T) {
	for line, cause := range map[string]string{
		"eval --agents 10,,20":                         "expected a whole number",
		"eval --agents 10,5000":                        "5000 robots do not fit",
		"eval --config table9":                         "rl-rh-pp-table1",
		"eval --config co-whca-table1":                 "rlrhpp solve --config co-whca-table1",
		"eval --shard 0/2":                             "i from 1 to n",
		"eval --merge nowhere":                         "no results at nowhere",
		"eval --out eval_test.go":                      "cannot make the folder",
		"eval --switch-at -1":                          "switch_at is -1",
		"heatmap":                                      "give -o FILE",
		"heatmap -o figure.gif":                        ".svg or .png",
		"heatmap --json --solver dq --at 160":          "pause at is 160, but must be from 0 to 159",
		"heatmap --json --solver dq --samples 0":       "samples is 0",
		"heatmap --json --solver pibt":                 "pibt proposes no priority orders",
		"heatmap --json --solver dq --period 0 --at 1": "period is 0",
	} {
		refuse(t, cause, line)
	}
}

func TestHeatmapDrawsARowForEachRun(t *testing.T) {
	t.Chdir(t.TempDir())
	const line = "heatmap --map amazon --solver dq --agents 10 --steps 160 --samples 5 --switch-at 3 --json -o"
	studies := decodeOutput[[]struct{ Pauses []eval.Pause }](t, succeed(t, line, "figure.svg"))
	if len(studies) != 3 || len(studies[2].Pauses) != 2 {
		t.Errorf("the studies are %+v", studies)
	}
	svg, err := os.ReadFile("figure.svg")
	for _, title := range []string{">rhpp, step 0<", ">dq, step 30<", ">rhpp → dq at 3, by cell<"} {
		if !strings.Contains(string(svg), title) {
			t.Errorf("the figure lacks %s (%v)", title, err)
		}
	}
	succeed(t, line, "figure.PNG", "--solver", "rhpp", "--at", "1")
	if png, err := os.ReadFile("figure.PNG"); !strings.HasPrefix(string(png), "\x89PNG") {
		t.Errorf("the figure is no PNG (%v)", err)
	}
}
