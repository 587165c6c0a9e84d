package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// There are 6 markers and 5 kinds of dashes, so shapes repeat only after 30.
var (
	// colours are those of Okabe and Ito, without the yellow that fades on white.
	colours = []color.RGBA{
		{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0x00, 0x00, 0x00, 0xff},
		{0xcc, 0x79, 0xa7, 0xff}, {0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff},
	}
	markers = []draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{},
		draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{},
	}
	dashes = [][]vg.Length{nil, {6, 2.5}, {1.5, 2}, {7, 2, 1.5, 2}, {3, 3}}
)

func (s Series) line() draw.LineStyle {
	return draw.LineStyle{Color: colours[s.Colour%len(colours)], Width: 1.4, Dashes: dashes[s.Shape%len(dashes)]}
}

func (s Series) mark(canvas draw.Canvas, at vg.Point) {
	if !s.Bare {
		style := draw.GlyphStyle{Color: s.line().Color, Radius: 3.2, Shape: markers[s.Shape%len(markers)]}
		canvas.DrawGlyphNoClip(style, at)
	}
}

const (
	legendLine   vg.Length = 14 // the height of an entry
	legendSample vg.Length = 28 // the length of its piece of line
)

// legendPlaces flows the entries into lines, and returns each one's offset from the top left.
func (c Chart) legendPlaces(width vg.Length) (places []vg.Point) {
	const indent = 6 * margin
	at := vg.Point{X: indent, Y: legendLine}
	for _, s := range c.Series {
		length := legendSample + 4*margin + label(10).Width(clean(s.Name))
		if at.X > indent && at.X+length > width {
			at = vg.Point{X: indent, Y: at.Y + legendLine}
		}
		places = append(places, at)
		at.X += length
	}
	return places
}

func (c Chart) legendHeight(width vg.Length) vg.Length {
	places := c.legendPlaces(width)
	if len(places) == 0 {
		return margin
	}
	return places[len(places)-1].Y + legendLine
}

func (c Chart) drawLegend(canvas draw.Canvas) {
	for i, place := range c.legendPlaces(canvas.Size().X) {
		s := c.Series[i]
		x, y := canvas.Min.X+place.X, canvas.Max.Y-place.Y
		canvas.StrokeLine2(s.line(), x, y, x+legendSample, y)
		s.mark(canvas, vg.Point{X: x + legendSample/2, Y: y})
		canvas.FillText(label(10), vg.Point{X: x + legendSample + margin, Y: y}, clean(s.Name))
	}
}
