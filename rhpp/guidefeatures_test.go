package rhpp

import (
	"math"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// guideRows returns each robot's whole row of features, with those of the guide.
func guideRows(p *mapf.Problem, pathLength int) [][]float32 {
	pl, _ := NewPlanner(DefaultOptions(), 1)
	obs := &Observation{View: View{PathLength: pathLength, Features: true, GuideFeatures: true}}
	obs.Values = slices.Repeat([]float32{float32(math.NaN())}, len(p.Routes)*obs.FeatureWidth())
	pl.Observe(p, obs)
	return slices.Collect(slices.Chunk(obs.Values, obs.FeatureWidth()))
}

func expectFeatures(t *testing.T, what string, got []float32, want ...float32) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float32) bool { return max(a-b, b-a) < 1e-6 }) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestGuideFeaturesAreSmallAndLeaveTheOthersAlone(t *testing.T) {
	for trial := range uint64(200) {
		rng := seed.New(trial).Rand
		p := testmap.Problem(rng, testmap.Random(rng, 8, 8, trial%2 == 0), 30, 3+rng.IntN(30), 3)
		if trial%3 > 0 {
			p.Guide = testmap.RandomGuide(rng, p.Grid)
		}
		var others []float32
		for _, row := range guideRows(p, 3) {
			for k, value := range row[RobotFeatures:][:GuideFeatures] {
				if !(value >= -2 && value <= 2) {
					t.Fatalf("trial %d: guide feature %d is %v", trial, k, value)
				}
			}
			others = append(others, slices.Delete(row, RobotFeatures, RobotFeatures+GuideFeatures)...)
		}
		if !slices.Equal(others, observe(p, 3).Values) {
			t.Fatalf("trial %d: the other features changed", trial)
		}
	}
}

func TestPricesAreThoseAlongTheCheapestPath(t *testing.T) {
	g := mapf.MustGrid(`
		...
		...`)
	p := &mapf.Problem{Grid: g, Window: 10, Period: 1, Routes: []mapf.Route{mapf.NewRoute(g, 0, 2)}}
	prices := func() []float32 { return guideRows(p, 0)[0][RobotFeatures:][:11] }
	// A wait and a move cost 1, which gives 1/3. A sidestep adds 2 steps, which gives 1/2.
	expectFeatures(t, "without a guide", prices(), 0, 1./3, 1./3, 0.5, 0, 1./3, 0, 0.5, 1./3, 0, 0)

	costs := guide.Plain(g, 1)
	costs.Moves[0][mapf.Wait] = 8  // gives 0.8
	costs.Moves[0][mapf.Right] = 2 // gives 1/2
	costs.Moves[0][mapf.Down] = 6  // and 3 more to the goal, where the best way takes 3: that gives 3/4
	costs.Meetings[0], costs.Meetings[1] = 3, 1
	var err error
	p.Guide, err = mapf.NewGuide(g, costs)
	if err != nil {
		t.Fatal(err)
	}
	expectFeatures(t, "with one", prices(),
		1, 1./3, 0.8, 0.75, 0.5, (0.75+1./3)/2, 0, (0.75+0.5)/2, (0.5+1./3)/2, (0.5+0.25)/2, 0)
}

func TestOfTwoRivalsTheOneWhoYieldsCheaplyKnowsIt(t *testing.T) {
	g := mapf.MustGrid(`
		.....
		.....`)
	costs := guide.Plain(g, 2)
	costs.Moves[0][mapf.Wait] = 8
	p := &mapf.Problem{Grid: g, Window: 10, Period: 1}
	p.Routes = []mapf.Route{mapf.NewRoute(g, 0, 3), mapf.NewRoute(g, 4, 1)}
	p.Guide, _ = mapf.NewGuide(g, costs)
	rows := guideRows(p, 0)
	if dear, cheap := rows[0][RobotFeatures+10], rows[1][RobotFeatures+10]; cheap <= 0 || dear != -cheap {
		t.Errorf("the rival's yielding costs %v more for the one, and %v for the other", cheap, dear)
	}
}

func TestARobotKnowsItsTurnInADeadEnd(t *testing.T) {
	// The dead end's mouth is in column 4, and its tip is 5 deep.
	g := mapf.MustGrid(`
		....@@@@@
		.........`)
	route := func(from, to int) mapf.Route { return mapf.NewRoute(g, g.At(1, from), g.At(1, to)) }
	rows := guideRows(&mapf.Problem{Grid: g, Window: 10, Period: 1, Routes: []mapf.Route{
		route(6, 0), // is out after 3 steps
		route(2, 5), // stands before the mouth after 1 step, and is out again after 5
		route(0, 8), // stands there after 3
	}}, 0)
	turn := func(robot int) []float32 { return rows[robot][RobotFeatures+11:] }
	expectFeatures(t, "leaving", turn(0), 0, 0, 0, 0, 0, 0, 0)
	expectFeatures(t, "first, with a shallow goal", turn(1), 0, 0, 0.5, 0, 3./19, 2./10, 2./10)
	expectFeatures(t, "second, with a deep goal", turn(2), 0, 0.5, 0, 0, 5./21, 2./10, 0)
}
