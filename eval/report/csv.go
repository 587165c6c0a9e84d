package report

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/rlrhpp/rlrhpp/eval/sweep"
)

// runsCSV writes a line for each run.
func (r *report) runsCSV(w io.Writer) error {
	var lines [][]any
	for _, run := range r.records {
		lines = append(lines, []any{
			run.Map, run.Agents, run.Solver, run.Name, run.Window, orders(run.Orders), run.Seed, run.Steps, run.Threads,
			run.Tasks, run.TPA, run.Throughput, run.SolveMS, run.SolveP95MS, run.InfeasibleRate, run.TimeoutRate,
			run.Guide, measured(run.PrepareMS), measured(run.MaxSolveMS),
			progress(run, run.LongestStall), progress(run, run.LongestTask), progress(run, run.Stuck),
		})
	}
	return writeCSV(w, "map agents solver name window orders seed steps threads "+
		"tasks tpa throughput solve_ms solve_p95_ms infeasible_rate timeout_rate guide prepare_ms max_solve_ms "+
		"longest_stall longest_task stuck", lines)
}

// progress returns a figure of a record's env.Progress, or NaN if it has none.
func progress(run sweep.Record, figure int) float64 {
	if !run.HasProgress() {
		return math.NaN()
	}
	return float64(figure)
}

// measured returns NaN for a time that a stored record lacks.
func measured(ms float64) float64 { return cmp.Or(ms, math.NaN()) }

// summaryCSV writes a line for each row of the table.
func (r *report) summaryCSV(w io.Writer) error {
	var lines [][]any
	for _, row := range r.rows {
		line := []any{row.Map, row.Agents, row.Settings["solver"], row.Name, row.Window, orders(row.Orders), row.Seeds}
		stats := []sweep.Stat{
			row.Tasks, row.TPA, row.Throughput, row.SolveMS, row.SolveP95MS, row.InfeasibleRate, row.TimeoutRate,
		}
		for _, s := range stats {
			line = append(line, s.Mean, s.SD)
		}
		line = append(line, gainFields(row)...)
		line = append(line, row.Guide, row.PrepareMS.Mean, row.PrepareMS.SD, row.MaxSolveMS.Mean, row.MaxSolveMS.SD)
		line = append(line, row.LongestStall.Mean, row.LongestStall.SD)
		lines = append(lines, line)
	}
	return writeCSV(w, "map agents solver name window orders seeds "+
		"tasks tasks_sd tpa tpa_sd throughput throughput_sd solve_ms solve_ms_sd solve_p95_ms solve_p95_ms_sd "+
		"infeasible_rate infeasible_rate_sd timeout_rate timeout_rate_sd "+
		"against pairs gain gain_low gain_high gain_percent "+
		"guide prepare_ms prepare_ms_sd max_solve_ms max_solve_ms_sd longest_stall longest_stall_sd", lines)
}

func gainFields(row *sweep.Row) []any {
	g := row.Gain
	if g == nil {
		return []any{"", "", "", "", "", ""}
	}
	return []any{counterpart(row), g.Pairs, g.Mean, g.Low, g.High, g.Percent}
}

// writeCSV leaves a number that does not exist empty.
func writeCSV(w io.Writer, heads string, lines [][]any) error {
	records := [][]string{strings.Fields(heads)}
	for _, line := range lines {
		fields := make([]string, len(records[0]))
		for i, value := range line {
			switch value := value.(type) {
			case string:
				fields[i] = defuse(value)
			case float64:
				if !math.IsNaN(value) {
					fields[i] = strconv.FormatFloat(value, 'g', 10, 64)
				}
			default:
				fields[i] = fmt.Sprint(value)
			}
		}
		records = append(records, fields)
	}
	return csv.NewWriter(w).WriteAll(records)
}

// defuse puts an apostrophe before what a spreadsheet would take for a formula.
// Where the list separator is a semicolon, a cell begins after each of those too.
func defuse(text string) string {
	parts := strings.Split(printable(text), ";")
	for i, part := range parts {
		if strings.IndexAny(strings.TrimLeft(part, ` "`), "=+-@") == 0 {
			parts[i] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}
