package chart

import (
	"io"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const sheetColumns = 2

// Sheet writes one or more charts as one SVG, two to a row.
func Sheet(w io.Writer, charts []Chart) error {
	var legend vg.Length
	for _, c := range charts {
		legend = max(legend, c.legendHeight(width))
	}
	tiles := draw.Tiles{Cols: min(len(charts), sheetColumns), Rows: (len(charts) + sheetColumns - 1) / sheetColumns}
	return render(w, "svg", width*vg.Length(tiles.Cols), (height+legend)*vg.Length(tiles.Rows), func(canvas draw.Canvas) {
		for i, c := range charts {
			// A shorter legend leaves its room empty, so that all plots have one size.
			c.draw(draw.Crop(tiles.At(canvas, i%sheetColumns, i/sheetColumns), 0, 0, legend-c.legendHeight(width), 0))
		}
	})
}
