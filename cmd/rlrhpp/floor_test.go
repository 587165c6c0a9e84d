package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/format"
)

// journeys returns each robot's start in the trace that a command prints, and then its goals.
func journeys(t *testing.T, line string) (all [][]mapf.Cell) {
	t.Helper()
	trace, err := format.ParseTrace("trace", []byte(succeed(t, line+" --trace -")))
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range trace.Paths {
		all = append(all, []mapf.Cell{path[0]})
	}
	for _, task := range trace.Tasks {
		all[task.Agent] = append(all[task.Agent], task.Cell)
	}
	return all
}

// The floor has 4 rows and 6 columns, so x, y is cell 6y + x.
func TestOrdinaryFilesGiveTheRunThatTheyMean(t *testing.T) {
	t.Chdir("testdata/floor")
	for _, name := range []string{"spaced-plan.txt", "matrix.csv", "matrix.txt"} {
		if traceOn(t, name) != traceOn(t, "floor.map") {
			t.Errorf("%s is not floor.map", name)
		}
	}
	if succeed(t, "map floor.yaml") != succeed(t, "map floor.map") {
		t.Error("floor.yaml is not floor.map")
	}
	const run = briefRun + "--map floor.map "
	for line, want := range map[string][][]mapf.Cell{
		run + "--starts counted-starts.txt --tasks one-line-goals.json": {{16, 0, 5}, {0, 18, 23}},
		run + "--starts three-starts.txt --tasks empty-row.csv":         {{12, 0, 5}, {13}, {14, 18, 23}},
		run + "--scen short.scen":                                       {{0, 23}},
		run + "--scen sizeless.scen":                                    {{0, 23}},
		briefRun + "--map floor.yaml":                                   {{0, 23}, {23, 0}},
		"solve --map floor.yaml":                                        {{0, 23}, {23, 0}},
		"solve --map letters.txt --agents 1":                            {{0, 5}},
		"solve --map floor.map --scen short.scen":                       {{0, 23}},
	} {
		if got := journeys(t, line); !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s: got %v, want %v", line, got, want)
		}
	}
	for file, want := range map[string][2]mapf.Cell{
		"row-col-starts.txt": {3, 12}, "numpy-starts.txt": {16, 0}, "named-starts.csv": {16, 0},
	} {
		if got := journeys(t, run+"--starts "+file); len(got) != 2 || [2]mapf.Cell{got[0][0], got[1][0]} != want {
			t.Errorf("%s: got %v, want the starts %v", file, got, want)
		}
	}
	if got := journeys(t, run+"--tasks one-line-goals.json"); len(got) != 2 || len(got[0]) != 3 || len(got[1]) != 3 {
		t.Errorf("two robots with two goals each: got %v", got)
	}
	refuse(t, "--empty-rows robots", run+"--tasks empty-row.csv")
	refuse(t, "it has 2 robots, fewer than the 3", "solve --map letters.txt --agents 3")
	refuse(t, "or --agents", "solve --map floor.map")
}

func TestEveryRunSaysWhatItRead(t *testing.T) {
	t.Chdir("testdata/floor")
	const floor = "Read floor.map (MovingAI map, 4 rows by 6 columns)"
	for _, c := range [][2]string{
		{briefRun, "Read amazon (built-in layout, 17 rows by 46 columns): 80 robots on random starts."},
		{briefRun + "--map floor.map --starts row-col-starts.txt --tasks one-line-goals.json", floor +
			", row-col-starts.txt (2 starts, as row,col), one-line-goals.json (goals for 2 robots, as x,y): 2 robots."},
		{"solve --map floor.map --scen short.scen", floor + ", short.scen (MovingAI scenario, as x,y): 1 robot."},
		{"eval --list --map floor.map --agents 2,3", floor + ": 2, 3 robots on random starts."},
		{"guide --map floor.map --agents 2 -o -", floor + ": 2 robots on random starts."},
		{"heatmap --json --map floor.map --agents 2 --steps 5", floor + ": 2 robots on random starts."},
		{"map floor.map", floor + "."},
	} {
		if code, _, stderr := invokeWhole(t, c[0]); code != 0 || stderr != c[1]+"\n" {
			t.Errorf("%s: exit code %d, %q", c[0], code, stderr)
		}
	}
}

func TestAPictureAndAGuidanceGraphRun(t *testing.T) {
	inFolderWith(t, map[string]string{
		"plan.pgm": "P2 4 2 1\n1 1 1 1\n1 1 1 1",
		"ggo.json": `{"layout": ["..."], "weight": true, "weights": [1, 2, 2, 2, 2]}`,
	})
	refuse(t, "try --cell-size 2", "map plan.pgm")
	for _, line := range []string{"map", "solve --agents 1 --map", briefRun + "--agents 1 --map"} {
		code, _, stderr := invokeWhole(t, line+" plan.pgm --cell-size 2")
		if code != 0 || !strings.Contains(stderr, "1 row by 2") {
			t.Errorf("%s: exit code %d, %q", line, code, stderr)
		}
	}
	result := decodeOutput[eval.Result](t, succeed(t, briefRun+"--json --agents 1 --map ggo.json --guide ggo.json"))
	if result.Guide != "ggo.json" || result.Tasks == 0 {
		t.Errorf("got %+v", result)
	}
}
