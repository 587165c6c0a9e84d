package cbs

import (
	"math/rand/v2"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/joint"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// checked searches within a work limit, checks the paths, and returns their sum of costs and the work done.
func checked(t *testing.T, s *Searcher, p *mapf.Problem, work int) (cost, spent int, solved bool) {
	t.Helper()
	meter := mapf.StartMeter(t.Context(), mapf.Limit{Work: work})
	paths, solved := s.Search(p, &meter)
	checker, longest := mapf.NewChecker(p.Grid), 0
	for i, path := range paths {
		route := &p.Routes[i]
		end := len(path) - 1
		if path[0] != route.Start || !checker.Legal(paths[i:i+1], end) || end != min(p.Window, route.Cost(path)) {
			t.Fatalf("robot %d has the path %v for the goals %v", i, path, route.Goals)
		}
		cost, longest = cost+route.Cost(path), max(longest, end)
	}
	for time := 1; solved && time <= longest; time++ {
		var from, to []mapf.Cell
		for i, path := range paths {
			if time < len(path) || p.Routes[i].Stay {
				from, to = append(from, mapf.At(path, time-1)), append(to, mapf.At(path, time))
			}
		}
		if err := checker.Step(from, to, time); err != nil {
			t.Fatal(err)
		}
	}
	if meter.Work() > work {
		t.Fatalf("%d searches exceed the limit of %d", meter.Work(), work)
	}
	return cost, meter.Work(), solved
}

// oneShot returns the problem of taking each robot from one cell of a pair to the other.
func oneShot(g *mapf.Grid, pairs ...[2]mapf.Cell) *mapf.Problem {
	p := &mapf.Problem{Grid: g, Window: mapf.Unbounded}
	for _, pair := range pairs {
		route := mapf.NewRoute(g, pair[0], pair[1])
		route.Stay = true
		p.Routes = append(p.Routes, route)
	}
	return p
}

func randomOneShot(rng *rand.Rand, g *mapf.Grid, robots int) *mapf.Problem {
	starts, goals := g.Cells(), g.Cells()
	seed.Shuffle(rng, starts)
	seed.Shuffle(rng, goals)
	var pairs [][2]mapf.Cell
	for i := range min(robots, len(starts)) {
		pairs = append(pairs, [2]mapf.Cell{starts[i], goals[i]})
	}
	return oneShot(g, pairs...)
}

func TestCostsAgreeWithJointSearch(t *testing.T) {
	const rounds = 60
	for name, draw := range map[string]func(*rand.Rand, *mapf.Grid) *mapf.Problem{
		"one-shot": func(rng *rand.Rand, g *mapf.Grid) *mapf.Problem { return randomOneShot(rng, g, 3) },
		"one-shot in a window": func(rng *rand.Rand, g *mapf.Grid) *mapf.Problem {
			p := randomOneShot(rng, g, 3)
			p.Window = 1 + rng.IntN(6)
			return p
		},
		"lifelong": func(rng *rand.Rand, g *mapf.Grid) *mapf.Problem {
			return testmap.Problem(rng, g, 3, 3+rng.IntN(5), 3)
		},
		"lifelong without a window": func(rng *rand.Rand, g *mapf.Grid) *mapf.Problem {
			return testmap.Problem(rng, g, 2+rng.IntN(2), mapf.Unbounded, 2)
		},
	} {
		t.Run(name, func(t *testing.T) {
			searchers, missed := []*Searcher{{Suboptimality: 1}, {Suboptimality: 1.3}}, 0
			for round := range rounds {
				rng := seed.New(uint64(round)).Rand
				p := draw(rng, testmap.Random(rng, 2+rng.IntN(3), 3+rng.IntN(3), round%4 == 0))
				want := joint.Optimum(p)
				for _, s := range searchers {
					switch cost, _, solved := checked(t, s, p, 3000); {
					case solved && (cost < want || cost > (margin{factor: s.Suboptimality}).above(want)):
						t.Fatalf("round %d, factor %v: cost %d, the least is %d", round, s.Suboptimality, cost, want)
					case !solved && want >= 0 && !s.stopped():
						t.Fatalf("round %d, factor %v: gave up, but the least cost is %d", round, s.Suboptimality, want)
					case !solved && want >= 0:
						missed++
					}
				}
			}
			if missed > 2*rounds/10 {
				t.Errorf("%d of %d searches ran out of work", missed, 2*rounds)
			}
		})
	}
}
