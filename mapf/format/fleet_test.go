package format

import (
	"reflect"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

func TestPositionsAreColumnThenRow(t *testing.T) {
	scenario := &Scenario{Starts: []mapf.Cell{0, 9}, Goals: []mapf.Cell{14, 5}}
	for _, c := range []struct {
		reader, file string
		want         any
	}{
		{"small.scen", sample(t, "small.scen"), scenario},
		{"small.scen", "0 my maps/a.map 5 3 0 0 4 2 5\n0\ta.map\t5\t3\t4\t1\t0\t1\t6,00", scenario},
		{"starts.csv", "(4, 1)\n# spare\n2 0", []mapf.Cell{9, 2}},
		{"starts.csv", "row;col\n1;4", []mapf.Cell{9}},
		{"starts.csv", sample(t, "small.agents"), []mapf.Cell{0, 14, 2}},
		{"tasks.txt", "4,0 0,2 0,2\n-\n2,1", &Tasks{Lists: [][]mapf.Cell{{4, 10, 10}, nil, {7}}, Form: "x,y"}},
		{"tasks.txt", sample(t, "small.tasks"),
			&Tasks{Lists: [][]mapf.Cell{{4, 10}, {7, 7}, {12, 0, 5}}, Shared: true, Form: "cell numbers"}},
		{"problem.json", sample(t, "problem.json"),
			[]any{[]mapf.Cell{0, 14}, [][]mapf.Cell{{4, 10}, {7, 7}, {12, 0, 5}}, RoundRobin}},
	} {
		if got, err := readers[c.reader]([]byte(c.file)); err != nil || !reflect.DeepEqual(got, c.want) {
			t.Errorf("%q: got %v, %v; want %v", c.file, got, err, c.want)
		}
	}
}

func TestBadScenariosGetTheLineAndTheCause(t *testing.T) {
	const good = "version 1\n0 m 5 3 0 0 2 2 4\n"
	for rest, cause := range map[string]string{
		"0 m 5 3 1 1 2 2 4": "f:3: the start at x 1, y 1 is on an obstacle",
		"0 m 5 3 2 4 2 2 4": "f:3: the start at x 2, y 4 is outside the map, which is 5 wide and 3 high; " +
			"with x and y swapped it would be valid",
		"0 m 5 3 1 0 3 0 4": "f:3: the goal at x 3, y 0 is on an obstacle",
		"0 m 5 3 0 0 2 1 4": "f:3: two robots start on x 0, y 0 (cell 0): the other is on line 2",
		"0 m 5 3 1 0 4 0 4": "f:3: the goal at x 4, y 0 (cell 4) cannot be reached from x 1, y 0",
		"0 m 3 5 1 0 2 2 4": "f:3: the scenario is for a map 3 wide and 5 high, but this one is 5 wide and 3 high: " +
			"are x and y swapped?",
		"0 m 5 3 1 0 2 2": "f:3: expected the nine fields",
		"":                "f: it has 1 robots, fewer than the 2 asked for",
	} {
		_, err := ParseScenario("f", []byte(good+rest), split, 2)
		refused(t, rest, err, cause)
		if _, err := ParseScenario("f", []byte(good+rest), split, 1); err != nil {
			t.Errorf("a row that is not used matters: %v", err)
		}
	}
}

func TestBadStartsAndTasksGetTheLineAndTheCause(t *testing.T) {
	for file, cause := range map[string]string{
		"0,0\n0,0":    "f:2: two robots start on x 0, y 0",
		"0,0\n4,0":    "f:2: no goal can be reached from the start at x 4, y 0",
		"0,0 1,0":     "f:1: expected one start",
		"0,0\n#N/A,1": `f:2: the start is "#N/A"`,
		"u,v\n0,0":    "f:1: expected numbers, or a heading that has x,y",
		"3\n0\n1":     "f:1: the count is 3, but 2 lines follow",
		"1\n15":       "f:2: the start on cell 15 is outside the map",
		"1\n6":        "f:2: the start on cell 6 (row 1, column 1) is on an obstacle; with x and y swapped",
	} {
		_, err := Options{}.parseStarts(text.File{Name: "f", Text: file}, split, 0, 0)
		refused(t, file, err, cause)
	}
	for file, cause := range map[string]string{
		"1,0 2,0 4,0": "f:1: the goal at x 4, y 0 (cell 4) cannot be reached from x 2, y 0",
		"1,0 2":       "f:1: expected each goal as x,y",
		"1\n4":        "f:2: the goal at x 4, y 0 (cell 4) cannot be reached from x 0, y 0",
		"2\n1\n2,4":   "f:3: the goal at x 4, y 0 (cell 4) cannot be reached",
		"0":           "f: it has no tasks",
	} {
		_, err := Options{}.parseTasks(text.File{Name: "f", Text: file}, split, oneStart)
		refused(t, file, err, cause)
	}
}

func TestAProblemThatNeedsWhatWeLackIsRefusedByName(t *testing.T) {
	const version = `"version": "2024 LoRR"`
	for keys, cause := range map[string]string{
		`"delayConfig": {"pDelay": 0.1}`:     "delays of 0 to 0 ticks",
		`"agentCounter": 0`:                  "agentCounter is 0",
		`"agentSize": 0.5`:                   "(agentSize)",
		`"weightFile": "w"`:                  `key "weightFile" is not supported`,
		`"taskAssignmentStrategy": "best"`:   `unknown taskAssignmentStrategy "best"`,
		`"taskAssignmentStrategy": "greedy"`: "not supported for tasks of several errands",
		`"teamSize": 4`:                      "small.agents: it has 3 robots, fewer than the 4 asked for",
		`"teamSize": 2000000`:                "teamSize is 2000000, but must be from 1 to 200000",
		`"taskFile": "gone"`:                 "problem.json: taskFile: cannot read",
		`"mapFile": ""`:                      "it has no mapFile",
	} {
		problem := strings.Replace(sample(t, "problem.json"), version, keys, 1)
		_, err := problemWith(map[string]string{"problem.json": problem})
		refused(t, keys, err, cause)
	}
	harmless := `"agentCounter": 1, "agentSize": 1.0, "delayConfig": {"pDelay": 0}, ` +
		`"taskAssignmentStrategy": "roundrobin-fixed"`
	problem := strings.Replace(sample(t, "problem.json"), version, harmless, 1)
	p, err := problemWith(map[string]string{"problem.json": problem})
	if err != nil || p.Strategy != RoundRobinFixed || p.Ticks != 0 {
		t.Errorf("got %+v, %v", p, err)
	}
}

func TestDelaysInTicksAreRoundedToActions(t *testing.T) {
	keys := `"delayConfig": {"pDelay": 0.01, "minDelay": 1, "maxDelay": 46, "durationModel": "uniform"}`
	problem := strings.Replace(sample(t, "problem.json"), `"version": "2024 LoRR"`, keys, 1)
	p, err := problemWith(map[string]string{"problem.json": problem})
	if err != nil {
		t.Fatal(err)
	}
	chance, least, most := p.Delays.InActions(p.Ticks)
	if p.Ticks != 10 || chance != 0.0956 || least != 1 || most != 5 {
		t.Errorf("at %d ticks an action: a chance of %v, for %d to %d steps", p.Ticks, chance, least, most)
	}
}
