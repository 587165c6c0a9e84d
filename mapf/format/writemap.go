package format

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// WriteMap writes a map so that ReadMap gives an equal grid: as an RHCR .map, or
// if it has one-way edges as an RHCR .grid.
func WriteMap(w io.Writer, g *mapf.Grid) error {
	if g.OneWay() {
		return WriteTable(w, g)
	}
	const steps = 5000 // RHCR wants a horizon here, and does not use it
	_, err := fmt.Fprintf(w, "%d,%d\n%d\n%d\n%d\n%s\n", g.Rows(), g.Cols(),
		len(g.Cells(mapf.Endpoint)), len(g.Cells(mapf.Home)), steps, strings.Join(g.Lines(), "\n"))
	return err
}

// WriteMovingAI writes a map's obstacles, without its roles and the directions of its edges.
func WriteMovingAI(w io.Writer, g *mapf.Grid) error {
	plain := strings.Map(func(r rune) rune {
		if r == '\n' || r == rune(mapf.Blocked) {
			return r
		}
		return rune(mapf.Travel)
	}, strings.Join(g.Lines(), "\n"))
	_, err := fmt.Fprintf(w, "type octile\nheight %d\nwidth %d\nmap\n%s\n", g.Rows(), g.Cols(), plain)
	return err
}

// tableRowBytes is the most that a row of a .grid takes.
const tableRowBytes = 64

// WriteTable writes any map as an RHCR .grid, from which ReadMap gives an equal grid.
func WriteTable(w io.Writer, g *mapf.Grid) error { return writeTable(w, &Map{Grid: g}) }

func writeTable(w io.Writer, m *Map) error {
	g := m.Grid
	if most := limit.FileBytes / tableRowBytes; g.Size() > most {
		return bad.Input("the map has more than the limit of %d cells for writing a .grid", most)
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "Grid size (x, y)\n%d,%d\n", g.Cols(), g.Rows())
	fmt.Fprintf(out, "id,type,station,%s\n", strings.Join(tableColumns[xColumn:], ","))
	for id := range g.Size() {
		x, y := id/g.Rows(), id%g.Rows()
		c := g.At(y, x)
		kind := cellTypes[slices.IndexFunc(cellTypes, func(k cellType) bool { return k.role == g.Role(c) })]
		fmt.Fprintf(out, "%d,%s,%s,%d,%d,", id, kind.name, station(g, c), x, y)
		weights := [5]float64{1, 1, 1, 1, 1}
		if m.Weights != nil && g.Free(c) {
			weights = m.Weights[c]
		}
		for _, d := range tableMoves {
			if g.Exits(c).Has(d) {
				fmt.Fprint(out, weights[d], ",")
			} else {
				fmt.Fprint(out, "inf,")
			}
		}
		fmt.Fprintln(out, weights[mapf.Wait])
	}
	return out.Flush()
}

// station names a cell's station. The sides of one chute have the same.
func station(g *mapf.Grid, c mapf.Cell) string {
	switch g.Role(c) {
	case mapf.Endpoint:
		for d := mapf.Up; d <= mapf.Left; d++ {
			if chute := g.Step(c, d); chute != mapf.NoCell && !g.Free(chute) {
				return fmt.Sprint(chute)
			}
		}
		return fmt.Sprint(c)
	case mapf.Inbound:
		return fmt.Sprint(c)
	}
	return "None"
}
