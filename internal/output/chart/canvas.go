package chart

import (
	"bytes"
	"image/color"
	"io"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

const margin vg.Length = 5

// render writes a figure on white, as "png" or else as SVG.
func render(w io.Writer, format string, width, height vg.Length, paint func(draw.Canvas)) error {
	if format == "png" {
		picture := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(144))
		paint(draw.New(picture))
		_, err := vgimg.PngCanvas{Canvas: picture}.WriteTo(w)
		return err
	}
	picture := vgsvg.New(width, height)
	canvas := draw.New(picture)
	canvas.SetColor(color.White)
	canvas.Fill(canvas.Path())
	paint(canvas)
	var text bytes.Buffer
	if _, err := picture.WriteTo(&text); err != nil {
		return err
	}
	// Without the XML prologue the figure can stand inside a page.
	_, svg, _ := strings.Cut(text.String(), "<svg")
	fixes := strings.NewReplacer(
		"font-family:Liberation Sans;", "font-family:Liberation Sans,Arial,sans-serif;", // Arial has the same widths
		"data:image/jpg;", "data:image/png;", // vgsvg mislabels the pictures that it embeds
	)
	_, err := fixes.WriteString(w, "<svg"+svg)
	return err
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

// label is text that begins at a point and is centred on its height.
func label(size vg.Length) draw.TextStyle {
	return draw.TextStyle{Color: color.Black, Font: sans(size), YAlign: draw.YCenter, Handler: plot.DefaultTextHandler}
}

// clean makes a name one short line that XML can hold.
func clean(text string) string {
	const longest = 70
	runes := []rune(text)
	if len(runes) > longest {
		runes = append(runes[:longest-1], '…')
	}
	for i, r := range runes {
		if !unicode.IsGraphic(r) {
			runes[i] = ' '
		}
	}
	return string(runes)
}
