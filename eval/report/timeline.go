package report

import (
	"math"
	"slices"

	"github.com/rlrhpp/rlrhpp/eval/sweep"
	"github.com/rlrhpp/rlrhpp/internal/output/chart"
)

// timeline plots throughput over the time of a run, so that a fleet that slows down shows.
func timeline(rows []*sweep.Row) plots {
	layout := axis{byFleet: true, byWindow: true, byOrders: true}
	colours, shapes := numbering{}, numbering{}
	for _, r := range rows {
		colours.of(r.Name)
	}
	rows = slices.DeleteFunc(slices.Clone(rows), func(r *sweep.Row) bool { return math.IsNaN(r.LongestStall.Mean) })
	var charts []chart.Chart
	for _, panel := range groupBy(rows, layout.title) {
		c := chart.Chart{Title: panel.key, X: "step", Y: "tasks per step"}
		for _, r := range panel.rows {
			name := layout.lineName(r, panel.rows)
			series := chart.Series{Name: name, Colour: colours.of(r.Name), Shape: shapes.of(name)}
			for _, tenth := range r.Tenths {
				point := chart.Point{X: tenth.Middle, Y: tenth.Throughput.Mean, Err: tenth.Throughput.SD}
				series.Points = append(series.Points, point)
			}
			c.Series = append(c.Series, series)
		}
		charts = append(charts, c)
	}
	drawn := min(len(charts), maxCharts)
	leftOut := len(charts) - drawn
	return plots{heading: "time in the run", file: "plot-steps.svg", charts: charts[:drawn], leftOut: leftOut}
}
