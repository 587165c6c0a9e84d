package eval

import (
	"strings"
	"testing"
	"time"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/testing/testsolver"
	"github.com/rlrhpp/rlrhpp/mapf"
)

func amazonRun(t *testing.T, guideName string) Run {
	t.Helper()
	w, err := layout.Named("amazon")
	if err != nil {
		t.Fatal(err)
	}
	spec := DefaultSpec()
	spec.Guide = guideName
	spec.Steps = 10
	return Run{Warehouse: w, Spec: spec}
}

func TestCheckDoesNotMakeTheGuideButMeetsItsErrors(t *testing.T) {
	run := amazonRun(t, guide.MethodFlow)
	var seen string
	run.Solver = testsolver.Waiter(func(p *mapf.Problem) {
		seen = (&guide.File{Grid: p.Grid, Costs: p.Guide.Costs()}).Digest()
	})
	plain := guide.File{Grid: run.Warehouse.Grid, Costs: guide.Plain(run.Warehouse.Grid, run.Spec.Agents)}
	if err := run.Check(); err != nil || seen != plain.Digest() {
		t.Errorf("%v; the solver saw the guide %q, not the plain one", err, seen)
	}

	run.Spec.Agents = 500
	if err := run.Check(); !bad.IsInput(err) {
		t.Errorf("with too many robots: %v", err)
	}
	if err := amazonRun(t, "flwo").Check(); !bad.IsInput(err) || !strings.Contains(err.Error(), "neither a file") {
		t.Errorf("with a mistyped guide: %v", err)
	}
}

func TestAResultNamesItsGuideAndCountsEarlierPreparation(t *testing.T) {
	run := amazonRun(t, guide.MethodLanes)
	run.Prepared = time.Hour
	result, _, err := run.Do(t.Context())
	if err != nil || result.Guide != "lanes" || result.PrepareMS <= 3_600_000 {
		t.Errorf("got %+v and %v", result, err)
	}
}

func TestMaxSolveTimeIsThatOfTheSlowestStep(t *testing.T) {
	var planning tally
	for _, ms := range []time.Duration{2, 7, 3} {
		planning.add(env.PlanningStep{Plan: new(mapf.Plan), SolveTime: ms * time.Millisecond})
	}
	if got := amazonRun(t, "").result(0, &planning).MaxSolveMS; got != 7 {
		t.Errorf("got %v ms", got)
	}
}
