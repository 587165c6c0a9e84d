package replay

import (
	"image"
	"image/color"
	"math"
	"slices"

	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"
)

// transparent is the palette entry that lets the frame before show through.
const transparent = 0

// palette holds the colours of a GIF, in the order of their first use.
type palette struct {
	colors color.Palette
	places map[rgb]uint8
}

func (p *palette) index(c rgb) uint8 {
	i, ok := p.places[c]
	if ok {
		return i
	}
	if i = uint8(len(p.colors)); len(p.colors) < 256 {
		p.colors = append(p.colors, c)
	} else {
		i = uint8(1 + p.colors[1:].Index(c))
	}
	p.places[c] = i
	return i
}

// canvas is a frame of a GIF. Its clones share its palette.
type canvas struct {
	*image.Paletted
	palette *palette
}

func newCanvas(size image.Point) canvas {
	c := canvas{image.NewPaletted(image.Rectangle{Max: size}, nil), &palette{color.Palette{color.Transparent}, map[rgb]uint8{}}}
	c.fill(c.Rect, theme.Paper)
	return c
}

func (c canvas) clone() canvas {
	return canvas{&image.Paletted{Pix: slices.Clone(c.Pix), Stride: c.Stride, Rect: c.Rect}, c.palette}
}

func (c canvas) fill(r image.Rectangle, with rgb) {
	index := c.palette.index(with)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			c.SetColorIndex(x, y, index)
		}
	}
}

// write draws as much of a line of text as fits a width, and returns the width that it took.
func (c canvas) write(at image.Point, width int, text string) (used int) {
	face, ink := basicfont.Face7x13, c.palette.index(theme.Ink)
	for _, letter := range text {
		if used+face.Advance > width {
			break
		}
		box, mask, from, _, _ := face.Glyph(fixed.P(at.X+used, at.Y+face.Height), letter)
		for y := range box.Dy() {
			for x := range box.Dx() {
				if _, _, _, alpha := mask.At(from.X+x, from.Y+y).RGBA(); alpha > 0 {
					c.SetColorIndex(box.Min.X+x, box.Min.Y+y, ink)
				}
			}
		}
		used += face.Advance
	}
	return used
}

// shades is the number of levels in which a pixel is covered. Few keep the palette small.
const shades = 3

// sprite says for each pixel of a square how much of it a robot's outline and its inside cover.
type sprite struct {
	size            int
	outline, inside []int
}

func newSprite(size int, diamond bool) sprite {
	s, half := sprite{size: size}, float64(size)/2
	cover := func(depth float64) int { return int(math.Round(min(max(depth+0.5, 0), 1) * shades)) }
	for y := range size {
		for x := range size {
			dx, dy := math.Abs(float64(x)+0.5-half), math.Abs(float64(y)+0.5-half)
			depth := max(0.78*half, min(half-0.3, 4)) - math.Hypot(dx, dy) // a large robot clears one that it follows round a corner
			if diamond {
				depth = (1.15*half - dx - dy) / math.Sqrt2
			}
			outline, inside := cover(depth), cover(depth-1)
			if size < 6 { // there is no room for an outline
				outline, inside = shades, shades
			}
			s.outline, s.inside = append(s.outline, outline), append(s.inside, inside)
		}
	}
	return s
}

func (c canvas) stamp(at image.Point, s sprite, fill rgb) {
	if s.size < 6 && fill == theme.Quiet { // without an outline it would vanish
		fill = theme.Robot
	}
	for i, outline := range s.outline {
		if outline > 0 {
			x, y := at.X+i%s.size, at.Y+i/s.size
			below, _ := c.palette.colors[c.ColorIndexAt(x, y)].(rgb)
			c.SetColorIndex(x, y, c.palette.index(below.mix(theme.Ink.mix(fill, s.inside[i], shades), outline, shades)))
		}
	}
}
