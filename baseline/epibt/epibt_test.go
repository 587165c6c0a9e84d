package epibt

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

func openFloor(side int) *mapf.Grid {
	return mapf.MustGrid(strings.Repeat(strings.Repeat(".", side)+" ", side))
}

// randomProblem puts some robots on random cells, each with a random goal.
func randomProblem(rng *rand.Rand, costs *mapf.Guide, robots int) *mapf.Problem {
	g := costs.Grid()
	p, cells := &mapf.Problem{Grid: g, Guide: costs, Window: 1, Period: 1}, g.Cells()
	seed.Shuffle(rng, cells)
	for _, start := range cells[:robots] {
		p.Routes = append(p.Routes, mapf.NewRoute(g, start, cells[rng.IntN(len(cells))]))
	}
	return p
}

// drive executes a step of a plan, and gives new goals to the robots that reach theirs. It returns how many do.
func drive(rng *rand.Rand, p *mapf.Problem, plan *mapf.Plan) (reached int) {
	cells := p.Grid.Cells()
	for i := range p.Routes {
		route, at := &p.Routes[i], plan.Paths[i][1]
		goal := route.Goals[0]
		if at == goal {
			goal = cells[rng.IntN(len(cells))]
			reached++
		}
		route.Set(p.Grid, at, []mapf.Cell{goal})
		route.Facing = plan.Facings[i][1]
	}
	p.Time++
	p.Seed++
	return reached
}

// The slow twin of the lister tries every sequence of actions.
func TestTheOperationsAreAllThatARobotCanDo(t *testing.T) {
	g := openFloor(2*maxLength + 1)
	centre := g.At(maxLength, maxLength)
	for length := 1; length <= maxLength; length++ {
		want := map[[maxLength]mapf.Cell]bool{}
		var try func(cells [maxLength]mapf.Cell, at mapf.Cell, facing mapf.Direction, steps int)
		try = func(cells [maxLength]mapf.Cell, at mapf.Cell, facing mapf.Direction, steps int) {
			if steps == length {
				want[cells] = true
				return
			}
			cells[steps] = at
			for _, turned := range []mapf.Direction{facing, facing.Clockwise(), facing.Counterclockwise()} {
				try(cells, at, turned, steps+1)
			}
			cells[steps] = g.Step(at, facing)
			try(cells, cells[steps], facing, steps+1)
		}
		try([maxLength]mapf.Cell{}, centre, mapf.Right, 0)

		r := &robot{at: centre, facing: mapf.Right}
		newLister(g.UnitGuide().WithTurning(), length).list(r, 0)
		got := map[[maxLength]mapf.Cell]bool{}
		for _, op := range r.operations {
			got[op.cells] = true
		}
		if len(r.operations) != len(want) || !reflect.DeepEqual(got, want) {
			t.Errorf("length %d: %d operations, want %d", length, len(r.operations), len(want))
		}
	}
}

// Now and then all robots are kept from their step, and one is turned, so that they are not where they planned to be.
func TestWholeOperationsAreFreeOfConflicts(t *testing.T) {
	for trial := range 40 {
		rng := seed.New(uint64(trial)).Rand
		costs := testmap.RandomGuide(rng, testmap.Random(rng, 12, 14, trial%4 == 0))
		if trial%3 > 0 {
			costs = costs.WithTurning()
		}
		p := randomProblem(rng, costs, len(costs.Grid().Cells())/(1+trial%5))
		s := New(Options{Threads: 1}).(*solver)
		for range 12 {
			plan := must.Get(s.Solve(t.Context(), p))
			paths := make([]mapf.Path, len(p.Routes))
			for i, route := range p.Routes {
				paths[i] = append(mapf.Path{route.Start}, s.robots[i+1].op.cells[:s.length]...)
				err := p.Grid.CheckTurn(i, route.Start, paths[i][1], route.Facing, plan.Facings[i][1], 1)
				if costs.Turns() && err != nil {
					t.Fatalf("trial %d: %v", trial, err)
				}
			}
			if !mapf.NewChecker(p.Grid).Legal(paths, s.length) {
				t.Fatalf("trial %d, time %d: a conflict in %v", trial, p.Time, paths)
			}
			if rng.IntN(4) > 0 {
				drive(rng, p, plan)
			}
			p.Routes[0].Facing = mapf.Direction(rng.IntN(4))
		}
	}
}

// play returns the goals that a crowd reaches in some steps, and its last cells.
func play(t *testing.T, o Options, side, robots, steps int) (reached int, cells []mapf.Cell) {
	t.Helper()
	rng := seed.New(2_000_000).Rand
	p, s := randomProblem(rng, openFloor(side).UnitGuide().WithTurning(), robots), New(o)
	for range steps {
		reached += drive(rng, p, must.Get(s.Solve(t.Context(), p)))
	}
	for _, route := range p.Routes {
		cells = append(cells, route.Start)
	}
	return reached, cells
}

func TestSearchRaisesTheThroughput(t *testing.T) {
	little, _ := play(t, Options{Limit: mapf.Limit{Work: 1}, Threads: 1}, 14, 100, 100)
	much, _ := play(t, Options{Limit: mapf.Limit{Work: 5000}, Threads: 1}, 14, 100, 100)
	if much < little*11/10 {
		t.Errorf("%d goals with search, and %d with hardly any", much, little)
	}
}

func TestRegionsGiveTheSamePlansOnAnyThreads(t *testing.T) {
	const robots = 4 * regionRobots
	limit := mapf.Limit{Work: 6 * robots}
	_, one := play(t, Options{Limit: limit, Threads: 1}, 45, robots, 5)
	_, three := play(t, Options{Limit: limit, Threads: 3}, 45, robots, 5)
	if !slices.Equal(one, three) {
		t.Error("three threads take the robots elsewhere than one")
	}
}

func TestARobotInAHurryKeepsItsGoalButTakesNoNewOne(t *testing.T) {
	g := openFloor(4)
	route, r := mapf.NewRoute(g, 0, 15), new(robot)
	for step, c := range []struct {
		hurried bool
		goals   int8
	}{{true, 0}, {false, 1}, {true, 1}} {
		r.aim(&route, g.UnitGuide(), 2, func() bool { return c.hurried })
		if r.goals != c.goals {
			t.Errorf("step %d: %d goals, want %d", step, r.goals, c.goals)
		}
	}
}
