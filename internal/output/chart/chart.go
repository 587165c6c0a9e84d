// Package chart draws the project's figures. Lines differ in colour, marker and
// dashes, and shades in lightness, so nothing rests on telling colours apart.
package chart

import (
	"image/color"
	"io"
	"math"
	"strconv"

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

const width, height vg.Length = 420, 260

// SVG writes the chart with its legend below it.
func (c Chart) SVG(w io.Writer) error { return Sheet(w, []Chart{c}) }

func (c Chart) draw(canvas draw.Canvas) {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = clean(c.Title), c.X, c.Y
	p.Title.TextStyle.Font, p.Title.Padding = sans(12), 6
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font, axis.Label.Padding, axis.Tick.Length = sans(10), sans(9), 4, 4
		axis.Tick.Marker = plot.TickerFunc(roundTicks)
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{0xe4}, color.Gray{0xe4}
	p.Add(grid, drawing(c))
	if c.LogX && p.X.Min <= p.X.Max {
		p.X.Min, p.X.Max = p.X.Min/1.15, p.X.Max*1.15
		p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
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

// roundTicks returns three to seven multiples of 1, 2 or 5 times a power of ten.
func roundTicks(low, high float64) (ticks []Tick) {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/7)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step >= 7 {
			step *= factor
		}
	}
	for i := range 8 {
		if value := (math.Ceil(low/step) + float64(i)) * step; value <= high {
			ticks = append(ticks, tick(value))
		}
	}
	return ticks
}

// logTicks labels 1, 2 and 5 times each power of ten, or less where there are many.
func logTicks(low, high float64) (ticks []Tick) {
	factors := []float64{1, 2, 5}
	if high/low < 8 {
		return roundTicks(low, high)
	} else if high/low > 1000 {
		factors = factors[:1]
	}
	for power := math.Pow(10, math.Floor(math.Log10(low))); power <= high; power *= 10 {
		for _, factor := range factors {
			if value := factor * power; value >= low && value <= high {
				ticks = append(ticks, tick(value))
			}
		}
	}
	return ticks
}

func tick(value float64) Tick {
	if value == 0 {
		return Tick{Label: "0"} // never "-0"
	}
	return Tick{Value: value, Label: strconv.FormatFloat(value, 'g', 9, 64)}
}

// drawing is a Chart as a plot.Plotter.
type drawing Chart

func (d drawing) points(s Series) (points []Point) {
	for _, p := range s.Points {
		if !(p.Err > 0) {
			p.Err = 0
		}
		if math.Abs(p.X)+math.Abs(p.Y)+p.Err < 1e300 && (!d.LogX || p.X > 0) {
			points = append(points, p)
		}
	}
	return points
}

func (d drawing) DataRange() (left, right, low, high float64) {
	left, right, low, high = math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)
	for _, s := range d.Series {
		for _, p := range d.points(s) {
			left, right, low, high = min(left, p.X), max(right, p.X), min(low, p.Y-p.Err), max(high, p.Y+p.Err)
		}
	}
	return left, right, low, high
}

func (d drawing) Plot(canvas draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&canvas)
	for _, mark := range d.Marks {
		canvas.StrokeLine2(draw.LineStyle{Color: color.Gray{0x60}, Width: 0.8, Dashes: []vg.Length{3, 3}}, x(mark), canvas.Min.Y, x(mark), canvas.Max.Y)
	}
	for i, s := range d.Series {
		var aside vg.Length // keeps error bars apart where all series have the same x
		if n := vg.Length(len(d.Series)); d.Ticks != nil {
			aside = (vg.Length(i) - (n-1)/2) * min(3, 14/n)
		}
		var line []vg.Point
		bar := draw.LineStyle{Color: s.line().Color, Width: 0.8}
		for _, point := range d.points(s) {
			at := x(point.X) + aside
			if line = append(line, vg.Point{X: at, Y: y(point.Y)}); point.Err > 0 {
				low, high := y(point.Y-point.Err), y(point.Y+point.Err)
				canvas.StrokeLine2(bar, at, low, at, high)
				canvas.StrokeLine2(bar, at-3, low, at+3, low)
				canvas.StrokeLine2(bar, at-3, high, at+3, high)
			}
		}
		canvas.StrokeLines(s.line(), line)
		for _, at := range line {
			s.mark(canvas, at)
		}
	}
}
