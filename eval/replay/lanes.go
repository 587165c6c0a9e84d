package replay

import (
	"math"

	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// laneRatio is how many times as much as a move the way back must cost for the move to be on a lane.
const laneRatio = 1.15

// shownGuide is a guide as the page and the picture draw it. Both slices have an entry for each cell.
type shownGuide struct {
	// Lanes are the moves whose way back is dearer or forbidden, as mapf.Exits.
	Lanes []int `json:"lanes"`
	// Load is the robots that leave a cell in an average step, to three decimals; all 0 without flows.
	Load []float64 `json:"load"`
}

func showGuide(file *guide.File) *shownGuide {
	g, costs := file.Grid, file.Costs.Moves
	shown := &shownGuide{Lanes: make([]int, g.Size()), Load: make([]float64, g.Size())}
	for _, c := range g.Cells() {
		for _, to := range g.Next(c) {
			d := g.Direction(c, to)
			back := d.Opposite()
			if !g.Exits(to).Has(back) || costs[to][back] >= laneRatio*costs[c][d] {
				shown.Lanes[c] |= 1 << d
			}
		}
		if file.Flows != nil {
			through := min(float64(file.Flows.Through(c)), math.MaxFloat32) // a sum may overflow
			shown.Load[c] = math.Round(1000*through) / 1000
		}
	}
	return shown
}

func (s *shownGuide) onLane(c mapf.Cell, d mapf.Direction) bool { return mapf.Exits(s.Lanes[c]).Has(d) }
