package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rlrhpp/rlrhpp/eval/sweep"
	"github.com/rlrhpp/rlrhpp/guide"
)

// column is one column of the table that people read.
type column struct {
	Head  string
	Words bool // its cells are names, set to the left
	Cells []string
}

// table lays rows out. It leaves out the columns that would be empty.
func table(rows []*sweep.Row) []column {
	var columns []column
	add := func(head string, words bool, cell func(*sweep.Row) string) {
		c := column{Head: head, Words: words}
		for _, row := range rows {
			c.Cells = append(c.Cells, printable(cell(row)))
		}
		if strings.Join(c.Cells, "") != "" {
			columns = append(columns, c)
		}
	}
	add("map", true, func(r *sweep.Row) string { return r.Map })
	add("robots", false, func(r *sweep.Row) string { return strconv.Itoa(r.Agents) })
	add("solver", true, func(r *sweep.Row) string { return r.Name })
	add("w", false, func(r *sweep.Row) string { return r.Window.String() })
	add("K", false, func(r *sweep.Row) string { return orders(r.Orders) })
	add("seeds", false, func(r *sweep.Row) string { return strconv.Itoa(r.Seeds) })
	add("TPA", false, func(r *sweep.Row) string { return spread(r.TPA, 1, 2) })
	add("tasks", false, func(r *sweep.Row) string { return spread(r.Tasks, 1, 0) })
	add("per step", false, func(r *sweep.Row) string { return spread(r.Throughput, 1, 2) })
	add("solve ms", false, func(r *sweep.Row) string { return milliseconds(r.SolveMS) })
	add("p95 ms", false, func(r *sweep.Row) string { return milliseconds(r.SolveP95MS) })
	if slices.ContainsFunc(rows, func(r *sweep.Row) bool { return r.Guide != guide.None }) {
		add("prepare ms", false, func(r *sweep.Row) string { return milliseconds(r.PrepareMS) })
	}
	add("infeasible %", false, func(r *sweep.Row) string { return spread(r.InfeasibleRate, 100, 1) })
	if slices.ContainsFunc(rows, func(r *sweep.Row) bool { return r.TimeoutRate.Mean > 0 }) {
		add("timeouts %", false, func(r *sweep.Row) string { return spread(r.TimeoutRate, 100, 1) })
	}
	add("longest stall", false, longestStall)
	add("stuck runs", false, stuckRuns)
	add("TPA gain [95%]", false, gain)
	add("over", true, counterpart)
	return columns
}

func orders(k int) string {
	if k == 0 {
		return ""
	}
	return strconv.Itoa(k)
}

// spread formats a mean ± its standard deviation, both times a scale.
func spread(s sweep.Stat, scale float64, decimals int) string {
	if math.IsNaN(s.SD) {
		return fmt.Sprintf("%.*f", decimals, scale*s.Mean)
	}
	return fmt.Sprintf("%.*f ± %.*f", decimals, scale*s.Mean, decimals, scale*s.SD)
}

// milliseconds keeps about three digits.
func milliseconds(s sweep.Stat) string {
	if math.IsNaN(s.Mean) {
		return ""
	}
	decimals := 2 - math.Floor(math.Log10(s.Mean))
	return spread(s, 1, int(min(max(decimals, 0), 3)))
}

func longestStall(r *sweep.Row) string {
	if math.IsNaN(r.LongestStall.Mean) {
		return ""
	}
	return spread(r.LongestStall, 1, 0)
}

func stuckRuns(r *sweep.Row) string {
	if r.StuckRuns == 0 {
		return ""
	}
	return strconv.Itoa(r.StuckRuns)
}

func gain(r *sweep.Row) string {
	g := r.Gain
	switch {
	case g == nil:
		return ""
	case g.Pairs == 1:
		return fmt.Sprintf("%+.2f", g.Mean)
	default:
		return fmt.Sprintf("%+.2f [%+.2f, %+.2f]", g.Mean, g.Low, g.High)
	}
}

// counterpart names the row of a comparison, with whatever a reader would wrongly assume to be the same.
func counterpart(r *sweep.Row) string {
	if r.Gain == nil {
		return ""
	}
	other := r.Gain.Over
	text := other.Name
	if other.Window != r.Window {
		text += ", w " + other.Window.String()
	}
	if other.Orders != r.Orders && other.Orders > 0 {
		text += ", K " + orders(other.Orders)
	}
	if r.Gain.Pairs != r.Seeds {
		text += fmt.Sprintf(", %d of the seeds", r.Gain.Pairs)
	}
	return text
}

// printable replaces what could steer a terminal or break a line.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, text)
}

// lines sets the head and then each row in cells of equal width, between separators.
func lines(columns []column, separator string) (lines []string) {
	for i, c := range columns {
		cells := append([]string{c.Head}, c.Cells...)
		width := 2
		for _, cell := range cells {
			width = max(width, utf8.RuneCountInString(cell))
		}
		if c.Words {
			width = -width // which pads on the right
		}
		for j, cell := range cells {
			cell = fmt.Sprintf("%*s", width, cell)
			if i == 0 {
				lines = append(lines, cell)
			} else {
				lines[j] += separator + cell
			}
		}
	}
	return lines
}

// Text writes the table of a sweep for a terminal.
func Text(w io.Writer, s *sweep.Sweep) error {
	var text strings.Builder
	if s.Title() != "" {
		text.WriteString(printable(s.Title()) + "\n\n")
	}
	for _, line := range lines(table(s.Rows()), "  ") {
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}
