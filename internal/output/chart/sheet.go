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
		legend = max(legend, c.legendHeight(chartWidth))
	}
	tiles := draw.Tiles{Cols: min(len(charts), sheetColumns), Rows: (len(charts) + sheetColumns - 1) / sheetColumns}
	width, height := chartWidth*vg.Length(tiles.Cols), (chartHeight+legend)*vg.Length(tiles.Rows)
	return render(w, "svg", width, height, func(canvas draw.Canvas) {
		for i, c := range charts {
			tile := tiles.At(canvas, i%sheetColumns, i/sheetColumns)
			// A shorter legend leaves its room empty, so that all plots have one size.
			c.draw(draw.Crop(tile, 0, 0, legend-c.legendHeight(chartWidth), 0))
		}
	})
}
