package format

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// walled has two parts: cells 0 to 2, and cell 4.
var walled = mapf.MustGrid("...@.")

const walledTrace = `{"version": 1, "rows": 1, "cols": 5, "map": ["...@."], "paths": [[0, 1], [4, 4]],
	"tasks": [{"agent": 0, "cell": 1, "finished": 1}, {"agent": 0, "cell": 2}]}`

func historyOf(file string) ([][]mapf.Cell, error) {
	return Options{}.parseHistory(text.File{Name: "f", Text: file}, walled, 2)
}

func TestAHistoryHasATourForEachRobot(t *testing.T) {
	for file, want := range map[string]string{
		walledTrace:           "[[0 1 2] [4]]",
		"0,0 2,0\n-\n1,0 0,0": "[[0 2] [] [1 0]]",
		"3\n0,1\n2\n2,0":      "[[0 1 2 0] [2]]", // shared jobs go to the two robots in turn
	} {
		if tours, err := historyOf(file); err != nil || fmt.Sprint(tours) != want {
			t.Errorf("%s: got %v and %v, want %s", file, tours, err, want)
		}
	}
}

func TestABadHistoryIsRefused(t *testing.T) {
	with := func(old, replacement string) string { return strings.Replace(walledTrace, old, replacement, 1) }
	for file, cause := range map[string]string{
		" ":                              "the file is empty",
		"0,0 4,0":                        "f:1: the goal at x 4, y 0 (cell 4) cannot be reached",
		"3\n0\n1\n4":                     "f:4: the goal at x 4, y 0 (cell 4) cannot be reached",
		"0,0 3,0":                        "on an obstacle",
		with("...@.", "..e@."):           "the trace was made on another map",
		with(`"cell": 2`, `"cell": 4`):   "task 1, on cell 4 (row 0, column 4), cannot be reached",
		with(`"agent": 0`, `"agent": 7`): "robot 7",
	} {
		_, err := historyOf(file)
		refused(t, file, err, cause)
	}
}

func FuzzHistory(f *testing.F) {
	f.Add([]byte(walledTrace))
	fuzz(f, func(t *testing.T, data []byte) error {
		tours, err := historyOf(string(data))
		for _, tour := range tours {
			for i := 1; err == nil && i < len(tour); i++ {
				if walled.Distance(tour[i-1], tour[i]) == mapf.Unreachable {
					t.Fatalf("the tour %v was accepted", tour)
				}
			}
		}
		return err
	}, "tasks.txt", "small.tasks")
}
