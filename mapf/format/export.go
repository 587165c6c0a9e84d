package format

import (
	"bufio"
	"fmt"
	"io"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// WriteVisualizer writes a legal trace as a solution for Kei18/mapf-visualizer.
// That program also needs the map, from WriteMovingAI.
func WriteVisualizer(w io.Writer, t *mapf.Trace) error {
	g, err := legalGrid(t)
	if err != nil {
		return err
	}
	headings := [...]string{mapf.Up: ",Y_MINUS", mapf.Right: ",X_PLUS", mapf.Down: ",Y_PLUS", mapf.Left: ",X_MINUS"}
	out := bufio.NewWriter(w)
	for time := range t.Steps() + 1 {
		fmt.Fprintf(out, "%d:", time)
		for robot, path := range t.Paths {
			y, x := g.Place(path[time])
			heading := ""
			if t.Facings != nil {
				heading = headings[t.Facings[robot][time]]
			}
			fmt.Fprintf(out, "(%d,%d%s),", x, y, heading) // it drops a pair that has no comma after it
		}
		fmt.Fprintln(out)
	}
	return out.Flush()
}

func legalGrid(t *mapf.Trace) (*mapf.Grid, error) {
	if err := t.Check(); err != nil {
		return nil, bad.Input("the trace breaks the rules: %w", err)
	}
	return t.Grid()
}
