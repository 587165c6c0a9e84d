package guide

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

const storedGuide = "testdata/guide-v1.json"

// storedMap is the map of storedGuide.
var storedMap = mapf.MustGrid(`
	e..
	.@e`)

func storedText(t testing.TB) string {
	t.Helper()
	data, err := os.ReadFile(storedGuide)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestVersion1Opens(t *testing.T) {
	got, err := ReadFile(storedGuide, storedMap, 1)
	if err != nil {
		t.Fatal(err)
	}
	want := &File{
		Grid: storedMap,
		Made: Origin{Method: "flow", Map: "small.map", Robots: 2},
		Costs: mapf.Costs{
			Moves: [][5]float32{
				{0, 1, 1.25, 0, 2}, {0, 1.5, 0, 3, 1}, {0, 0, 1, 0.125, 1},
				{100, 0, 0, 0, 1}, {}, {1.1, 0, 0, 0, 1},
			},
			Meetings: []float32{2, 2.5, 0, 4, 0, 4},
			Discount: 0.995, MeetingDiscount: 1,
		},
		Flows: &Flows{Grid: storedMap, Robots: 2, Moves: [][4]float32{
			{0, 0.3, 0, 0}, {0, 0.3, 0, 0.2}, {0, 0, 0.3, 0.2},
			{}, {}, {0.2, 0, 0, 0},
		}},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	var written bytes.Buffer
	if err := got.Write(&written); err != nil || written.String() != storedText(t) {
		t.Errorf("%v writing it again:\n%s", err, &written)
	}
}

func TestWholeNumbersMayHaveAPoint(t *testing.T) {
	pointed := strings.NewReplacer(": 1,", ": 1.0,", ": 2,", ": 2.0,", ": 2\n", ": 2.0\n").Replace(storedText(t))
	file, err := ParseFile("f", []byte(pointed), storedMap, 1)
	if err != nil || file.Made.Method != "flow" || file.Costs.Moves[3][mapf.Up] != 100 {
		t.Errorf("got %+v and %v", file, err)
	}
}

func TestASavedGuideHasTheSameTolls(t *testing.T) {
	g := mapf.MustGrid("..... .@.@. ..... .@@@@")
	demand := Demand{Grid: g, Robots: 4, Legs: []Leg{{From: 0, To: 14}, {From: 14, To: 15}, {From: 15, To: 0}}}
	for _, method := range Methods() {
		costs, flows, err := Recipe{Method: method}.Make(t.Context(), demand)
		if err != nil {
			t.Fatal(err)
		}
		saved := &File{Grid: g, Made: Origin{Robots: 4}, Costs: costs, Flows: flows}
		path := filepath.Join(t.TempDir(), "guide.json")
		if err := saved.Save(path); err != nil {
			t.Fatal(err)
		}
		read, err := ReadFile(path, g, 1)
		if err != nil {
			t.Fatal(err)
		}
		before, _ := mapf.NewGuide(g, saved.Costs)
		after, _ := mapf.NewGuide(g, read.Costs)
		if !reflect.DeepEqual(before.Tolls(), after.Tolls()) || read.Digest() != saved.Digest() {
			t.Errorf("%s: the costs changed", method)
		}
		if !reflect.DeepEqual(read.Flows, flows) {
			t.Errorf("%s: the flows changed", method)
		}
	}
}

func TestBadGuideFilesAreRefusedByCause(t *testing.T) {
	stored := storedText(t)
	with := func(old, replacement string) string { return strings.Replace(stored, old, replacement, 1) }
	for file, cause := range map[string]string{
		"":                                     "the file is empty",
		stored[:len(stored)/2]:                 "is the file cut short?",
		with(`"version": 1`, `"version": 2`):   "the guide has version 2, but this release reads version 1",
		with(`"version": 1`, `"version": "1"`): `the guide has version "1"`,
		`{"version": 2, "rows": []}`:           "the guide has version 2",
		with(`"rows": 2`, `"rows": 4`):         "made for another map, of 4x3 cells: this one has 2x3",
		`{"rows": 2}`:                          "it is not a guide",
		`{"version": 1, "paths": [[0]]}`:       "this is a trace",
		"2,3\ne..\n.@e":                        "neither a guide file",
		with(`"moves"`, `"costs"`):             "moves has 0 rows, but the map has 2",
		with("[2,2.5,0]", "[2,2.5]"):           "row 0 of meetings has 2 cells",
		with("[2,2.5,0]", "[2,null,0]"):        "meetings, row 0, column 1: expected a number, not null",
		with("[2,2.5,0]", `[2,"x",0]`):         "expected a number, not string",
		with("[0,1,1.25,0,2]", "[0,1,1.25,0]"): "moves, row 0, column 0: expected 5 numbers, not 4",
		with("[100,", "[101,"):                 "moving up from cell 3 (row 1, column 0) costs 101",
		with("[0.2,", "[-0.2,"):                "flows, row 1, column 2: expected a number from 0 up",
		with("0.995", "0.1"):                   "a discount of the guide is 0.1",
		with("0.995", "null"):                  `needs a "discount"`,
		table("1,1,1,1"):                       "made for another map, of 1x2 cells",
	} {
		_, err := ParseFile("f", []byte(file), storedMap, 1)
		if !bad.IsInput(err) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
	for _, drawing := range []string{"e.. @.e", "... .@e"} {
		_, err := ReadFile(storedGuide, mapf.MustGrid(drawing), 1)
		if !bad.IsInput(err) || !strings.Contains(err.Error(), "made for another map, with other cells") {
			t.Errorf("%s: got %v", drawing, err)
		}
	}
}

// table returns a .grid of two cells side by side, with the weights of going right, going left and the two waits.
func table(weights string) string {
	w := strings.Split(weights, ",")
	return fmt.Sprintf(`2,1
type,x,y,weight_to_NORTH,weight_to_WEST,weight_to_SOUTH,weight_to_EAST,weight_for_WAIT
Travel,0,0,inf,7000,inf,%s,%s
Travel,1,0,inf,%s,inf,inf,%s
`, w[0], w[2], w[1], w[3])
}

func TestTheWeightsOfATableAreScaledOnlyIfTheyMustBe(t *testing.T) {
	g := mapf.MustGrid(".e")
	for weights, want := range map[string][4]float32{
		"2,0.5,3,100":         {2, 0.5, 3, 100}, // the 7000 leads off the map, and does not count
		"100,250,100,300":     {1, 2.5, 1, 3},
		"0.01,0.02,0.04,0.01": {1, 2, 4, 1},
		"1,400,2,1":           {0.25, 100, 0.5, 0.25},
		"1,1e300,2,1":         {1, 100, 2, 1},
	} {
		file, err := ParseFile("f", []byte(table(weights)), g, 1)
		if err != nil {
			t.Fatal(err)
		}
		moves := file.Costs.Moves
		got := [4]float32{moves[0][mapf.Right], moves[1][mapf.Left], moves[0][mapf.Wait], moves[1][mapf.Wait]}
		if got != want || !reflect.DeepEqual(file.Costs.Meetings, Plain(g, 1).Meetings) {
			t.Errorf("%s: got %v and %v, want %v", weights, got, file.Costs.Meetings, want)
		}
	}
	_, err := ParseFile("f", []byte(table("inf,1,1,1")), g, 1)
	if err == nil || !strings.Contains(err.Error(), "the two differ at cell 0") {
		t.Errorf("a table with other edges: got %v", err)
	}
}

func FuzzFile(f *testing.F) {
	f.Add([]byte(storedText(f)))
	f.Add([]byte(table("1,2,3,4")))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, g := range []*mapf.Grid{storedMap, mapf.MustGrid("..")} {
			file, err := ParseFile("f", data, g, 1)
			if err == nil {
				err = file.Costs.Validate(g)
			} else if bad.IsInput(err) {
				continue
			}
			if err != nil {
				t.Fatal(err)
			}
		}
	})
}
