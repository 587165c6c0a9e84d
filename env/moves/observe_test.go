package moves

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

func observe(e *Env) []uint8 {
	patches := slices.Repeat([]uint8{77}, e.config.Agents*e.config.Size()) // all must be overwritten
	e.Observe(patches)
	return patches
}

func TestWhatARobotSees(t *testing.T) {
	const picture = `
		0.1..
		@.@@@
		b.@..
		@...a`
	// For each plane that is not all zero, the middle three rows of robot 0's patch.
	for name, want := range map[string]map[int]string{
		"obstacles": {0: "[1 1 1 1 1] [1 1 0 0 0] [1 1 1 0 1]"},
		"robots":    {0: "[0 0 0 0 0] [0 0 1 0 1] [0 0 0 0 0]"},
		"way":       {0: "[0 0 0 0 0] [0 0 0 255 0] [0 0 0 191 0]"},
		"nearness":  {0: "[0 0 0 0 0] [0 0 136 0 170] [0 0 0 0 0]"},
		"detours": {
			0: "[0 0 0 0 0] [0 0 128 0 128] [0 0 0 0 0]",
			3: "[0 0 0 0 0] [0 0 0 0 255] [0 0 0 0 0]",
			4: "[0 0 0 0 0] [0 0 255 0 85] [0 0 0 0 0]",
		},
		"forecast": {0: "[0 0 0 0 0] [0 0 0 2 0] [0 0 0 0 0]", 1: "[0 0 0 0 0] [0 0 0 0 0] [0 0 0 2 0]"},
		"traffic": {
			3: "[0 0 0 0 0] [0 0 0 0 186] [0 0 0 0 0]",
			4: "[0 0 0 0 0] [0 0 186 0 0] [0 0 0 0 0]",
		},
		"facings": {},
	} {
		e := begin(t, drawn(picture), func(c *Config) { c.View = View{Radius: 2, Channels: []string{name}} })
		got := map[int]string{}
		for k, plane := range slices.Collect(slices.Chunk(observe(e)[:e.config.Size()], 25)) {
			if slices.Max(plane[5:20]) > 0 {
				got[k] = fmt.Sprintf("%d %d %d", plane[5:10], plane[10:15], plane[15:20])
			}
		}
		if !maps.Equal(got, want) {
			t.Errorf("%s shows %v, want %v", name, got, want)
		}
	}
}

func TestTrafficShowsWhichWayHasARobotComing(t *testing.T) {
	e := begin(t, drawn("b0..1a .@@@@. ......"), func(c *Config) { c.View = View{1, []string{"traffic"}} })
	oncoming := func(move Move) uint8 { return observe(e)[9*(moveCount+int(move))+4] }
	if oncoming(Right) == 0 || oncoming(Up) != 0 {
		t.Errorf("to the right it shows %d, and into the wall %d", oncoming(Right), oncoming(Up))
	}
}

// plainly returns what a robot sees of a place in the planes obstacles, robots, goal and goals.
func plainly(p *mapf.Problem, robot, radius, down, right int) (seen [4]bool) {
	g := p.Grid
	row, col := g.Place(p.Routes[robot].Start)
	isHere := func(c mapf.Cell) bool { // or for a cell out of sight, whether this is the nearest place
		r, k := g.Place(c)
		return min(max(r-row, -radius), radius) == down && min(max(k-col, -radius), radius) == right
	}
	onMap := row+down >= 0 && row+down < g.Rows() && col+right >= 0 && col+right < g.Cols()
	seen[0] = !onMap || !g.Free(g.At(row+down, col+right))
	for i, other := range p.Routes {
		r, k := g.Place(other.Start)
		if max(r-row, row-r, k-col, col-k) > radius {
			continue
		}
		seen[1] = seen[1] || isHere(other.Start)
		seen[2] = seen[2] || i == robot && isHere(other.Goals[0])
		seen[3] = seen[3] || i != robot && isHere(other.Goals[0])
	}
	return seen
}

func TestPatchesAgreeWithAPlainLook(t *testing.T) {
	rng := seed.New(2).Rand
	for trial := range 40 {
		w := crowded(rng)
		view := View{Radius: 1 + trial%10, Channels: []string{"obstacles", "robots", "goal", "goals"}}
		e := begin(t, w, func(c *Config) { c.View = view })
		observe(e) // which must leave nothing behind
		must.Get(e.Step(t.Context(), randomWishes(rng, len(w.Starts))))
		side := view.Side()
		for n, got := range observe(e) {
			robot, plane, down, right := n/view.Size(), n/side/side%4, n/side%side-view.Radius, n%side-view.Radius
			want := plainly(e.Simulator().Problem(), robot, view.Radius, down, right)[plane]
			if got > 1 || (got == 1) != want {
				t.Fatalf("trial %d: robot %d sees %d at %d, %d in plane %d", trial, robot, got, down, right, plane)
			}
		}
	}
}

func TestEveryPlaneKeepsWithinItsUnitAndShowsSomething(t *testing.T) {
	rng := seed.New(3).Rand
	view := View{Radius: 2, Channels: slices.Sorted(maps.Keys(channels))}
	units := view.Units()
	brightest := make([]uint8, len(units))
	for trial := range 40 {
		w := crowded(rng)
		e := begin(t, w, func(c *Config) { c.View, c.Turning = view, trial%2 == 0 })
		if trial%3 == 0 {
			must.Pass(t, e.Simulator().SetGuide(testmap.RandomGuide(rng, w.Grid)))
		}
		for range 5 {
			must.Get(e.Step(t.Context(), randomWishes(rng, len(w.Starts))))
			for n, value := range observe(e) {
				plane := n / 25 % len(units)
				brightest[plane] = max(brightest[plane], value)
			}
		}
	}
	for plane, unit := range units {
		if brightest[plane] == 0 || brightest[plane] > unit {
			t.Errorf("plane %d reaches %d, and its unit is %d", plane, brightest[plane], unit)
		}
	}
}

// BenchmarkStep is a step with random wishes and its patches, by the robot.
func BenchmarkStep(b *testing.B) {
	const robots = 192
	for name, view := range map[string]View{
		"pogema":  {Radius: 5, Channels: []string{"obstacles", "robots", "goal"}},
		"default": DefaultView(false),
	} {
		b.Run(name, func(b *testing.B) {
			config := DefaultConfig()
			config.View, config.Agents, config.Steps = view, robots, 1_000_000
			e := must.Get(New(must.Get(layout.Named("amazon")), config))
			must.Pass(b, e.Reset(1_000_000))
			patches, wishes := observe(e), randomWishes(seed.New(0).Rand, 100*robots)
			for n := 0; b.Loop(); n++ {
				must.Get(e.Step(b.Context(), wishes[n%(99*robots):][:robots]))
				e.Observe(patches)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*robots), "ns/robot")
		})
	}
}
