package sweep

import (
	"context"
	"math"
	"testing"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
)

func TestTenthsHaveTheirOwnThroughput(t *testing.T) {
	s := sweepOf(t, "{agents: 10, steps: 25, seeds: 1}")
	s.play = func(context.Context, eval.Run) (eval.Result, error) {
		progress := env.Progress{LongestStall: 7, LongestTask: 9, Stuck: 2, TasksByTenth: [10]int{6, 6}}
		return eval.Result{Progress: progress}, nil
	}
	finish(t, s)
	row := s.Rows()[0]
	first, second := row.Tenths[0], row.Tenths[1] // of 3 steps and of 2
	if first.Throughput.Mean != 2 || second.Throughput.Mean != 3 || second.Middle != 4 {
		t.Errorf("the tenths are %+v", row.Tenths)
	}
	if row.LongestStall.Mean != 7 || row.StuckRuns != 1 {
		t.Errorf("the longest stall is %v, and %d runs are stuck", row.LongestStall, row.StuckRuns)
	}
}

func TestOnlyARecordFromBeforeUntanglingServesEitherSetting(t *testing.T) {
	const settings = "agents: 10, steps: 50, seeds: 2, window: inf"
	off := sweepOf(t, "{untangle: false, "+settings+"}")
	must.Pass(t, off.Merge("testdata/results-v1.jsonl"))
	if rows := off.Rows(); len(rows) != 1 || !math.IsNaN(rows[0].LongestStall.Mean) {
		t.Fatalf("the rows are %+v", rows)
	}

	dir := t.TempDir()
	on := sweepOf(t, "{"+settings+"}")
	on.play = play
	must.Pass(t, on.Open(dir))
	finish(t, on)
	refused(t, sweepOf(t, "{untangle: false, "+settings+"}").Merge(dir), "untangle")
}
