package report

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rlrhpp/rlrhpp/eval/sweep"
	"github.com/rlrhpp/rlrhpp/internal/output/chart"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// maxCharts bounds the charts that are drawn along one axis.
const maxCharts = 24

// axis is something to plot throughput against.
type axis struct {
	heading, label, file string
	// value returns a row's place on the axis, if it has one.
	value func(*sweep.Row) (float64, bool)
	// along matches the parts of a name that vary along a line, and so do not tell lines apart.
	along *regexp.Regexp

	byFleet, byWindow bool // each gets a chart of its own
	byOrders          bool // each K gets a line of its own
	log, ranked       bool // the scale is logarithmic, or spaces the values evenly
	measured          bool // rows have their places by measurement, so even single points say something
}

var axes = []axis{
	{
		heading: "fleet size", label: "robots", file: "plot-agents.svg", byWindow: true, byOrders: true,
		value: func(r *sweep.Row) (float64, bool) { return float64(r.Agents), true },
	},
	{
		heading: "window", label: "window w", file: "plot-window.svg", byFleet: true, byOrders: true, ranked: true,
		value: func(r *sweep.Row) (float64, bool) { return float64(r.Window), true },
	},
	{
		heading: "K", label: "orders K", file: "plot-orders.svg", byFleet: true, byWindow: true, ranked: true,
		value: func(r *sweep.Row) (float64, bool) { return float64(r.Orders), r.Orders > 0 },
	},
	{
		heading: "beta", label: "beta", file: "plot-beta.svg",
		byFleet: true, byWindow: true, byOrders: true, ranked: true,
		along: regexp.MustCompile(` beta=\S+`),
		value: func(r *sweep.Row) (float64, bool) {
			beta, err := strconv.ParseFloat(r.Settings["beta"], 64)
			return beta, err == nil && r.Orders > 0
		},
	},
	{
		heading: "delay", label: "chance of a delay at each step", file: "plot-delay.svg",
		byFleet: true, byWindow: true, byOrders: true,
		along: regexp.MustCompile(` delay=\S+`),
		value: func(r *sweep.Row) (float64, bool) {
			delay, err := strconv.ParseFloat(cmp.Or(r.Settings["delay"], "0"), 64)
			return delay, err == nil
		},
	},
	{
		heading: "solve time", label: "ms for a planning step", file: "plot-time.svg",
		byFleet: true, log: true, measured: true,
		along: regexp.MustCompile(` (time|work)_limit=\S+`),
		value: func(r *sweep.Row) (float64, bool) { return r.SolveMS.Mean, true },
	},
}

// plots are the charts that are drawn along an axis, for the page and for the axis's file.
type plots struct {
	heading, file string
	charts        []chart.Chart
	leftOut       int
}

func (a axis) plots(rows []*sweep.Row) plots {
	charts := a.charts(rows)
	drawn := min(len(charts), maxCharts)
	return plots{heading: a.heading, file: a.file, charts: charts[:drawn], leftOut: len(charts) - drawn}
}

// charts returns the charts along an axis that show more than the table does.
// A solver has the same colour in all of them.
func (a axis) charts(rows []*sweep.Row) (charts []chart.Chart) {
	colours, shapes := numbering{}, numbering{}
	for _, r := range rows {
		colours.of(a.solverName(r))
	}
	rows = slices.DeleteFunc(slices.Clone(rows), func(r *sweep.Row) bool {
		_, onAxis := a.value(r)
		return !onAxis
	})
	for _, panel := range groupBy(rows, a.title) {
		lines := groupBy(panel.rows, func(r *sweep.Row) string { return a.lineName(r, panel.rows) })
		onlySinglePoints := len(lines) == len(panel.rows)
		if onlySinglePoints && !a.measured {
			continue
		}
		c := chart.Chart{Title: panel.key, X: a.label, Y: "tasks per step", LogX: a.log}
		for _, line := range lines {
			c.Series = append(c.Series, chart.Series{
				Name:   line.key,
				Colour: colours.of(a.solverName(line.rows[0])),
				Shape:  shapes.of(line.key),
				Points: a.points(line.rows),
			})
		}
		if !a.measured {
			a.setTicks(&c, a.values(panel.rows))
		}
		charts = append(charts, c)
	}
	return charts
}

// points returns the throughput of each row, from left to right.
func (a axis) points(rows []*sweep.Row) (points []chart.Point) {
	for _, r := range rows {
		x, _ := a.value(r)
		points = append(points, chart.Point{X: x, Y: r.Throughput.Mean, Err: r.Throughput.SD})
	}
	slices.SortFunc(points, func(p, q chart.Point) int { return cmp.Compare(p.X, q.X) })
	return points
}

// values returns the distinct places of rows on the axis, from left to right.
func (a axis) values(rows []*sweep.Row) (values []float64) {
	for _, point := range a.points(rows) {
		values = append(values, point.X)
	}
	return slices.Compact(values)
}

// setTicks labels the values that were run, if there is room for them.
func (a axis) setTicks(c *chart.Chart, values []float64) {
	const most = 12
	if !a.ranked && len(values) > most {
		return
	}
	labelEvery := 1 + (len(values)-1)/most
	for i, value := range values {
		tick := chart.Tick{Value: value}
		if a.ranked {
			tick.Value = float64(i)
		}
		if value == mapf.Unbounded {
			tick.Label = "inf"
		} else if i%labelEvery == 0 {
			tick.Label = strconv.FormatFloat(value, 'f', -1, 64)
		}
		c.Ticks = append(c.Ticks, tick)
	}
	for _, series := range c.Series {
		for i, p := range series.Points {
			series.Points[i].X = c.Ticks[slices.Index(values, p.X)].Value
		}
	}
}

func (a axis) title(r *sweep.Row) string {
	parts := []string{r.Map}
	if a.byFleet {
		parts = append(parts, fmt.Sprintf("%d robots", r.Agents))
	}
	if a.byWindow {
		parts = append(parts, "w "+r.Window.String())
	}
	return strings.Join(parts, ", ")
}

func (a axis) solverName(r *sweep.Row) string {
	if a.along == nil {
		return r.Name
	}
	return a.along.ReplaceAllString(r.Name, "")
}

// lineName names the line of a row among the rows of its chart.
func (a axis) lineName(r *sweep.Row, rows []*sweep.Row) string {
	name := a.solverName(r)
	var manyOrders, manyWindows bool
	for _, other := range rows {
		if other.Name == r.Name {
			manyOrders = manyOrders || other.Orders != r.Orders
			manyWindows = manyWindows || other.Window != r.Window
		}
	}
	switch {
	case manyOrders && a.byOrders:
		name += ", K " + orders(r.Orders)
	case manyOrders && manyWindows:
		name += ", w " + r.Window.String()
	}
	return name
}

// numbering counts keys in the order in which they first appear.
type numbering map[string]int

func (n numbering) of(key string) int {
	if _, ok := n[key]; !ok {
		n[key] = len(n)
	}
	return n[key]
}

type group struct {
	key  string
	rows []*sweep.Row
}

// groupBy keeps the order in which keys first appear.
func groupBy(rows []*sweep.Row, key func(*sweep.Row) string) (groups []group) {
	places := numbering{}
	for _, r := range rows {
		i := places.of(key(r))
		if i == len(groups) {
			groups = append(groups, group{key: key(r)})
		}
		groups[i].rows = append(groups[i].rows, r)
	}
	return groups
}
