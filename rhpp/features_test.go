package rhpp

import (
	"math"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

func observe(p *mapf.Problem, pathLength int) *Observation {
	pl, _ := NewPlanner(DefaultOptions(), 1)
	obs := &Observation{View: View{PathLength: pathLength, Features: true}}
	obs.Values = slices.Repeat([]float32{float32(math.NaN())}, len(p.Routes)*obs.FeatureWidth())
	pl.Observe(p, obs)
	return obs
}

func TestPathsAreCutOffOrPadded(t *testing.T) {
	g := mapf.MustGrid("......")
	routes := []mapf.Route{mapf.NewRoute(g, 0, 5), mapf.NewRoute(g, 4, 3, 4)}
	obs := observe(&mapf.Problem{Grid: g, Window: 5, Period: 1, Routes: routes}, 4)
	want := []mapf.Cell{0, 1, 2, 3, 4, 3, 4, 4}
	if !slices.Equal(obs.Paths, want) || !slices.Equal(obs.Lengths, []int32{5, 2}) {
		t.Errorf("paths %v, lengths %v", obs.Paths, obs.Lengths)
	}
}

func TestEveryFeatureIsWrittenAndSmall(t *testing.T) {
	for trial := range uint64(100) {
		rng := seed.New(trial).Rand
		p := testmap.Problem(rng, testmap.Random(rng, 8, 8, trial%2 == 0), 30, 3+rng.IntN(30), 3)
		obs := observe(p, 1+rng.IntN(30))
		for k, value := range obs.Values {
			if !(value >= -2.5 && value <= 2.5) {
				t.Fatalf("trial %d: feature %d is %v", trial, k%obs.FeatureWidth(), value)
			}
		}
	}
}

func TestFeaturesDoNotDependOnWhereTheMapLies(t *testing.T) {
	problem := func(drawing string, row, col int) *mapf.Problem {
		g := mapf.MustGrid(drawing)
		at := func(r, c int) mapf.Cell { return g.At(row+r, col+c) }
		return &mapf.Problem{Grid: g, Window: 10, Period: 2, Routes: []mapf.Route{
			mapf.NewRoute(g, at(0, 0), at(1, 4)),
			mapf.NewRoute(g, at(1, 3), at(1, 0)),
		}}
	}
	small, padded := problem("..@@@ .....", 0, 0), problem("@@@@@@@ @@..@@@ @@.....", 1, 2)
	if a, b := observe(small, 6), observe(padded, 6); !slices.Equal(a.Values, b.Values) {
		t.Errorf("%v\n%v", a.Values, b.Values)
	}
}

func TestARobotThatFollowsIsNotOncoming(t *testing.T) {
	g := mapf.MustGrid("......")
	for _, test := range []struct {
		name  string
		other mapf.Route
		want  float32
	}{
		{"head on in the second step", mapf.NewRoute(g, 4, 0), urgency(2)},
		{"following", mapf.NewRoute(g, 0, 4), 0},
	} {
		p := &mapf.Problem{Grid: g, Window: 10, Period: 1, Routes: []mapf.Route{mapf.NewRoute(g, 1, 5), test.other}}
		pl, _ := NewPlanner(DefaultOptions(), 1)
		pl.Observe(p, &Observation{View: View{Features: true}})
		if got := pl.observer.surveys[0].oncoming; got != [2]float32{test.want, 0} {
			t.Errorf("%s: the weights are %v, want %v soon and none later", test.name, got, test.want)
		}
	}
}
