package replay

import (
	"bytes"
	"fmt"
	"html/template"
	"image"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// The picture of a guide is drawn in units of which a cell has cellUnits along a side.
const (
	cellUnits = 12
	// arrowEvery is the most cells between two arrowheads on a straight lane.
	arrowEvery = 3
	// captionEms is the width that the title and the legend need, in heights of their letters.
	captionEms = 52
	// A map wider than legibleCols has arrows too small to read, so a part of it is also drawn enlarged.
	legibleCols            = 100
	detailRows, detailCols = 20, 64
)

// picture is the SVG of a guide, as it is being drawn.
type picture struct {
	bytes.Buffer
	*shownGuide
	grid    *mapf.Grid
	busiest float64 // the load of the darkest shade
}

// WriteGuideSVG draws a guide: each cell shaded by its load, if the file has flows, and an arrow along each lane.
func WriteGuideSVG(w io.Writer, title string, file *guide.File) error {
	if err := file.Costs.Validate(file.Grid); err != nil {
		return err
	}
	p := &picture{shownGuide: showGuide(file), grid: file.Grid}
	p.busiest = slices.Max(p.Load)
	mapWidth, mapHeight := p.grid.Cols()*cellUnits, p.grid.Rows()*cellUnits
	em := max(7, mapWidth/80) // the letters grow with the map, so that they can be read when all of it is in view
	detailTop, detailHeight := mapHeight+3*em, 0
	if p.grid.Cols() > legibleCols {
		detailHeight = mapWidth * min(detailRows, p.grid.Rows()) / detailCols
	}
	width, height := max(mapWidth, captionEms*em)+2*em, detailTop+detailHeight+4*em

	shownWidth := min(2*width, 1600) // in pixels
	fmt.Fprintf(p, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="%d %d %d %d" `,
		shownWidth, height*shownWidth/width, -em, -3*em, width, height)
	fmt.Fprintf(p, `font-family="sans-serif" font-size="%d" fill="%s">`+"\n", em, theme.Ink)
	fmt.Fprintf(p, `<rect x="%d" y="%d" width="%d" height="%d" fill="%s"/>`+"\n",
		-em, -3*em, width, height, theme.Paper)
	fmt.Fprintf(p, `<text y="%d" font-weight="bold">%s</text>`+"\n", -em, escapeXML(title))
	p.WriteString(`<g id="map">` + "\n")
	p.drawFloor()
	p.drawLanes()
	p.WriteString("</g>\n")
	p.drawFrame(image.Rect(0, 0, mapWidth, mapHeight), theme.Floor[string(mapf.Blocked)].Color, 0.5)
	p.drawLegend(mapHeight+em, em)
	if detailHeight > 0 {
		p.drawDetail(image.Rect(0, detailTop, mapWidth, detailTop+detailHeight), em)
	}
	p.WriteString("</svg>\n")
	_, err := p.WriteTo(w)
	return err
}

func escapeXML(text string) string {
	printable := func(r rune) rune { return max(r, ' ') }
	return template.HTMLEscapeString(strings.Map(printable, text))
}

// shade returns the colour of a cell. The shades follow the square root of the load, as on the page.
func (p *picture) shade(c mapf.Cell) rgb {
	switch {
	case !p.grid.Free(c):
		return theme.Floor[string(mapf.Blocked)].Color
	case p.Load[c] == 0:
		return theme.Load[0]
	}
	darkest := float64(len(theme.Load) - 1)
	return theme.Load[int(math.Ceil(math.Sqrt(p.Load[c]/p.busiest)*darkest))]
}

// drawFloor draws a path for each colour, with a thick stroke for each run of its cells in a row.
func (p *picture) drawFloor() {
	strokes := map[rgb][]byte{}
	for row := range p.grid.Rows() {
		for col := 0; col < p.grid.Cols(); {
			color, first := p.shade(p.grid.At(row, col)), col
			for col < p.grid.Cols() && p.shade(p.grid.At(row, col)) == color {
				col++
			}
			strokes[color] = fmt.Appendf(strokes[color], "M%d %dh%d", first, row, col-first)
		}
	}
	fmt.Fprintf(p, `<g transform="scale(%d) translate(0 .5)" fill="none" shape-rendering="crispEdges">`+"\n", cellUnits)
	for _, color := range slices.Sorted(maps.Keys(strokes)) {
		fmt.Fprintf(p, `<path stroke="%s" d="%s"/>`+"\n", color, strokes[color])
	}
	p.WriteString("</g>\n")
}

// arrowheads are, for each direction, an arrowhead whose tip is at the pen.
var arrowheads = [4]string{"l2 5h-4z", "l-5 2v-4z", "l2-5h-4z", "l5 2v-4z"}

// drawLanes draws a line along each straight stretch of a lane, with arrowheads on it.
func (p *picture) drawLanes() {
	var lines, heads []byte
	for _, first := range p.grid.Cells() {
		for d := mapf.Up; d <= mapf.Left; d++ {
			before := p.grid.Step(first, d.Opposite())
			if !p.onLane(first, d) || p.grid.Free(before) && p.onLane(before, d) {
				continue // no stretch begins here
			}
			c := first
			for moves := 0; p.onLane(c, d); moves++ {
				next := p.grid.Step(c, d)
				if moves%arrowEvery == 0 {
					x, y := p.between(c, next, 0.75)
					heads = fmt.Appendf(heads, "M%d %d%s", x, y, arrowheads[d])
				}
				c = next
			}
			fromX, fromY := p.between(first, c, 0)
			toX, toY := p.between(first, c, 1)
			lines = fmt.Appendf(lines, "M%d %dL%d %d", fromX, fromY, toX, toY)
		}
	}
	fmt.Fprintf(p, `<path fill="none" stroke="%s" stroke-width=".5" d="%s"/>`+"\n", theme.Ink, lines)
	fmt.Fprintf(p, `<path d="%s"/>`+"\n", heads)
}

// between returns the point some share of the way from the centre of one cell to that of another.
func (p *picture) between(from, to mapf.Cell, share float64) (x, y int) {
	mix := func(a, b int) int { return a*cellUnits + cellUnits/2 + int(share*float64((b-a)*cellUnits)) }
	fromRow, fromCol := p.grid.Place(from)
	toRow, toCol := p.grid.Place(to)
	return mix(fromCol, toCol), mix(fromRow, toRow)
}

// drawLegend draws one line of text and swatches. Inside it, a letter is 10 units high.
func (p *picture) drawLegend(top, em int) {
	fmt.Fprintf(p, `<g transform="translate(0 %d) scale(%v)" font-size="10">`+"\n", top, float64(em)/10)
	p.WriteString(`<text y="9">→ a lane: the way back costs more</text>` + "\n")
	if p.busiest > 0 {
		const left, side = 370, 12
		fmt.Fprintf(p, `<text x="%d" y="9" text-anchor="end">robots through a cell in a step: 0</text>`+"\n", left-4)
		for i, color := range theme.Load {
			fmt.Fprintf(p, `<rect x="%d" width="%d" height="11" fill="%s" stroke="%s" stroke-width=".4"/>`+"\n",
				left+i*side, side, color, theme.Ink)
		}
		fmt.Fprintf(p, `<text x="%d" y="9">%.2f</text>`+"\n", left+len(theme.Load)*side+4, p.busiest)
	}
	p.WriteString("</g>\n")
}

// drawDetail frames the part of the map round its busiest cell, and enlarges it into a box.
func (p *picture) drawDetail(box image.Rectangle, em int) {
	g := p.grid
	rows := min(detailRows, g.Rows())
	row, col := g.Place(mapf.Cell(slices.Index(p.Load, p.busiest)))
	top := min(max(row-rows/2, 0), g.Rows()-rows)
	left := min(max(col-detailCols/2, 0), g.Cols()-detailCols)
	part := image.Rect(left*cellUnits, top*cellUnits, (left+detailCols)*cellUnits, (top+rows)*cellUnits)

	fmt.Fprintf(p, `<svg y="%d" width="%d" height="%d" viewBox="%d %d %d %d"><use href="#map"/></svg>`+"\n",
		box.Min.Y, box.Dx(), box.Dy(), part.Min.X, part.Min.Y, part.Dx(), part.Dy())
	p.drawFrame(part, theme.Robot, float64(em)/5)
	p.drawFrame(box, theme.Robot, float64(em)/5)
}

func (p *picture) drawFrame(r image.Rectangle, color rgb, width float64) {
	fmt.Fprintf(p, `<path fill="none" stroke="%s" stroke-width="%v" d="M%d %dH%dV%dH%[3]dz"/>`+"\n",
		color, width, r.Min.X, r.Min.Y, r.Max.X, r.Max.Y)
}
