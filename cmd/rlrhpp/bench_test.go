package main

import (
	"encoding/json"
	"testing"

	"github.com/rlrhpp/rlrhpp/cmd/rlrhpp/internal/bench"
)

func TestBenchReportsEachFigureBesideItsBaseline(t *testing.T) {
	var rows []bench.Row
	output := succeed(t, "bench env plan --time 1ms --json")
	if err := json.Unmarshal([]byte(output), &rows); err != nil || len(rows) != 8 {
		t.Fatalf("%d rows (%v)", len(rows), err)
	}
	for _, row := range rows {
		if row.Value <= 0 || (row.Baseline != "") != (row.Ratio > 0) {
			t.Errorf("%+v", row)
		}
	}
	refuse(t, `unknown suite "disk"`, "bench env disk")
}
