// Package chart draws the project's figures. Lines differ in colour, marker and
// dashes, and shades in lightness, so nothing rests on telling colours apart.
package chart

import (
	"image/color"
	"io"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Chart is a plot of lines.
type Chart struct {
	Title, X, Y string
	LogX        bool
	Ticks       []Tick    // along the x axis; if nil, round numbers
	Marks       []float64 // the x of vertical dashed lines
	Series      []Series
}

// Tick is a label on an axis.
type Tick = plot.Tick

// Series is one line. Points that cannot be drawn, such as NaN, are left out.
type Series struct {
	Name   string
	Colour int  // a number from 0 up
	Shape  int  // likewise, for the marker and the dashes; no two series of a chart should share one
	Bare   bool // no markers
	Points []Point
}

// Point has an error bar from Y - Err to Y + Err, if Err is above 0.
type Point struct{ X, Y, Err float64 }

const chartWidth, chartHeight vg.Length = 420, 260

// SVG writes the chart with its legend below it.
func (c Chart) SVG(w io.Writer) error { return Sheet(w, []Chart{c}) }

func (c Chart) draw(canvas draw.Canvas) {
	p := plot.New()
	p.Title.Text = clean(c.Title)
	p.Title.TextStyle.Font = sans(12)
	p.Title.Padding = 6
	p.X.Label.Text, p.Y.Label.Text = c.X, c.Y
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font = sans(10)
		axis.Label.Padding = 4
		axis.Tick.Label.Font = sans(9)
		axis.Tick.Length = 4
		axis.Tick.Marker = plot.TickerFunc(roundTicks)
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{0xe4}, color.Gray{0xe4}
	p.Add(grid, drawing(c))
	if c.LogX && p.X.Min <= p.X.Max {
		p.X.Min, p.X.Max = p.X.Min/1.15, p.X.Max*1.15
		p.X.Scale = plot.LogScale{}
		p.X.Tick.Marker = plot.TickerFunc(logTicks)
	} else {
		widen(&p.X, 0.03)
	}
	widen(&p.Y, 0.06)
	if c.Ticks != nil {
		p.X.Tick.Marker = plot.ConstantTicks(c.Ticks)
	}
	legend := c.legendHeight(canvas.Size().X)
	p.Draw(draw.Crop(canvas, margin, -2*margin, legend, -margin))
	c.drawLegend(draw.Crop(canvas, 0, 0, 0, legend-canvas.Size().Y))
}

// widen keeps markers off the edges, and gives a single value some room.
func widen(axis *plot.Axis, share float64) {
	if axis.Min > axis.Max {
		axis.Min, axis.Max = 0, 1
	}
	room := share * (axis.Max - axis.Min)
	if room <= 1e-9*math.Abs(axis.Max) {
		room = max(0.05*math.Abs(axis.Max), 0.5)
	}
	axis.Min, axis.Max = axis.Min-room, axis.Max+room
}
