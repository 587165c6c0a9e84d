package report

import (
	"fmt"
	"io"

	"github.com/rlrhpp/rlrhpp/eval"
	"github.com/rlrhpp/rlrhpp/internal/output/chart"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Study is a named run whose priorities were sampled.
type Study struct {
	Name string `json:"name"`
	*eval.Priorities
}

// smoothing is the number of planning steps on each side that a point of the curve of tasks averages.
const smoothing = 2

// HeatMaps draws the paper's Figures 18 and 19, as "svg" or "png": tasks over
// time, and below that a row of maps for each study. There must be at least one
// study, and all must share their map, fleet and pauses.
func HeatMaps(w io.Writer, format string, g *mapf.Grid, studies []Study) error {
	first := studies[0]
	figure := chart.Heat{
		Floor: floor(g),
		Low:   "mean priority: last",
		High:  "first",
		Top: chart.Chart{
			Title: fmt.Sprintf("%s, %d robots, seed %d", first.Map, first.Agents, first.Seed),
			X:     "planning step",
			Y:     fmt.Sprintf("tasks done (mean of %d plans)", 2*smoothing+1),
		},
	}
	for _, pause := range first.Pauses {
		figure.Top.Marks = append(figure.Top.Marks, float64(pause.Step))
	}
	for i, study := range studies {
		figure.Top.Series = append(figure.Top.Series, chart.Series{
			Name:   fmt.Sprintf("%s (TPA %.1f)", study.Name, study.TPA),
			Colour: i,
			Shape:  i,
			Bare:   len(study.Done) > 1,
			Points: smooth(study.Done),
		})
		figure.Rows = append(figure.Rows, study.panels())
	}
	return figure.Write(w, format)
}

func floor(g *mapf.Grid) chart.Floor {
	blocked := make([]bool, g.Size())
	for cell := range blocked {
		blocked[cell] = !g.Free(mapf.Cell(cell))
	}
	return chart.Floor{Rows: g.Rows(), Cols: g.Cols(), Blocked: blocked}
}

// smooth returns the moving average of counts.
func smooth(counts []int) (points []chart.Point) {
	for i := range counts {
		near := counts[max(i-smoothing, 0):min(i+smoothing+1, len(counts))]
		sum := 0
		for _, count := range near {
			sum += count
		}
		points = append(points, chart.Point{X: float64(i), Y: float64(sum) / float64(len(near))})
	}
	return points
}

func (s Study) panels() (panels []chart.Panel) {
	priority := func(rank float64) float64 { return 1 - rank/float64(max(s.Agents-1, 1)) }
	for _, pause := range s.Pauses {
		title := fmt.Sprintf("%s, step %d", s.Name, pause.Step)
		panel := chart.Panel{Title: title, Shades: map[int]float64{}, Dots: true}
		for robot, cell := range pause.Cells {
			panel.Shades[int(cell)] = priority(pause.Ranks[robot])
		}
		panels = append(panels, panel)
	}
	whole := chart.Panel{Title: s.Name + ", by cell", Shades: map[int]float64{}}
	for cell, rank := range s.ByCell {
		if rank != nil {
			whole.Shades[cell] = priority(*rank)
		}
	}
	return append(panels, whole)
}
