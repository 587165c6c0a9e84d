package format

import (
	"bytes"
	"io"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// fuzz starts from some samples. Whatever the bytes, read must succeed or blame the input.
func fuzz(f *testing.F, read func(t *testing.T, data []byte) error, samples ...string) {
	for _, name := range samples {
		f.Add([]byte(sample(f, name)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := read(t, data); err != nil && !bad.IsInput(err) {
			t.Fatal(err)
		}
	})
}

func addSeeds(f *testing.F, files ...string) {
	for _, file := range files {
		f.Add([]byte(file))
	}
}

func FuzzMap(f *testing.F) {
	addSeeds(f, cornerFiles...)
	addSeeds(f, "a.#\n..A", "@$!\n.#.", "m: [[0, 1], [0, 0]]", ".xx\n.g.", ggo, rosKeys,
		libMRP+"agents:\n- {start: [0, 1], goal: [2, 1]}")
	fuzz(f, func(t *testing.T, data []byte) error {
		for _, letters := range []string{rhcrLetters, rwareLetters, emptyIsFree, emptyIsNothing} {
			options := Options{MapFormat: letters, CellSize: 2}
			if _, err := options.ParseMap("f", data); err != nil && !bad.IsInput(err) {
				return err
			}
		}
		m, err := ParseMap("file:first", data)
		if err != nil {
			return err
		}
		var file bytes.Buffer
		if err := WriteMap(&file, m.Grid); err != nil {
			return err
		}
		if again, err := ParseMap("f", file.Bytes()); err != nil || !again.Grid.Equal(m.Grid) {
			t.Fatalf("%v reading back\n%s", err, &file)
		}
		return nil
	}, "small.map", "small.grid", "movingai.map", "maps.yaml")
}

func reachable(t *testing.T, from, to mapf.Cell) {
	if !split.Free(from) || !split.Free(to) || split.Distance(from, to) == mapf.Unreachable {
		t.Fatalf("a trip from %d to %d was accepted", from, to)
	}
}

func FuzzScenario(f *testing.F) {
	addSeeds(f, scenarioFiles...)
	fuzz(f, func(t *testing.T, data []byte) error {
		s, err := ParseScenario("f", data, split, 0)
		for i := 0; err == nil && i < len(s.Starts); i++ {
			reachable(t, s.Starts[i], s.Goals[i])
		}
		return err
	}, "small.scen")
}

func FuzzStarts(f *testing.F) {
	addSeeds(f, startsFiles...)
	fuzz(f, func(_ *testing.T, data []byte) error {
		_, err := readStarts(data)
		return err
	}, "starts.csv", "small.agents")
}

func FuzzTasks(f *testing.F) {
	addSeeds(f, tasksFiles...)
	fuzz(f, func(t *testing.T, data []byte) error {
		file := text.File{Name: "f", Text: string(data)}
		if _, err := (Options{}).parseHistory(file, split, 2); err != nil && !bad.IsInput(err) {
			return err
		}
		tasks, err := Options{}.parseTasks(file, split, threeRobots)
		if err == nil {
			for _, goal := range slices.Concat(tasks.Lists...) {
				reachable(t, 0, goal)
			}
		}
		return err
	}, "tasks.txt", "small.tasks")
}

func FuzzProblem(f *testing.F) {
	fuzz(f, func(_ *testing.T, data []byte) error {
		_, err := problemWith(map[string]string{"problem.json": string(data)})
		return err
	}, "problem.json")
}

func FuzzTrace(f *testing.F) {
	fuzz(f, func(t *testing.T, data []byte) error {
		trace, err := ParseTrace("f", data)
		if err != nil {
			return err
		}
		if err := WriteVisualizer(io.Discard, trace); (err == nil) != (trace.Check() == nil) {
			t.Fatalf("the export says %v, but the check %v", err, trace.Check())
		}
		return WritePlanViz(io.Discard, trace)
	}, "trace-v1.json", "trace-v2.json")
}

func FuzzPlan(f *testing.F) {
	addSeeds(f,
		`{"actionModel": "MAPF_T", "numTaskFinished": 0, "start": [[0, 0, "E"], [2, 4, "E"]],
		"actualPaths": ["F,F,F,F,R", "C,F,F,W,T"], "actualSchedule": ["1:0,4:-1", "1:1,3:2"]}`,
		`{"actualPaths": ["C,F,F", "F,F,R"], "actualSchedule": ["", "0:7"]}`)
	pooled, err := ReadProblem("testdata/problem.json")
	if err != nil {
		f.Fatal(err)
	}
	dealt := *pooled
	dealt.Pooled = false
	fuzz(f, func(_ *testing.T, data []byte) error {
		for _, problem := range []*Problem{&dealt, pooled} {
			plan, err := parsePlan(text.File{Name: "f", Text: string(data)}, problem)
			if err != nil {
				return err
			}
			_ = plan.Check() // any verdict will do, but no panic
		}
		return nil
	})
}
