package train

import (
	"io"

	"github.com/rlrhpp/rlrhpp/internal/output/chart"
)

// curve is the validation throughput so far.
type curve []chart.Point

func (c *curve) add(iteration int, tpa float64) {
	*c = append(*c, chart.Point{X: float64(iteration), Y: tpa})
}

func (c *curve) draw(w io.Writer, random float64) error {
	return chart.LearningCurve(w, "Throughput on the validation seeds", *c, random)
}
