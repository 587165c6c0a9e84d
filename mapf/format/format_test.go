package format

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// open is the map of testdata/movingai.map. Its cells are 0 to 14, with 6 and 8 blocked.
var open = mapf.MustGrid(`
	.....
	.@.@.
	.....`)

// split has a cell, 4, that no other can reach.
var split = mapf.MustGrid(`
	...@.
	.@.@@
	.....`)

func sample(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func refused(t *testing.T, input string, err error, cause string) {
	t.Helper()
	if !bad.IsInput(err) || !strings.Contains(err.Error(), cause) {
		t.Errorf("%.200q:\n got %v\nwant %s", input, err, cause)
	}
}

// problemWith reads testdata/problem.json with the content of some files replaced.
func problemWith(files map[string]string) (*Problem, error) {
	return readProblem("problem.json", func(name string) (text.File, error) {
		if content, ok := files[name]; ok {
			return text.Decode(name, []byte(content), limit.FileBytes)
		}
		return text.Read(filepath.Join("testdata", filepath.Base(name)), limit.FileBytes)
	})
}

func readGrid(data []byte) (any, error) {
	m, err := ParseMap("file:first", data)
	if err != nil {
		return nil, err
	}
	return mapf.NewTrace(m.Grid), nil
}

func readFleet(parse func(text.File) (any, error)) func([]byte) (any, error) {
	return func(data []byte) (any, error) {
		f, err := text.Decode("f", data, limit.FileBytes)
		if err != nil {
			return nil, err
		}
		return parse(f)
	}
}

var (
	oneStart   = &Starts{Cells: []mapf.Cell{0}}
	readTasks  = readFleet(func(f text.File) (any, error) { return Options{}.parseTasks(f, open, oneStart) })
	readStarts = readFleet(func(f text.File) (any, error) {
		starts, err := Options{}.parseStarts(f, open, 0, 0)
		if err != nil {
			return nil, err
		}
		return starts.Cells, nil
	})
)

// readers gives the reader of each sample.
var readers = map[string]func([]byte) (any, error){
	"small.map": readGrid, "small.grid": readGrid, "movingai.map": readGrid, "maps.yaml": readGrid,
	"starts.csv": readStarts, "small.agents": readStarts, "tasks.txt": readTasks, "small.tasks": readTasks,
	"small.scen":    func(data []byte) (any, error) { return ParseScenario("f", data, open, 0) },
	"trace-v1.json": func(data []byte) (any, error) { return ParseTrace("f", data) },
	"problem.json": func(data []byte) (any, error) {
		p, err := problemWith(map[string]string{"problem.json": string(data)})
		if err != nil {
			return nil, err
		}
		return []any{p.Starts, p.Jobs, p.Strategy}, nil
	},
}

func TestEveryFileReadsTheSameHoweverItWasSaved(t *testing.T) {
	replace := func(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }
	changes := map[string]func(string) string{
		"a byte-order mark": func(s string) string { return "\ufeff" + s },
		"UTF-16": func(s string) string {
			return "\xff\xfe" + strings.Join(strings.Split(s, ""), "\x00") + "\x00"
		},
		"CRLF":             replace("\n", "\r\n"),
		"trailing spaces":  replace("\n", " \t\n"),
		"blank lines":      func(s string) string { return "\n" + strings.ReplaceAll(s, "\n", "\n\n") + " \n" },
		"no final newline": strings.TrimSpace,
		"spaces for tabs":  replace("\t", "  "),
		"tabs for spaces":  replace("  ", "\t", "height ", "height\t", "0 0", "0\t0"),
		"another case": replace("type", "TYPE", "height", "Height", "\nmap\n", "\nMAP\n", "version", "Version",
			"weight_to_NORTH", "WEIGHT_TO_north", "Travel", "travel", "inf", "INF",
			"teamSize", "teamsize", "x,y", "X,Y"),
	}
	for name, read := range readers {
		want, err := read([]byte(sample(t, name)))
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		for change, apply := range changes {
			if got, err := read([]byte(apply(sample(t, name)))); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%s with %s: got %v, %v; want %v", name, change, got, err, want)
			}
		}
	}
}
