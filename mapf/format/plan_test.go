package format

import (
	"bytes"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/input/text"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

func TestTheRecordPlansGetTheirPublishedScores(t *testing.T) {
	for _, c := range []struct {
		plan, problem string
		score         int
	}{
		{"MR23-I-04", "2023/random.domain/MR23-I-04", 1741},
		{"MR23-I-03", "2023/random.domain/MR23-I-03", 3042},
		{"MR23-I-05", "2023/random.domain/MR23-I-05", 7432},
		{"MR24-RANDOM-02", "2024/random.domain/RANDOM-02", 1260},
	} {
		problem, err := ReadProblem(testmap.Data(t, "league/"+c.problem+".json"))
		if err != nil {
			t.Fatal(err)
		}
		plan, err := ReadPlan(testmap.Data(t, "league/plans/"+c.plan+".json"), problem)
		if err != nil {
			t.Fatal(err)
		}
		if err := plan.Check(); err != nil || plan.Trace.Finished() != c.score {
			t.Errorf("%s: %d tasks, want %d; %v", c.plan, plan.Trace.Finished(), c.score, err)
		}
	}
}

// In testdata/trace-v2.json robot 0 takes task 1 over from robot 1 and finishes it, while robot 1 is delayed.
func sampleOfVersion2(t *testing.T) *mapf.Trace {
	t.Helper()
	trace, err := ReadTrace("testdata/trace-v2.json")
	if err != nil {
		t.Fatal(err)
	}
	return trace
}

func TestATraceOfVersion2OpensAndIsWrittenAgainByteForByte(t *testing.T) {
	trace := sampleOfVersion2(t)
	var file bytes.Buffer
	if err := WriteTrace(&file, trace); err != nil || file.String() != sample(t, "trace-v2.json") {
		t.Errorf("got %s, %v", &file, err)
	}
	want := []mapf.Task{
		{Agent: 1, Cell: 3, Assigned: 1},
		{Agent: 0, Cell: 1, Assigned: 1, Finished: new(2)},
		{Agent: 0, Cell: 4, Assigned: 1, Finished: new(4)},
	}
	if err := trace.Check(); err != nil || trace.Finished() != 1 || !reflect.DeepEqual(trace.Goals(), want) {
		t.Errorf("%d tasks, the goals %+v, %v", trace.Finished(), trace.Goals(), err)
	}
}

func TestATraceOfVersion2IsHeldToItsRules(t *testing.T) {
	for _, c := range [][3]string{
		{`"RRRDD"`, `"RRRRD"`, "without facing that way"},
		{`"RRRDD"`, `"RRRLD"`, "half turn"},
		{`"RRRDD"`, `"RRRD"`, "robot 0 has 4 facings, but 5 positions"},
		{`"RRRDD"`, `"RRRDX"`, "one of the letters URDL"},
		{`"steps":2`, `"steps":3`, "robot 1 does not stand still"},
		{`"agent":1,"steps"`, `"agent":2,"steps"`, "delay 0 has an impossible robot"},
		{`"done":[2,4]`, `"done":[2,3]`, "but the paths show [2 4]"},
		{`"revealed":4`, `"revealed":3`, "task 2 is revealed while the pool is full"},
		{`"errands":[3]`, `"errands":[]`, "task 0 has no errands"},
		{`"time":1,"agent":1,"task":0`, `"time":1,"agent":1,"task":1`, "both hold task 1"},
		{`"time":1,"agent":1,"task":0`, `"time":1,"agent":1,"task":2`, "task 2, which is not in the pool"},
		{`"time":1,"agent":1,"task":0`, `"time":1,"agent":7,"task":0`, "there are 2 robots"},
		{`"task":0}]`, `"task":0},{"time":3,"agent":0,"task":-1}]`, "robot 0 gives up task 1"},
		{`"task":0}]`, `"task":0},{"time":0,"agent":0,"task":-1}]`, "out of order"},
	} {
		trace, err := ParseTrace("f", []byte(strings.Replace(sample(t, "trace-v2.json"), c[0], c[1], 1)))
		if err == nil {
			err = trace.Check()
		}
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s: got %v, want %q", c[1], err, c[2])
		}
	}
}

// The expected plans follow the readers of PlanViz (c03a1d6).
const (
	sampleMoves = `"actionModel":"MAPF_T","teamSize":2,"makespan":4,"numTaskFinished":1,` +
		`"start":[[0,0,"E"],[0,2,"E"]],"actualPaths":["W,F,R,F","W,W,C,W"],"plannerPaths":["W,F,R,F","W,W,C,W"],`
	planOf2024 = `{"version":"2024 LoRR",` + sampleMoves + `"actualSchedule":["2:1","1:1,2:0"],` +
		`"tasks":[[0,0,[1,0]],[1,0,[0,1,1,1]],[2,4,[1,0]]],"events":[[2,0,1,1],[4,0,1,2]],` +
		`"errors":[],"scheduleErrors":[],"delayIntervals":[[],[[0,2]]]}` + "\n"
	planOf2023 = `{` + sampleMoves + `"AllValid":"Yes","tasks":[[0,1,1]],` +
		`"events":[[[0,0,"assigned"],[0,4,"finished"]],[]],"errors":[]}` + "\n"
)

func TestExportsShowFacingsPoolsAndDelays(t *testing.T) {
	dealt := sampleOfVersion2(t)
	dealt.Pool, dealt.Tasks = nil, []mapf.Task{{Cell: 4, Finished: new(4)}}
	for _, c := range []struct {
		write func(io.Writer, *mapf.Trace) error
		trace *mapf.Trace
		want  string
	}{
		{WriteLeague, sampleOfVersion2(t), planOf2024},
		{WriteLeague, dealt, planOf2023},
		{WriteVisualizer, dealt, "3:(1,0,Y_PLUS),(2,0,Y_MINUS),\n"},
	} {
		var got strings.Builder
		if err := c.write(&got, c.trace); err != nil || !strings.Contains(got.String(), c.want) {
			t.Errorf("got %s, %v\nwant %s", &got, err, c.want)
		}
	}
	dealt.Facings = nil
	refused(t, "no facings", WriteLeague(io.Discard, dealt), "run with --rules league")
}

func TestAPlanIsCountedAfreshFromItsProblem(t *testing.T) {
	problem := &Problem{
		Grid: mapf.MustGrid("... ..."), Starts: []mapf.Cell{0, 2}, Jobs: [][]mapf.Cell{{3}, {1, 4}},
		Pooled: true, Reveal: 1,
	}
	plan, err := parsePlan(text.File{Name: "f", Text: planOf2024}, problem)
	if err != nil || plan.Check() != nil || !reflect.DeepEqual(plan.Trace.Pool, sampleOfVersion2(t).Pool) {
		t.Fatalf("got %+v, %v", plan, err)
	}
	for _, c := range [][3]string{
		{`"numTaskFinished":1`, `"numTaskFinished":2`, "claims 2 tasks, and finishes 1"},
		{`"W,W,C,W"`, `"T,F,F,W"`, "robot 1 is on cell -1 (off the map)"},
		{`"W,W,C,W"`, `"R,R,F,W"`, "robots 0 and 1 share cell 1"},
		{`"W,W,C,W"`, `"W,W,C"`, "robot 1 has 3 actions, but robot 0 has 4"},
		{`"W,W,C,W"`, `"W,W,U,W"`, `action 3 is "U"`},
		{`,"W,W,C,W"`, ``, "paths for 1 robots, but the problem has 2"},
		{`"1:1,2:0"`, `"1:1,2:2"`, "task 2, which is not in the pool"},
		{`"1:1,2:0"`, `"1:1,2:99"`, "task 99, which is not in the pool"},
		{`"1:1,2:0"`, `"1:1"`, "both hold task 1"},
		{`"1:1,2:0"`, `"1"`, "not time:task"},
		{`[0,2,"E"]`, `[1,2,"E"]`, "it is for another problem"},
		{`"MAPF_T"`, `"MAPF"`, "actionModel"},
		{`"actualPaths"`, `"paths"`, "not a League of Robot Runners plan"},
		{`"actualSchedule"`, `"schedule"`, "needs an actualSchedule"},
	} {
		plan, err := parsePlan(text.File{Name: "f", Text: strings.Replace(planOf2024, c[0], c[1], 1)}, problem)
		if err == nil {
			err = plan.Check()
		}
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s: got %v, want %q", c[1], err, c[2])
		}
	}
}
