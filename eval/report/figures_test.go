package report

import (
	"encoding/csv"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/eval/sweep"
	"github.com/rlrhpp/rlrhpp/mapf"
)

func TestSummaryFiguresStandUnderTheirHeads(t *testing.T) {
	r := &report{rows: []*sweep.Row{{
		Tasks:       sweep.Stat{Mean: 1, SD: 2},
		TPA:         sweep.Stat{Mean: 3, SD: 4},
		TimeoutRate: sweep.Stat{Mean: 5, SD: 6},
	}}}
	var text strings.Builder
	if err := r.summaryCSV(&text); err != nil {
		t.Fatal(err)
	}
	lines, err := csv.NewReader(strings.NewReader(text.String())).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, head := range []string{"tasks", "tasks_sd", "tpa", "tpa_sd", "timeout_rate", "timeout_rate_sd"} {
		got = append(got, lines[1][slices.Index(lines[0], head)])
	}
	if strings.Join(got, " ") != "1 2 3 4 5 6" {
		t.Errorf("the figures are %v", got)
	}
}

func TestTheFirstRobotGetsTheLightestShade(t *testing.T) {
	study := Study{Priorities: &eval.Priorities{
		Result: eval.Result{Agents: 3},
		Pauses: []eval.Pause{{Cells: []mapf.Cell{7, 8, 9}, Ranks: []float64{0, 2, 1}}},
	}}
	if shades := study.panels()[0].Shades; !maps.Equal(shades, map[int]float64{7: 1, 8: 0, 9: 0.5}) {
		t.Errorf("the shades are %v", shades)
	}
}
