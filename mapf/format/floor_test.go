package format

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// corner is a floor that every flip and turn changes.
const corner = ".@@ ..."

func npy(kind, fortran string, values any, order binary.ByteOrder) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': (2, 3), }\n", kind, fortran)
	data, _ := binary.Append(fmt.Appendf(nil, "\x93NUMPY\x01\x00%c\x00%s", len(header), header), order, values)
	return string(data)
}

// cornerPNG draws corner with so many pixels a cell, on a clear background.
func cornerPNG(side int) string {
	picture := image.NewNRGBA(image.Rect(0, 0, 3*side, 2*side))
	for i := range 2 * side * side {
		picture.Set(side+i/side, i%side, color.NRGBA{R: 60, G: 20, B: 90, A: 255})
	}
	var file bytes.Buffer
	_ = png.Encode(&file, picture)
	return file.String()
}

const libMRP = "map:\n  dimensions: [3, 2]\n  obstacles:\n  - !!python/tuple [1, 0]\n  - [2, 0]\n"

// cornerFiles all hold corner.
var cornerFiles = []string{
	". # #\n. . .", ".,#,#\n.,.,.", "2,3\n. @ @\n. . .", "m: |\n  . # #\n  . . .",
	"011\n000", "0,1,1\n0,0,0", "# floor\n0.0e+00 1.0e+00 1.0e+00\n0.0e+00 0.0e+00 0.0e+00", "2 3\n0 1 1\n0 0 0",
	"0,1,2\n0,1,1\n0,0,0", ",0,1,2\n0,0,1,1\n1,0,0,0", "[[0.0, 1.0, 1.0], [0, 0, 0]]",
	",1,1\n,,", "\t1\t1\n\t\t\n", "2,3\n0,1,1,\n0,0,0,", "0,1,2,\n0,1,1,\n0,0,0,",
	"sep=;\n;1.0;1.0\n;;", "# floor\n,1,1\n,,", "sep=,\n0,1,1\n0,0,0",
	libMRP, `{"layout": [".@T", "..."], "n_row": 2, "n_col": 3, "weight": false}`,
	npy("|b1", "False", []byte{0, 1, 1, 0, 0, 0}, binary.LittleEndian),
	npy("<i8", "True", []int64{0, 0, 1, 0, 1, 0}, binary.LittleEndian),
	npy(">f4", "False", []float32{0, 1, 1, 0, 0, 0}, binary.BigEndian),
	npy("<f8", "False", []float64{0, 1, 1, 0, 0, 0}, binary.LittleEndian),
	cornerPNG(1), "P2\n# floor\n3 2\n9\n9 0 4\n5 9 9\n", "P5 3 2 255\n\xff\x00\x00\xff\xff\xff",
	"P5 3 2 256\n\x01\x00\x00\x01\x00\x00\x01\x00\x01\x00\x01\x00",
}

func TestOneFloorInEveryFormat(t *testing.T) {
	path := filepath.Join(t.TempDir(), "floor")
	for _, file := range cornerFiles {
		if err := os.WriteFile(path, []byte(file), 0o600); err != nil {
			t.Fatal(err)
		}
		if m, err := ReadMap(path); err != nil || !m.Grid.Equal(mapf.MustGrid(corner)) || m.Format == "" {
			t.Errorf("%q: got %+v, %v", file, m, err)
		}
	}
}

func TestShelvesAndWorkstationsGetTheirRoles(t *testing.T) {
	for file, want := range map[string]string{".xx\n.g.": ".ee .i.", "2,3\nw.e\n..@": "i.e ..@"} {
		if m, err := ParseMap("f", []byte(file)); err != nil || !m.Grid.Equal(mapf.MustGrid(want)) {
			t.Errorf("%q: got %+v, %v", file, m, err)
		}
	}
}

func TestAnAmbiguousMapNamesTheFlagThatSettlesIt(t *testing.T) {
	for _, c := range []struct {
		file, flag string
		options    Options
		want       string
	}{
		{".@@\n...", "--map-format rhcr", Options{MapFormat: "rhcr"}, corner},
		{".@@\n...", "--map-format pogema", Options{MapFormat: "pogema"}, ".rr ..."},
		{".# ..\n.. ..", "--map-format pogema", Options{MapFormat: "pogema"}, ".@ .. .. .."},
		{"0,1,1,\n0,0,0,", "--map-format sheet", Options{MapFormat: "sheet"}, ".@@. ...."},
		{"0,1,1,\n0,0,0,", "--map-format matrix", Options{MapFormat: "matrix"}, corner},
		{"0;;1\n;0;0", "f:1: column 2 is empty", Options{MapFormat: "sheet"}, "..@ ..."},
		{cornerPNG(10), "try --cell-size 10", Options{CellSize: 10}, corner},
		{cornerPNG(10), "--cell-size", Options{CellSize: 12}, "@@"}, // two columns of pixels block the first cell
	} {
		_, err := ParseMap("f", []byte(c.file))
		refused(t, c.file, err, c.flag)
		if m, err := c.options.ParseMap("f", []byte(c.file)); err != nil || !m.Grid.Equal(mapf.MustGrid(c.want)) {
			t.Errorf("%q with %+v: got %+v, %v", c.file, c.options, m, err)
		}
	}
}

const rosKeys = "image: floor.pgm\nresolution: 0.1\norigin: [0, 0, 0]\noccupied_thresh: 0.65\nfree_thresh: 0.196\n"

func TestAROSCellIsFreeOnlyIfAllItsPixelsAre(t *testing.T) {
	t.Chdir(t.TempDir())
	pixels := bytes.Repeat([]byte{254}, 9*6)
	pixels[2*9+3] = 0 // occupied
	pixels[8] = 205   // unknown
	for _, negate := range []string{"0", "1"} {
		_ = os.WriteFile("floor.pgm", append([]byte("P5\n9 6\n255\n"), pixels...), 0o600)
		_ = os.WriteFile("floor.yaml", []byte(rosKeys+"negate: "+negate), 0o600)
		m, err := Options{CellSize: 0.3}.ReadMap("floor.yaml")
		if err != nil || !m.Grid.Equal(mapf.MustGrid(corner)) {
			t.Errorf("negate %s: got %+v, %v", negate, m, err)
		}
		for i := range pixels {
			pixels[i] = 255 - pixels[i]
		}
	}
	_, err := ReadMap("floor.yaml")
	refused(t, "no size", err, "give --cell-size, the side of a cell in metres")
	_, err = Options{CellSize: 0.3}.ParseMap("floor.yaml", []byte(rosKeys))
	refused(t, "bytes alone", err, "cannot be opened here")
}

func TestLibMRPPlacesItsAgentsByColumnAndRow(t *testing.T) {
	m, err := ParseMap("f", []byte(libMRP+"agents:\n- {name: a, start: [0, 1], goal: [2, 1]}"))
	if err != nil || !reflect.DeepEqual(m.Scenario, &Scenario{Starts: []mapf.Cell{3}, Goals: []mapf.Cell{5}}) {
		t.Errorf("got %+v, %v", m, err)
	}
}

// ggo has the moves right and down, left, and up.
const ggo = `{"layout": ["..", ".@"], "weight": true, "optimize_wait": false, "weights": [9, 2, 3, 4, -1]}`

func TestGuidanceGraphWeightsAreWaitsAndThenMoves(t *testing.T) {
	eachWait := strings.NewReplacer("false", "true", "9,", "9, 8, 7,").Replace(ggo)
	for file, waits := range map[string][3]float64{ggo: {9, 9, 9}, eachWait: {9, 8, 7}} {
		want := [][5]float64{{0, 2, 3, 0, waits[0]}, {0, 0, 0, 4, waits[1]}, {0, 0, 0, 0, waits[2]}, {}}
		table, err := AsTable("f", file)
		if err != nil {
			t.Fatal(err)
		}
		for _, content := range []string{file, string(table)} {
			m, err := ParseMap("f", []byte(content))
			if err != nil || !reflect.DeepEqual(m.Weights, want) || m.Grid.CanMove(2, 0) || !m.Grid.CanMove(0, 2) {
				t.Errorf("%s: got %+v, %v", content, m, err)
			}
		}
	}
}

func TestBadFloorsGetTheCause(t *testing.T) {
	for _, c := range [][2]string{
		{"0,1,0\n0,2,0", "f:2: expected 0 (free) or 1 (an obstacle) in column 2"},
		{"NaN,1,0\n0,0,0", `f:1: expected 0 (free) or 1 (an obstacle) in column 1, not "NaN"`},
		{"010\n00", "f:2: the row has 2 cells, but the first has 3"},
		{"3,3\n010\n000", "the size is 3 rows and 3 columns, but the matrix has 2 and 3"},
		{npy("|u1", "False", []byte{0, 1, 2, 0, 0, 0}, binary.BigEndian), "in row 0, column 2"},
		{npy("|u1", "False", []byte{0, 1}, binary.BigEndian), "its shape needs 6"},
		{npy("|O", "False", []byte{0}, binary.BigEndian), "must have two dimensions, and hold"},
		{cornerPNG(1)[:50], "the picture is damaged"},
		{"P5 3 2 255\n\xff", "ends after 1 of its 6 pixels"},
		{"P5 99999 99999 255\n", "must have from 1 to"},
		{"\xff\xd8\xff\xe0", "save it as a PNG"},
		{libMRP + "  - [0, 2]", "f:6: the obstacle at x 0, y 2 is outside"},
		{libMRP + "agents:\n- {start: [0, 0], potentialGoals: [[0, 1]]}", "f:7: the agent has no goal"},
		{libMRP + "agents:\n- {start: [1, 0], goal: [0, 0]}", "the start at x 1, y 0 is on an obstacle"},
		{strings.Replace(ggo, "9, ", "", 1), "it has 4 weights, but its layout needs 1 for waiting and 4"},
		{strings.Replace(ggo, "9", "-1", 1), "weight 0 is -1"},
		{`{"layout": [".."], "n_row": 2}`, "but the layout has 1 rows"},
		{"image: a\nresolution: 0,05", "f:2: resolution is"},
	} {
		_, err := ParseMap("f", []byte(c[0]))
		refused(t, c[0], err, c[1])
	}
}
