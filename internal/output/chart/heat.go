package chart

import (
	"image"
	"image/color"
	imagedraw "image/draw"
	"io"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Heat is a figure of one map, shaded in several ways, below a chart.
type Heat struct {
	Top       Chart
	Floor     Floor
	Rows      [][]Panel // of equal length
	Low, High string    // what the two ends of the scale mean
}

// Floor is a map. Its cells are numbered row by row, from the top left.
type Floor struct {
	Rows, Cols int
	Blocked    []bool // for each cell
}

func (f Floor) place(cell int) (row, col int) { return cell / f.Cols, cell % f.Cols }

// Panel is one copy of the map.
type Panel struct {
	Title  string
	Shades map[int]float64 // by cell: from 0, dark, to 1, light
	Dots   bool            // the shades belong to robots, and not to cells
}

const (
	panelWidth  vg.Length = 230
	panelTitle  vg.Length = 22
	topHeight   vg.Length = 200
	scaleHeight vg.Length = 36
)

// Write draws the figure in a format: "svg" or "png".
func (h Heat) Write(w io.Writer, format string) error {
	rowHeight := panelTitle + h.cellSide()*vg.Length(h.Floor.Rows)
	width := max(panelWidth*vg.Length(len(h.Rows[0])), chartWidth)
	belowChart := rowHeight*vg.Length(len(h.Rows)) + scaleHeight
	height := belowChart + topHeight + h.Top.legendHeight(width)
	return render(w, format, width, height, func(canvas draw.Canvas) {
		h.Top.draw(draw.Crop(canvas, 0, 0, belowChart, 0))
		for i, row := range h.Rows {
			for j, panel := range row {
				left := margin + panelWidth*vg.Length(j)
				top := belowChart - rowHeight*vg.Length(i) - panelTitle
				h.drawPanel(canvas, panel, vg.Point{X: left, Y: top})
			}
		}
		h.drawScale(canvas)
	})
}

func (h Heat) cellSide() vg.Length {
	return (panelWidth - 2*margin) / vg.Length(max(h.Floor.Cols, h.Floor.Rows))
}

// drawPanel draws a map from its top left corner.
func (h Heat) drawPanel(canvas draw.Canvas, panel Panel, corner vg.Point) {
	side := h.cellSide()
	canvas.FillText(label(10), vg.Point{X: corner.X, Y: corner.Y + 8}, clean(panel.Title))
	canvas.DrawImage(vg.Rectangle{
		Min: vg.Point{X: corner.X, Y: corner.Y - side*vg.Length(h.Floor.Rows)},
		Max: vg.Point{X: corner.X + side*vg.Length(h.Floor.Cols), Y: corner.Y},
	}, h.Floor.picture(panel))
	if !panel.Dots {
		return
	}
	radius := max(side*0.52, 1)
	for _, cell := range slices.Sorted(maps.Keys(panel.Shades)) {
		row, col := h.Floor.place(cell)
		at := vg.Point{X: corner.X + side*(vg.Length(col)+0.5), Y: corner.Y - side*(vg.Length(row)+0.5)}
		drawDisc(canvas, at, radius, color.Gray{0x30}) // the outline
		drawDisc(canvas, at, 0.85*radius, shade(panel.Shades[cell]))
	}
}

func drawDisc(canvas draw.Canvas, at vg.Point, radius vg.Length, fill color.Color) {
	canvas.DrawGlyphNoClip(draw.GlyphStyle{Color: fill, Radius: radius, Shape: draw.CircleGlyph{}}, at)
}

// picture returns the cells of a panel, without its dots.
func (f Floor) picture(panel Panel) image.Image {
	pixels := max(900/max(f.Rows, f.Cols), 1) // for each cell: enough that scaling leaves its edges sharp
	picture := image.NewRGBA(image.Rect(0, 0, f.Cols*pixels, f.Rows*pixels))
	for cell, blocked := range f.Blocked {
		var fill color.Color = color.Gray{0xf4}
		if value, ok := panel.Shades[cell]; ok && !panel.Dots {
			fill = shade(value)
		} else if blocked {
			fill = color.Gray{0xc4}
		}
		row, col := f.place(cell)
		fillRect(picture, image.Rect(col*pixels, row*pixels, (col+1)*pixels, (row+1)*pixels), fill)
	}
	return picture
}

func fillRect(picture *image.RGBA, r image.Rectangle, fill color.Color) {
	imagedraw.Draw(picture, r, image.NewUniform(fill), image.Point{}, imagedraw.Src)
}

// drawScale draws the bar of all shades, between the words for its ends.
func (h Heat) drawScale(canvas draw.Canvas) {
	const barColumns, barRows = 280, 20 // pixels
	bar := image.NewRGBA(image.Rect(0, 0, barColumns, barRows))
	for x := range barColumns {
		fillRect(bar, image.Rect(x, 0, x+1, barRows), shade(float64(x)/(barColumns-1)))
	}
	const halfWidth, middle = 70, scaleHeight / 2
	left, right := canvas.Center().X-halfWidth, canvas.Center().X+halfWidth
	canvas.DrawImage(vg.Rectangle{Min: vg.Point{X: left, Y: middle - 5}, Max: vg.Point{X: right, Y: middle + 5}}, bar)
	rightAligned := label(10)
	rightAligned.XAlign = draw.XRight
	canvas.FillText(rightAligned, vg.Point{X: left - margin, Y: middle}, h.Low)
	canvas.FillText(label(10), vg.Point{X: right + margin, Y: middle}, h.High)
}

// shade follows the viridis scale, whose lightness rises steadily from 0 to 1.
func shade(value float64) color.Color {
	stops := [][3]float64{{68, 1, 84}, {59, 82, 139}, {33, 145, 140}, {94, 201, 98}, {253, 231, 37}}
	place := min(max(value, 0), 1) * float64(len(stops)-1)
	i := min(int(place), len(stops)-2)
	from, to := stops[i], stops[i+1]
	share := place - float64(i)
	mix := func(channel int) uint8 { return uint8(math.Round(from[channel] + share*(to[channel]-from[channel]))) }
	return color.RGBA{R: mix(0), G: mix(1), B: mix(2), A: 0xff}
}
