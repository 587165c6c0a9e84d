package eval

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"text/tabwriter"

	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// OneShotResult is what one solver made of one instance.
type OneShotResult struct {
	Map    string `json:"map"`
	Scen   string `json:"scen,omitempty"`
	Agents int    `json:"agents"`
	Solver string `json:"solver"`
	Window int    `json:"window,omitempty"`
	Seed   uint64 `json:"seed"`

	Solved     bool    `json:"solved"`
	Optimal    bool    `json:"optimal,omitempty"` // the solver has proved that no plan costs less
	Reason     string  `json:"reason,omitempty"`  // why not
	SOC        *int    `json:"soc"`               // the sum of costs; nil unless solved
	Makespan   *int    `json:"makespan"`
	LowerBound int     `json:"lower_bound"` // the sum of the robots' distances to their goals
	Searches   int     `json:"searches"`
	SolveMS    float64 `json:"solve_ms"`

	grid  *mapf.Grid
	paths []mapf.Path
}

// Trace returns the plan, with one task for each robot that ends at its last
// arrival. Only the solved result of a OneShot with a single run has one.
func (r OneShotResult) Trace() (*mapf.Trace, error) {
	if r.paths == nil {
		return nil, errors.New("there is no plan to trace")
	}
	positions := r.Agents * (*r.Makespan + 1)
	if err := limit.Range("the number of positions in the trace", positions, 1, limit.TraceCells); err != nil {
		return nil, err
	}
	trace := mapf.NewTrace(r.grid)
	trace.Title = fmt.Sprintf("%s on %s, %d robots", r.Solver, r.Map, r.Agents)
	for robot, path := range r.paths {
		cost := len(path) - 1
		waits := slices.Repeat(path[cost:], *r.Makespan-cost)
		trace.Paths = append(trace.Paths, slices.Concat(path, waits))
		trace.Tasks = append(trace.Tasks, mapf.Task{Agent: robot, Cell: path[cost], Finished: &cost})
	}
	return trace, nil
}

// WriteTable prints the results of Do, with a row for each fleet, solver and
// window. Costs compare fairly only on the same instances, so the cost column
// covers those that all rows of the fleet solved.
func (s OneShot) WriteTable(w io.Writer, results []OneShotResult) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "agents\tsolver\twindow\tsolved\tdelay\tcommon\tcost\tsearches\tms\t")
	rows := len(s.contenders())
	for fleet := range slices.Chunk(results, s.Instances*rows) {
		instances := slices.Collect(slices.Chunk(fleet, rows))
		for row := range rows {
			writeOneShotRow(table, instances, row)
		}
	}
	fmt.Fprint(table, "\ndelay: the mean excess of the sum of costs over the sum of distances, where solved\n",
		"cost: the mean sum of costs on the common instances, which all rows of the fleet solved\n")
	return table.Flush()
}

// writeOneShotRow sums up one contender. Each instance has a result for every row.
func writeOneShotRow(table io.Writer, instances [][]OneShotResult, row int) {
	unsolved := func(r OneShotResult) bool { return !r.Solved }
	var delay, cost, searches, ms mean
	for _, instance := range instances {
		r := instance[row]
		searches.add(float64(r.Searches))
		ms.add(r.SolveMS)
		if r.Solved {
			delay.add(100 * float64(*r.SOC-r.LowerBound) / float64(max(1, r.LowerBound)))
		}
		if !slices.ContainsFunc(instance, unsolved) {
			cost.add(float64(*r.SOC))
		}
	}
	first := instances[0][row]
	window := "-"
	if first.Window > 0 {
		window = strconv.Itoa(first.Window)
	}
	fmt.Fprintf(table, "%d\t%s\t%s\t", first.Agents, first.Solver, window)
	fmt.Fprintf(table, "%d/%d\t%s\t", delay.count, len(instances), delay.format("%.1f%%"))
	fmt.Fprintf(table, "%d\t%s\t", cost.count, cost.format("%.1f"))
	fmt.Fprintf(table, "%s\t%s\t\n", searches.format("%.0f"), ms.format("%.2f"))
}

type mean struct {
	sum   float64
	count int
}

func (m *mean) add(x float64) {
	m.sum += x
	m.count++
}

func (m *mean) format(layout string) string {
	if m.count == 0 {
		return "-"
	}
	return fmt.Sprintf(layout, m.sum/float64(m.count))
}
