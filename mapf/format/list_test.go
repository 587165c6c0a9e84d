package format

import (
	"reflect"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// startsFiles all hold the starts x 4, y 2 and x 0, y 1.
var startsFiles = []string{
	"4.000000000000000000e+00 2.000000000000000000e+00\n0.0e+00 1.0e+00",
	"2\n4,2\n0,1",
	"2\n14\n5",
	"2\nrow,col\n2,4\n1,0",
	"row col\n2\n2 4\n1 0",
	"col,row\n4,2\n0,1",
	"# row,col\n2,4\n1,0",
	"# row,col,note\n2,4,slow\n1,0,fast",
	"\"# row\",\"col\"\n2,4\n1,0",
	"# y x\n2 4\n1 0",
	"# the starts, as (row, col)\n# of Monday\n2,4\n1,0",
	"# x is the column, y the row\n4,2\n0,1",
	"# robot,y,x\n7,2,4\n8,1,0",
	"robot,x,y\nr1,4,2\nr2,0,1",
	"Starts of 3 May\nY;Note;X\n2;;4\n1;slow one;0",
	",x,y\n0,4,2\n1,0,1",
	"id,goal_x,goal_y,start_x,start_y\n0,0,0,4,2\n1,2,2,0,1",
	"[[4,2],[0,1]]",
	"[\n  [\n    4,\n    2\n  ],\n  [\n    0,\n    1\n  ]\n]",
	"[[4 2]\n [0 1]]",
	"[(4, 2), (0, 1)]\n# the end",
}

func TestStartsAreReadInEveryUsualForm(t *testing.T) {
	for _, file := range startsFiles {
		if got, err := readStarts([]byte(file)); err != nil || !reflect.DeepEqual(got, []mapf.Cell{14, 5}) {
			t.Errorf("%q: got %v, %v", file, got, err)
		}
	}
}

// tasksFiles all send the first of three robots to cells 4 and 10, and the last to cell 7.
var tasksFiles = []string{
	"4,0,0,2\n,,,\n2,1,,",
	"4,0,0,2\n,,,\n2,1,,\n,,,",
	"4\t0\t0\t2\n\t\t\t\n2\t1",
	"4,0 0,2\n,,\n-\n2,1",
	"3\n4,0 0,2\n-\n2,1",
	"3\n4,0 0,2\n;;\n2,1",
	"[[[4,0],[0,2]],[],[[2,1]]]",
	"[[[4,0],\n[0,2]],\n[],\n[[2,1]]]",
	"[[4,0],[0,2]]\n[]\n[[2,1]]",
	"# row,col\n0,4 2,0\n-\n1,2",
	"x1,y1,x2,y2\n4,0,0,2\n-\n2,1",
	"robot,x,y\nc,2,1\na,4,0\na,0,2",
	"sep=;\n4;0;0;2\n;;;\n2;1",
	"robot,x,y\na,4,0,0,2\nb,,\nc,2,1",
}

var threeRobots = &Starts{Cells: []mapf.Cell{0, 1, 2}, Fixed: true, names: []string{"a", "b", "c"}}

func TestASlipInANameMakesNoNewRobot(t *testing.T) {
	for name, cause := range map[string]string{
		"Zoé": "one robot or two", "zoé.": "one robot or two", "ｚoé": "one robot or two", "```": "not the name",
	} {
		file := text.File{Name: "f", Text: "robot,x,y\nzoé,4,0\n" + name + ",0,2"}
		_, err := Options{}.parseTasks(file, open, &Starts{Cells: open.Cells()})
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: got %v", name, err)
		}
	}
	file := text.File{Name: "f", Text: "robot,x,y\nzoé,4,0\nzoe\u0301,0,2"}
	if got, err := (Options{}).parseTasks(file, open, &Starts{Cells: open.Cells()}); err != nil || len(got.Lists) != 1 {
		t.Errorf("two encodings of one name: got %v, %v", got, err)
	}
}

func TestTasksAreReadInEveryUsualForm(t *testing.T) {
	for _, file := range tasksFiles {
		got, err := Options{}.parseTasks(text.File{Name: "f", Text: file}, open, threeRobots)
		if err != nil || got.Shared || !reflect.DeepEqual(got.Lists, [][]mapf.Cell{{4, 10}, nil, {7}}) {
			t.Errorf("%q: got %v, %v", file, got, err)
		}
	}
}

func TestOneListOfPairsIsOneRobotsUnlessItFitsTheFleet(t *testing.T) {
	f := text.File{Name: "f", Text: "[[4,0],[0,2],[2,1]]"}
	for starts, want := range map[*Starts][][]mapf.Cell{oneStart: {{4, 10, 7}}, threeRobots: {{4}, {10}, {7}}} {
		if got, err := (Options{}).parseTasks(f, open, starts); err != nil || !reflect.DeepEqual(got.Lists, want) {
			t.Errorf("got %v, %v; want %v", got, err, want)
		}
	}
}

func TestAnAmbiguousListNamesTheFlagThatSettlesIt(t *testing.T) {
	for _, c := range []struct {
		file, flag string
		starts     *Starts
		options    Options
		want       [][]mapf.Cell
	}{
		{"4,0\n,\n2,1", "--empty-rows robots", oneStart, Options{EmptyRows: "robots"}, [][]mapf.Cell{{4}, nil, {7}}},
		{"4,0\n,\n2,1", "--empty-rows skip", oneStart, Options{EmptyRows: "skip"}, [][]mapf.Cell{{4}, {7}}},
		{"4,0\n\n2,1", "--empty-rows", threeRobots, Options{EmptyRows: "robots"}, [][]mapf.Cell{{4}, nil, {7}}},
		{"2\n4,0\n2,1", "--coordinates x,y", oneStart, Options{Coordinates: "x,y"}, [][]mapf.Cell{{4}, {7}}},
		{"2\n4,0\n2,1", "--coordinates cells", oneStart, Options{Coordinates: "cells"}, [][]mapf.Cell{{4, 0}, {2, 1}}},
		{"0,4", "--coordinates row,col", oneStart, Options{Coordinates: "row,col"}, [][]mapf.Cell{{4}}},
		{"# x,y and not row,col\n2,0", "--coordinates", oneStart, Options{Coordinates: "x,y"}, [][]mapf.Cell{{2}}},
	} {
		f := text.File{Name: "f", Text: c.file}
		_, err := Options{}.parseTasks(f, open, c.starts)
		refused(t, c.file, err, c.flag)
		if got, err := c.options.parseTasks(f, open, c.starts); err != nil || !reflect.DeepEqual(got.Lists, c.want) {
			t.Errorf("%q with %+v: got %v, %v", c.file, c.options, got, err)
		}
	}
}

func TestListsThatCouldBeMisreadAreRefused(t *testing.T) {
	for file, cause := range map[string]string{
		"[[[0,0,1],[2,2,1]]]":     "expected each goal as x,y",
		"4.5,0":                   "not a whole number",
		"3\n4,0 0,2":              "the count is 3, but 1 lines follow",
		"1\n2.000":                "may mark thousands",
		"robot,x,y\n2,0,0\n1,4,0": `robot "1" comes after "2"`,
		"x,y,robot\n0,0,a\n4,0":   "the row has 2 fields",
	} {
		_, err := readTasks([]byte(file))
		refused(t, file, err, cause)
	}
	_, err := Options{}.parseTasks(text.File{Name: "f", Text: "robot,x,y\nd,0,0"}, open, threeRobots)
	refused(t, "d", err, `robot "d" has no start`)
	_, err = readStarts([]byte("robot,x,y\na,0,0\na,1,0"))
	refused(t, "a", err, `robot "a" has two starts`)
}

func TestAHistoryFollowsEachNamedRobot(t *testing.T) {
	got, err := Options{}.parseHistory(text.File{Text: "robot,row,col\nb,0,4\na,0,0\nb,2,0"}, open, 2)
	if err != nil || !reflect.DeepEqual(got, [][]mapf.Cell{{4, 10}, {0}}) {
		t.Errorf("got %v, %v", got, err)
	}
}

var scenarioFiles = []string{"0 m 5 3 0 0 4 2", "0 my map 5 3 0 0 4 2", "0 m 0 0 0 0 4 2 0", "0 m 5 3 0 0 4e0 2.0 6"}

func TestAScenarioNeedsNoLengthAndNoSize(t *testing.T) {
	for _, file := range scenarioFiles {
		got, err := ParseScenario("f", []byte(file), open, 0)
		if err != nil || !reflect.DeepEqual(got, &Scenario{Starts: []mapf.Cell{0}, Goals: []mapf.Cell{14}}) {
			t.Errorf("%q: got %v, %v", file, got, err)
		}
	}
}
