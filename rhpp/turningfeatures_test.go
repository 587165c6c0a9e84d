package rhpp

import (
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/mapf"
)

func TestTurningFeaturesFollowTheOthersAndDescribeFacings(t *testing.T) {
	// Robots 0 and 1 face each other in the top row. Robot 2 faces the wall, with its goal behind it.
	g := mapf.MustGrid(".... ....")
	p := &mapf.Problem{Grid: g, Window: 8, Period: 1}
	for i, facing := range []mapf.Direction{mapf.Right, mapf.Left, mapf.Right} {
		route := mapf.NewRoute(g, []mapf.Cell{0, 1, 7}[i], []mapf.Cell{3, 5, 5}[i])
		route.Facing = facing
		p.Routes = append(p.Routes, route)
	}
	const first = RobotFeatures + GuideFeatures
	turningRows := func() (rows [][]float32) {
		pl, _ := NewPlanner(DefaultOptions(), 1)
		obs := &Observation{View: View{PathLength: 2, Features: true, GuideFeatures: true, TurningFeatures: true}}
		pl.Observe(p, obs)
		for i, row := range slices.Collect(slices.Chunk(obs.Values, obs.FeatureWidth())) {
			others := slices.Concat(row[:first], row[first+TurningFeatures:])
			expectFeatures(t, "the others", others, guideRows(p, 2)[i]...)
			rows = append(rows, row[first:][:TurningFeatures])
		}
		return rows
	}
	expectFeatures(t, "without turning", turningRows()[0], make([]float32, TurningFeatures)...)

	p.Guide = g.UnitGuide().WithTurning()
	rows := turningRows()
	expectFeatures(t, "robot 0", rows[0], 0, 1, 0, 0, 0, 0, 0, 1, 1, 0.5)
	expectFeatures(t, "robot 1", rows[1], 0, 0, 0, 1, 0.5, 0.5, 0, 1, 1, 0.5)
	expectFeatures(t, "robot 2", rows[2], 0, 1, 0, 0, 1, 0.5, 1, 0, 0, 0)
}
