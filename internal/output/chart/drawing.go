package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// drawing is a Chart as a plot.Plotter.
type drawing Chart

// points returns the points of a series that can be drawn.
func (d drawing) points(s Series) (points []Point) {
	for _, p := range s.Points {
		if math.IsNaN(p.Err) || p.Err < 0 {
			p.Err = 0
		}
		finite := math.Abs(p.X)+math.Abs(p.Y)+p.Err < 1e300
		if finite && (!d.LogX || p.X > 0) {
			points = append(points, p)
		}
	}
	return points
}

func (d drawing) DataRange() (left, right, low, high float64) {
	left, right = math.Inf(1), math.Inf(-1)
	low, high = math.Inf(1), math.Inf(-1)
	for _, s := range d.Series {
		for _, p := range d.points(s) {
			left, right = min(left, p.X), max(right, p.X)
			low, high = min(low, p.Y-p.Err), max(high, p.Y+p.Err)
		}
	}
	return left, right, low, high
}

func (d drawing) Plot(canvas draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&canvas)
	dashed := draw.LineStyle{Color: color.Gray{0x60}, Width: 0.8, Dashes: []vg.Length{3, 3}}
	for _, mark := range d.Marks {
		canvas.StrokeLine2(dashed, x(mark), canvas.Min.Y, x(mark), canvas.Max.Y)
	}
	for i, s := range d.Series {
		var aside vg.Length // keeps error bars apart where all series have the same x
		if d.Ticks != nil {
			n := vg.Length(len(d.Series))
			aside = (vg.Length(i) - (n-1)/2) * min(3, 14/n)
		}
		var line []vg.Point
		bar := draw.LineStyle{Color: s.line().Color, Width: 0.8}
		for _, point := range d.points(s) {
			at := x(point.X) + aside
			line = append(line, vg.Point{X: at, Y: y(point.Y)})
			if point.Err > 0 {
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
