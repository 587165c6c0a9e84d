package replay

import (
	"image"
	"image/color"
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

// index returns the entry of a colour. Once the palette is full, a new colour gets the nearest entry.
func (p *palette) index(c rgb) uint8 {
	i, ok := p.places[c]
	if ok {
		return i
	}
	if len(p.colors) < 256 {
		i = uint8(len(p.colors))
		p.colors = append(p.colors, c)
	} else {
		i = uint8(1 + p.colors[1:].Index(c)) // never the transparent one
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
	c := canvas{
		Paletted: image.NewPaletted(image.Rectangle{Max: size}, nil),
		palette:  &palette{colors: color.Palette{color.Transparent}, places: map[rgb]uint8{}},
	}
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
	face := basicfont.Face7x13
	ink := c.palette.index(theme.Ink)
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
