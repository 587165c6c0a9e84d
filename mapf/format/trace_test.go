package format

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
)

func TestATraceOfVersion1OpensAndIsWrittenAgainByteForByte(t *testing.T) {
	trace, err := ReadTrace("testdata/trace-v1.json")
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	if err := WriteTrace(&file, trace); err != nil || file.String() != sample(t, "trace-v1.json") {
		t.Errorf("got %s, %v", &file, err)
	}
	if err := trace.Check(); err != nil || trace.Steps() != 6 || trace.Finished() != 2 {
		t.Errorf("%d steps, %d tasks, %v", trace.Steps(), trace.Finished(), err)
	}
}

func TestBadTracesGetTheCause(t *testing.T) {
	for _, c := range [][3]string{
		{`"version":1`, `"version":3`, `version "3", but this release reads up to version 2`},
		{`"version":1,`, ``, "it is not a trace"},
		{`"paths"`, `"actualPaths"`, "PlanViz plan"},
		{`"rows":3`, `"rows":4`, "the map has 3 rows, but rows says 4"},
		{`"rows":3`, `"rows":9000000000`, "more than the limit of 16777216 cells"},
		{`....e`, `...e`, "row 0 of the map has 4 cells"},
		{`"exits":[2`, `"exits":[16`, "not a number from 0 to 15"},
		{`"paths":[[0`, `"paths":[[null`, "not null"},
		{`"paths":[[0`, `"paths":[[4294967296`, "paths: expected a whole number in range"},
		{`"paths":[`, `"paths":[` + strings.Repeat("[],", limit.Robots), "more than the limit of 200000 robots"},
		{`"assigned":5`, `"assigned":7`, "task 3 is assigned at time 7"},
		{`"order":[1`, `"order":[2`, "plan 0 names robot 2"},
		{`"time":5`, `"time":0`, "plan 1 is at time 0, which is out of order"},
		{`]}]}`, `]}`, "not valid JSON"},
	} {
		_, err := ParseTrace("f", []byte(strings.Replace(sample(t, "trace-v1.json"), c[0], c[1], 1)))
		refused(t, c[1], err, c[2])
	}
}

// The expected texts follow the readers of PlanViz (c03a1d6) and mapf-visualizer (22f25eb).
func TestExportsAreWhatTheVisualisersRead(t *testing.T) {
	trace := mapf.NewTrace(mapf.MustGrid("... ..."))
	trace.Paths = []mapf.Path{{0, 1, 4, 3, 0}, {2, 2, 2, 2, 2}}
	trace.Tasks = []mapf.Task{{Cell: 4, Finished: new(2)}, {Cell: 5, Assigned: 1}, {Cell: 1, Assigned: 1}}
	for want, write := range map[string]func(io.Writer, *mapf.Trace) error{
		"0:(0,0),(2,0),\n1:(1,0),(2,0),\n2:(1,1),(2,0),\n3:(0,1),(2,0),\n4:(0,0),(2,0),\n": WriteVisualizer,

		`{"version":"2024 LoRR","actionModel":"MAPF","teamSize":2,"makespan":4,"numTaskFinished":1,` +
			`"start":[[0,0,"N/A"],[0,2,"N/A"]],"actualPaths":["R,U,L,D","W,W,W,W"],` +
			`"plannerPaths":["R,U,L,D","W,W,W,W"],` +
			`"actualSchedule":["0:0,2:1","0:-1"],"tasks":[[0,0,[1,1]],[1,1,[1,2]],[2,1,[0,1]]],"events":[[2,0,0,1]],` +
			`"errors":[],"scheduleErrors":[]}` + "\n": WritePlanViz,
	} {
		var got strings.Builder
		if err := write(&got, trace); err != nil || got.String() != want {
			t.Errorf("got %s, %v\nwant %s", &got, err, want)
		}
		jump := *trace
		jump.Paths = []mapf.Path{{0, 5}}
		refused(t, "a jump", write(io.Discard, &jump), "cannot move")
	}
}
