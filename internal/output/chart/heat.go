package chart

import (
	"image"
	"image/color"
	imagedraw "image/draw"
	"io"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// Heat is a figure of one map, shaded in several ways, below a chart.
type Heat struct {
	Top       Chart
	Grid      *mapf.Grid
	Rows      [][]Panel // of equal length
	Low, High string    // what the two ends of the scale mean
}

// Panel is one copy of the map.
type Panel struct {
	Title  string
	Shades map[mapf.Cell]float64 // from 0, dark, to 1, light
	Dots   bool                  // the shades belong to robots, and not to cells
}

const (
	panelWidth  vg.Length = 230
	panelTitle  vg.Length = 22
	topHeight   vg.Length = 200
	scaleHeight vg.Length = 36
)

// Write draws the figure in a format: "svg" or "png".
func (h Heat) Write(w io.Writer, format string) error {
	cell := (panelWidth - 2*margin) / vg.Length(max(h.Grid.Cols(), h.Grid.Rows()))
	rowHeight := panelTitle + cell*vg.Length(h.Grid.Rows())
	width := max(panelWidth*vg.Length(len(h.Rows[0])), width)
	below := rowHeight*vg.Length(len(h.Rows)) + scaleHeight
	return render(w, format, width, below+topHeight+h.Top.legendHeight(width), func(canvas draw.Canvas) {
		h.Top.draw(draw.Crop(canvas, 0, 0, below, 0))
		for i, row := range h.Rows {
			for j, panel := range row {
				h.drawPanel(canvas, panel, vg.Point{X: margin + panelWidth*vg.Length(j), Y: below - rowHeight*vg.Length(i) - panelTitle}, cell)
			}
		}
		h.drawScale(canvas)
	})
}

// drawPanel draws a map from its top left corner.
func (h Heat) drawPanel(canvas draw.Canvas, panel Panel, corner vg.Point, cell vg.Length) {
	g := h.Grid
	canvas.FillText(label(10), vg.Point{X: corner.X, Y: corner.Y + 8}, clean(panel.Title))

	pixels := max(900/max(g.Rows(), g.Cols()), 1) // for each cell: enough that scaling leaves its edges sharp
	floor := image.NewRGBA(image.Rect(0, 0, g.Cols()*pixels, g.Rows()*pixels))
	for c := range mapf.Cell(g.Size()) {
		var fill color.Color = color.Gray{0xf4}
		if value, ok := panel.Shades[c]; ok && !panel.Dots {
			fill = shade(value)
		} else if !g.Free(c) {
			fill = color.Gray{0xc4}
		}
		row, col := g.Place(c)
		imagedraw.Draw(floor, image.Rect(col*pixels, row*pixels, (col+1)*pixels, (row+1)*pixels), image.NewUniform(fill), image.Point{}, imagedraw.Src)
	}
	canvas.DrawImage(vg.Rectangle{
		Min: vg.Point{X: corner.X, Y: corner.Y - cell*vg.Length(g.Rows())},
		Max: vg.Point{X: corner.X + cell*vg.Length(g.Cols()), Y: corner.Y},
	}, floor)

	radius := max(cell*0.52, 1)
	for c := range mapf.Cell(g.Size()) {
		if value, ok := panel.Shades[c]; ok && panel.Dots {
			row, col := g.Place(c)
			at := vg.Point{X: corner.X + cell*(vg.Length(col)+0.5), Y: corner.Y - cell*(vg.Length(row)+0.5)}
			canvas.DrawGlyphNoClip(draw.GlyphStyle{Color: color.Gray{0x30}, Radius: radius, Shape: draw.CircleGlyph{}}, at)
			canvas.DrawGlyphNoClip(draw.GlyphStyle{Color: shade(value), Radius: 0.85 * radius, Shape: draw.CircleGlyph{}}, at)
		}
	}
}

func (h Heat) drawScale(canvas draw.Canvas) {
	const half, middle = 70, scaleHeight / 2
	bar := image.NewRGBA(image.Rect(0, 0, 280, 20))
	for x := range bar.Rect.Dx() {
		imagedraw.Draw(bar, image.Rect(x, 0, x+1, bar.Rect.Dy()), image.NewUniform(shade(float64(x)/float64(bar.Rect.Dx()-1))), image.Point{}, imagedraw.Src)
	}
	centre, before := canvas.Center().X, label(10)
	canvas.DrawImage(vg.Rectangle{Min: vg.Point{X: centre - half, Y: middle - 5}, Max: vg.Point{X: centre + half, Y: middle + 5}}, bar)
	before.XAlign = draw.XRight
	canvas.FillText(before, vg.Point{X: centre - half - margin, Y: middle}, h.Low)
	canvas.FillText(label(10), vg.Point{X: centre + half + margin, Y: middle}, h.High)
}

// shade follows the viridis scale, whose lightness rises steadily from 0 to 1.
func shade(value float64) color.Color {
	stops := [][3]float64{{68, 1, 84}, {59, 82, 139}, {33, 145, 140}, {94, 201, 98}, {253, 231, 37}}
	place := min(max(value, 0), 1) * float64(len(stops)-1)
	i := min(int(place), len(stops)-2)
	mix := func(k int) uint8 {
		return uint8(math.Round(stops[i][k] + (place-float64(i))*(stops[i+1][k]-stops[i][k])))
	}
	return color.RGBA{mix(0), mix(1), mix(2), 0xff}
}
