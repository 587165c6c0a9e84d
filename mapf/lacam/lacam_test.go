package lacam

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/testing/joint"
	"github.com/rlrhpp/rlrhpp/mapf"
)

func begin(t *testing.T, p Problem) *Search {
	t.Helper()
	s, err := New(p)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func work(t *testing.T, steps int) *mapf.Meter {
	meter := mapf.StartMeter(t.Context(), mapf.Limit{Work: steps})
	return &meter
}

// check fails unless a result's plan solves the problem at the cost that it claims.
func check(t *testing.T, p Problem, r Result) {
	t.Helper()
	if r.Paths == nil {
		t.Fatalf("no plan for %+v: %+v", p.Robots, r)
	}
	if !mapf.NewChecker(p.Grid).Legal(r.Paths, len(r.Paths[0])-1) {
		t.Fatalf("the plan %v is illegal", r.Paths)
	}
	cost := 0
	for i, robot := range p.Robots {
		path := r.Paths[i]
		strays := slices.ContainsFunc(path, func(c mapf.Cell) bool { return !slices.Contains(p.Cells, c) })
		if path[0] != robot.Start || p.Cells != nil && strays {
			t.Fatalf("robot %+v has the path %v, and may use %v", robot, path, p.Cells)
		}
		if robot.Goal == mapf.NoCell {
			continue
		}
		if !slices.Contains(path, robot.Goal) || !robot.Visit && path[len(path)-1] != robot.Goal {
			t.Fatalf("robot %+v has the path %v", robot, path)
		}
		if robot.Visit {
			cost += slices.Index(path, robot.Goal)
		} else {
			route := mapf.NewRoute(p.Grid, robot.Start, robot.Goal)
			route.Stay = true
			cost += route.Cost(path)
		}
	}
	if cost != r.Cost {
		t.Fatalf("the plan %v costs %d, not %d", r.Paths, cost, r.Cost)
	}
}

// Each robot parks, visits or has no goal, at random.
func TestSearchAgreesWithJointSearch(t *testing.T) {
	const floors = 150
	solvable := 0
	for floor := range floors {
		rng := seed.New(uint64(floor)).Rand
		reference := joint.Crowded(rng)
		p := Problem{Grid: reference.Grid, Seed: rng.Uint64()}
		for i := range reference.Routes {
			route := &reference.Routes[i]
			robot := Robot{Start: route.Start, Goal: route.Goals[0]}
			switch rng.IntN(4) {
			case 0:
				robot.Visit, route.Stay = true, false
			case 1:
				robot.Goal = mapf.NoCell
			}
			if robot.Goal == mapf.NoCell || robot.Visit && robot.Goal == robot.Start {
				*route = mapf.Route{Start: route.Start}
			}
			p.Robots = append(p.Robots, robot)
		}
		want := joint.OptimumOnFloor(reference)

		s := begin(t, p)
		first := s.Find(work(t, 0))
		if want == joint.None {
			if first.Paths != nil || !first.Proved {
				t.Fatalf("floor %d has no solution, but the result is %+v", floor, first)
			}
			continue
		}
		solvable++
		check(t, p, first)
		best := s.Improve(work(t, 0), math.MaxInt)
		check(t, p, best)
		if best.Cost != want || !best.Proved || first.Proved && first.Cost != want {
			t.Fatalf("floor %d: the least cost is %d, but the results are %+v and %+v", floor, want, first, best)
		}
		if r := begin(t, p).Improve(work(t, 0), want); r.Paths != nil || !r.Proved {
			t.Fatalf("floor %d: below the least cost there is %+v", floor, r)
		}
		if r := begin(t, p).Improve(work(t, 0), want+1); r.Paths == nil || r.Cost != want {
			t.Fatalf("floor %d: just above the least cost, %d, there is %+v", floor, want, r)
		}
	}
	if solvable < floors/2 || solvable > floors-10 {
		t.Errorf("%d of %d floors are solvable, which hardly tests one of the answers", solvable, floors)
	}
}

// knot has a robot that must visit the end of a dead end, in which three others rest.
// It may use the dead end and the five nearest cells of the hall.
func knot() Problem {
	g := mapf.MustGrid(`
		.........
		.........
		@@@@.@@@@
		@@@@.@@@@
		@@@@.@@@@`)
	p := Problem{Grid: g, Robots: []Robot{{Start: g.At(1, 4), Goal: g.At(4, 4), Visit: true}}}
	for row := 2; row <= 4; row++ {
		p.Robots = append(p.Robots, Robot{Start: g.At(row, 4), Goal: mapf.NoCell})
		p.Cells = append(p.Cells, g.At(row, 4))
	}
	for col := 2; col <= 6; col++ {
		p.Cells = append(p.Cells, g.At(1, col))
	}
	return p
}

// PIBT itself pulls the resting robots out, so the search needs few steps. Exhaustion would take thousands.
func TestAKnotIsUntiedWithinItsCells(t *testing.T) {
	p := knot()
	p.Cells = append(p.Cells, p.Grid.At(0, 4))
	for p.Seed = range 20 {
		check(t, p, begin(t, p).Find(work(t, 1000)))
	}
}

func TestTooFewCellsLeaveNoSolution(t *testing.T) {
	p := knot()
	p.Cells = p.Cells[:7]
	if r := begin(t, p).Find(work(t, 0)); r.Paths != nil || !r.Proved {
		t.Errorf("got %+v", r)
	}
}

func TestCellsKeepTheirOneWayEdges(t *testing.T) {
	const right = 1 << mapf.Right
	g, err := mapf.NewGrid([]string{"...", "..."}, []mapf.Exits{15, right, 15, 15, 15, 15})
	if err != nil {
		t.Fatal(err)
	}
	p := Problem{Grid: g, Robots: []Robot{{Start: 1, Goal: 4}}, Cells: []mapf.Cell{1, 2, 4, 5}}
	if r := begin(t, p).Find(work(t, 0)); !reflect.DeepEqual(r.Paths, []mapf.Path{{1, 2, 5, 4}}) {
		t.Errorf("got %+v", r)
	}
}

func TestASearchInPiecesIsTheSameSearch(t *testing.T) {
	p := knot()
	p.Cells = nil
	whole := begin(t, p).Improve(work(t, 3000), math.MaxInt)
	s := begin(t, p)
	var r Result
	for range 300 {
		meter := work(t, 10)
		r = s.Improve(meter, math.MaxInt)
		if meter.Work() > 10 {
			t.Fatalf("%d steps exceed the limit", meter.Work())
		}
	}
	check(t, p, r)
	if !reflect.DeepEqual(r, whole) {
		t.Errorf("got %+v in pieces, and %+v at once", r, whole)
	}
}

func TestPreferLeadsTheFirstPlan(t *testing.T) {
	g := mapf.MustGrid(".... .... ....")
	detour := mapf.Path{5, 9, 10, 11, 7}
	p := Problem{Grid: g, Robots: []Robot{{Start: 5, Goal: 7}}, Cells: []mapf.Cell{5, 6, 7, 9, 10, 11}}
	p.Prefer = func(_ int, at mapf.Cell) mapf.Cell { return mapf.At(detour, slices.Index(detour, at)+1) }
	s := begin(t, p)
	if r := s.Find(work(t, 0)); !slices.Equal(r.Paths[0], detour) || r.Proved {
		t.Errorf("the first result is %+v", r)
	}
	if r := s.Improve(work(t, 0), math.MaxInt); r.Cost != 2 || !r.Proved {
		t.Errorf("the last result is %+v", r)
	}
}

func TestMemoryBoundStopsAHopelessSearch(t *testing.T) {
	g := mapf.MustGrid("..@...... @@@...... @@@......")
	p := Problem{Grid: g, Memory: 100 << 10, Robots: []Robot{{Start: 0, Goal: 1}, {Start: 1, Goal: 0}}}
	for c := mapf.Cell(3); c < 9; c++ {
		p.Robots = append(p.Robots, Robot{Start: c, Goal: c + 9})
	}
	if r := begin(t, p).Find(work(t, 0)); !r.OutOfMemory || r.Proved || r.Paths != nil {
		t.Errorf("got %+v", r)
	}
}

func TestBadProblemsAreRefused(t *testing.T) {
	g := mapf.MustGrid("...@")
	for cause, p := range map[string]Problem{
		"start of robot 0":      {Robots: []Robot{{Start: 3}}},
		"goal of robot 0":       {Robots: []Robot{{Start: 0, Goal: 2}}, Cells: []mapf.Cell{0, 1}},
		"the same start":        {Robots: []Robot{{Start: 1}, {Start: 1}}},
		"allowed cells include": {Cells: []mapf.Cell{7}},
	} {
		p.Grid = g
		if _, err := New(p); !bad.IsInput(err) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want an error about %q", err, cause)
		}
	}
}
