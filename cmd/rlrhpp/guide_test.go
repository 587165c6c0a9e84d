package main

import (
	"os"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/eval"
)

// ring is a map with two ways between any two cells.
const ring = "3,6\ne....e\n.@@@@.\ne....e\n"

func putFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func fileText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestAGuideFileGivesTheRunOfItsMethod(t *testing.T) {
	t.Chdir(t.TempDir())
	const setting = " --map amazon-9x24 --agents 30"
	traceOf := func(guide string) string { return succeed(t, "run --steps 40 --trace - --guide "+guide+setting) }
	for _, method := range []string{"lanes", "flow", "learned"} {
		succeed(t, "guide -o g.json --picture g.svg --method "+method+setting)
		if traceOf("g.json") != traceOf(method) {
			t.Errorf("%s: the file gives another trace", method)
		}
		if !strings.Contains(fileText(t, "g.svg"), "robots through a cell") {
			t.Errorf("%s: the picture shows no load", method)
		}
	}
	text := succeed(t, "run --steps 5 --guide g.json"+setting)
	if !strings.HasPrefix(text, "rhpp with guide g.json on") {
		t.Errorf("the result is %s", text)
	}
	refuse(t, "g.json: the guide was made for another map, of 9x24 cells", "run --guide g.json")
	refuse(t, "it is also an input", "run --guide g.json --trace g.json"+setting)
}

func TestASweepAndAHeatMapPlayTheGuidedRunOfRun(t *testing.T) {
	const setting = " --json --map amazon-9x24 --agents 40 --steps 60 --solver dq"
	swept := decodeOutput[[]eval.Result](t, succeed(t, "eval --seeds 1 --guide none,flow"+setting))
	rows := decodeOutput[[]eval.Result](t, succeed(t, "heatmap --samples 1 --guide flow"+setting))
	want := decodeOutput[eval.Result](t, succeed(t, "run --guide flow"+setting))
	for _, got := range []eval.Result{swept[1], rows[1]} {
		if got.Guide != "flow" || got.Tasks != want.Tasks || got.PrepareMS <= 0 || got.MaxSolveMS < got.SolveMS {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
	if swept[0].Guide != "none" || rows[0].Guide != "flow" {
		t.Errorf("the first run of the sweep has the guide %s, and the random row %s", swept[0].Guide, rows[0].Guide)
	}
}

func TestTheWeightsOfAGridCountOnlyAsAGuide(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "ring.map", ring)
	putFile(t, "starts", "0,0")
	putFile(t, "tasks", "5,0")
	plain := succeed(t, "map ring.map --to grid")
	const topRow = "Travel,None,2,0,inf,1,inf,"
	putFile(t, "plain.grid", plain)
	putFile(t, "dear.grid", strings.Replace(plain, topRow+"1", topRow+"50", 1))

	const note = "The weights in dear.grid are not used: to plan with them, add --guide dear.grid.\n"
	for line, want := range map[string]struct {
		tasks int
		note  string
	}{
		"--map plain.grid":                    {tasks: 1},
		"--map dear.grid":                     {tasks: 1, note: note},
		"--map dear.grid --guide plain.grid":  {tasks: 1, note: note},
		"--map dear.grid --guide ./dear.grid": {tasks: 0}, // it is still on the long way round
		"--map ring.map --guide dear.grid":    {tasks: 0},
	} {
		_, stdout, stderr := invoke(t, "run --json --starts starts --tasks tasks --steps 5 "+line)
		if got := decodeOutput[eval.Result](t, stdout); got.Tasks != want.tasks || stderr != want.note {
			t.Errorf("%s: %d tasks and the note %q", line, got.Tasks, stderr)
		}
	}
	if _, _, stderr := invoke(t, "eval --list --map dear.grid --agents 1"); stderr != note {
		t.Errorf("a sweep notes %q", stderr)
	}
	if _, _, stderr := invoke(t, "solve --map dear.grid --agents 1"); !strings.Contains(stderr, "are not used") {
		t.Errorf("a one-shot run notes %q", stderr)
	}
	if _, _, stderr := invoke(t, "map dear.grid --to grid"); !strings.Contains(stderr, "not the weights") {
		t.Errorf("a conversion notes %q", stderr)
	}
}

func TestAHistoryTakesThePlaceOfTheTaskRule(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "ring.map", ring)
	putFile(t, "starts", "0,0")
	putFile(t, "goal", "3,0")
	putFile(t, "list", "0,0 3,0")
	succeed(t, "run --map ring.map --starts starts --tasks goal --steps 5 --trace trace")
	for _, history := range []string{"trace", "list"} {
		file := decodeOutput[struct{ Flows [][][4]float64 }](t,
			succeed(t, "guide --map ring.map --agents 1 -o - --history "+history))
		if driven, unused := file.Flows[0][1], file.Flows[2][1]; driven[1] < 0.1 || unused != [4]float64{} {
			t.Errorf("%s: the flows are %v on the way, and %v off it", history, driven, unused)
		}
	}
	refuse(t, "it shows no traffic", "guide --map ring.map --agents 1 -o g.json --history goal")
	refuse(t, "the trace was made on another map", "guide -o g.json --history trace")
	refuse(t, "this is a trace, not a guide", "run --map ring.map --agents 1 --guide trace")
}

func TestAPageShowsAGuideForEachTrace(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "ring.map", ring)
	succeed(t, "run --map ring.map --agents 3 --steps 5 --trace t.json")
	succeed(t, "guide --map ring.map --agents 3 -o g.json")
	for guides, want := range map[string]int{"none": 0, "none,g.json": 1, "lanes": 2} {
		if got := strings.Count(succeed(t, "view t.json t.json -o - --guide "+guides), `"lanes":[`); got != want {
			t.Errorf("%s: the page has %d guides, want %d", guides, got, want)
		}
	}
	if succeed(t, "view t.json -o - --guide flow") != succeed(t, "view t.json -o - --guide g.json") {
		t.Error("a method and its file give different pages")
	}
	refuse(t, "more guides (2) than traces (1)", "view t.json --guide flow,lanes")
	refuse(t, "a GIF cannot show a guide", "view t.json --guide lanes -o t.gif")
}

func TestBadRequestsForAGuideAreRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	for line, cause := range map[string]string{
		"guide":                                  "give -o FILE",
		"guide -o g --method flwo":               `unknown method "flwo": choose from lanes, flow, learned`,
		"guide -o g --agents 0":                  "agents is 0",
		"guide -o g --agents 663":                "must be from 1 to 662",
		"guide -o g --picture g.png":             "must end in .svg",
		"guide -o g.svg --picture ./g.svg":       "cannot both be",
		"guide -o nowhere/g":                     "cannot write",
		"guide -o g --history gone":              "cannot read gone",
		"guide -o g --method flow --policy p":    "--policy is for the method learned",
		"run --guide flwo":                       `guide "flwo" is neither a file nor one of none, lanes, flow`,
		"run --guide flow --solver cbs":          "cbs takes no guide",
		"eval --guide none,flow --solver dq,lra": "lra takes no guide",
	} {
		refuse(t, cause, line)
	}
}
