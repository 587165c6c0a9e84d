package format

import (
	"bytes"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

const octile = "type octile\nheight 2\nwidth 3\nmap\n"

func TestFormatsAreToldByTheirContent(t *testing.T) {
	for file, want := range map[string]string{
		octile + ".GS\nOTW":                             "... @@@",
		octile + ".SE\n@..":                             ".eo @..",
		octile + "...\n.@.\n\n" + octile + "...\n.@.\n": "... .@.",
		"2,3\n9\n9\n9\nrea\nio@":                        "rea io@",
		"2,3\n.T.\n...":                                 ".@. ...",
		"#..\n#.#":                                      "@.. @.@",
		"..# #..":                                       "..@ @..",
		"@#$\n!!!":                                      "r@e ...",
		"only: |\n  .@.\n  ...":                         ".r. ...",
		"[[0, 1, 0], [0, 0, 0]]":                        ".@. ...",
		"2;1\nx;y;type;weight_to_NORTH;weight_to_WEST;weight_to_SOUTH;weight_to_EAST;weight_for_WAIT\n" +
			"1;0;Eject;inf;1.0;inf;inf;1\n0;0;Induct;1;1;1;1;1": "ie",
	} {
		if m, err := ParseMap("f", []byte(file)); err != nil || !m.Grid.Equal(mapf.MustGrid(want)) {
			t.Errorf("%q: got %v, want %s", file, err, want)
		}
	}
}

func TestNorthInAGridFileIsTheNextRow(t *testing.T) {
	m, err := ReadMap("testdata/small.grid")
	if err != nil {
		t.Fatal(err)
	}
	g := m.Grid
	if g.CanMove(0, 5) || !g.CanMove(5, 0) || !slices.Equal(g.Lines(), []string{"....e", ".@.@.", "r...e"}) {
		t.Errorf("exits of cell 0: %d; rows %q", g.Exits(0), g.Lines())
	}
}

func TestPOGEMAMarksStartsAndGoals(t *testing.T) {
	m, err := ParseMap("f", []byte("@$!.#"))
	if err != nil || !slices.Equal(m.Starts, []mapf.Cell{0, 3}) || !slices.Equal(m.Goals, []mapf.Cell{1, 3}) {
		t.Errorf("got %+v, %v", m, err)
	}
	m, err = ReadMap("testdata/maps.yaml:second")
	if err != nil || !reflect.DeepEqual(m.Scenario, &Scenario{Starts: []mapf.Cell{0}, Goals: []mapf.Cell{5}}) {
		t.Errorf("got %+v, %v", m, err)
	}
	_, err = ReadMap("testdata/maps.yaml:third")
	refused(t, "third", err, `it has no map "third": choose from first, second`)
}

func TestBadMapsGetTheLineAndTheCause(t *testing.T) {
	table := func(old, changed string) string { return strings.Replace(sample(t, "small.grid"), old, changed, 1) }
	for file, cause := range map[string]string{
		"":                 "f: the file is empty",
		octile + "...\n..": "f:6: the row has 2 cells, but the header says 3",
		octile + "..\n..\n..": "f:5: the row has 2 cells, but the header says 3: " +
			"are its height and width swapped?",
		octile + "...":                       "the map ends after 1 rows, but the header says 2",
		octile + "...\n...\n...":             "f:7: there are more rows than the 2",
		octile + "...\n.é.":                  "f:6: unknown character 'é' in column 2",
		"type octile\nheight 2\nmap\n..":     "f:3: the header needs both a height and a width",
		"type octile\nheight two":            `f:2: the height is "two", not a whole number`,
		"height 5000\nwidth 5000\nmap":       "more than the limit of 16777216 cells",
		"99999999999999999999,2":             "far beyond the limit",
		"-1,2":                               "f:1: a map cannot have -1 rows",
		".@.\n...":                           `"@" would be a free cell`,
		"..#\n..":                            "f:2: the row has 2 cells, but the first has 3",
		"m: |\n  ..#\n  .?.":                 "f:3: unknown character '?' in column 2",
		"a.#\n...":                           "f:1: a POGEMA robot needs both its start 'a' and its goal 'A'",
		"a#.\n#.A":                           "f:2: goal 'A' cannot be reached",
		"aA$":                                "cannot have both",
		"[[0, 2]]":                           "expected 0 or 1",
		"agents: 3\nsteps: 5":                "no POGEMA map among them",
		sample(t, "maps.yaml"):               "it holds 2 maps (first, second): pick one, as in f:first",
		sample(t, "small.scen"):              "give it to --scen",
		sample(t, "problem.json"):            "give it to --problem",
		table("inf,1,1\n", "inf,-2,1\n"):     "f:4: weight_to_EAST is -2, but a weight must be above 0",
		table("inf,1,1\n", "inf,NaN,1\n"):    `f:4: weight_to_EAST is "NaN", not a number`,
		table("inf,1,1\n", "inf,1,inf\n"):    "f:4: weight_for_WAIT is +Inf",
		table("5,3", "3,5"):                  "x 3, y 0 is outside the size 3,5; with x and y swapped",
		table("5,3", "6,3"):                  "f:2: the size is 6,3, but the table has no row for x 5, y 0",
		table("None,0,1", "None,0,0"):        "f:5: x 0, y 0 appears twice",
		table("Home", "Lift"):                `f:6: unknown cell type "Lift"`,
		table("0,Travel,None,", "0,Travel,"): "f:4: the row has 9 fields, but the heading has 10",
	} {
		_, err := ParseMap("f", []byte(file))
		refused(t, file, err, cause)
	}
}

func TestATableKeepsItsWeightsByDirection(t *testing.T) {
	plain := sample(t, "small.grid")
	const row = "6,Travel,None,2,0,1,1,inf,1,1"
	for weights, want := range map[string]struct {
		weights  [5]float64
		weighted bool
	}{
		"1,1,9,1,1":         {[5]float64{9, 1, 1, 1, 1}, false}, // the 9 leads off the map
		"1,1,inf,1,2":       {[5]float64{0, 1, 1, 1, 2}, true},
		"2,3,inf,4.5,5E-01": {[5]float64{0, 4.5, 2, 3, 0.5}, true},
	} {
		m, err := ParseMap("f", []byte(strings.Replace(plain, row, "6,Travel,None,2.0E+00,0,"+weights, 1)))
		if err != nil || m.Weighted() != want.weighted {
			t.Fatalf("%s: %v, or it is not so that weighted is %t", weights, err, want.weighted)
		}
		if got := m.Weights[2]; got != want.weights {
			t.Errorf("%s: the weights are %v", weights, got)
		}
	}
}

func TestWrittenMapsReadBackEqual(t *testing.T) {
	rng := seed.New(1).Rand
	grids := []*mapf.Grid{mapf.MustGrid("@.rea io..@")}
	for i := range 50 {
		grids = append(grids, testmap.Random(rng, 2+i%5, 2+i%7, i%2 == 0))
	}
	for _, g := range grids {
		writers := []func(io.Writer, *mapf.Grid) error{WriteMap, WriteTable}
		if !g.OneWay() && g != grids[0] {
			writers = append(writers, WriteMovingAI)
		}
		for _, write := range writers {
			var file bytes.Buffer
			if err := write(&file, g); err != nil {
				t.Fatal(err)
			}
			if m, err := ParseMap("f", file.Bytes()); err != nil || !m.Grid.Equal(g) {
				t.Fatalf("%v reading\n%s", err, &file)
			}
		}
	}
}
