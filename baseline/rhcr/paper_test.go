package rhcr

import (
	"reflect"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/baseline/internal/cbs"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// ring is the paper's Figure 2c, as far as the text fixes it: twelve cells in a
// loop. Robot a1 goes from B to E, and a2 from C to L.
const ring = `
	KJIHG
	L@@@F
	ABCDE`

// cells returns the cells of the ring that have some names.
func cells(names string) (path mapf.Path) {
	for _, name := range names {
		path = append(path, mapf.Cell(strings.IndexRune(strings.Join(strings.Fields(ring), ""), name)))
	}
	return path
}

func figure2c(window int) *mapf.Problem {
	g := mapf.MustGrid(strings.Map(func(r rune) rune {
		if r >= 'A' {
			return '.'
		}
		return r
	}, ring))
	a1, a2 := cells("BE"), cells("CL")
	return &mapf.Problem{Grid: g, Window: window, Period: 2, Routes: []mapf.Route{
		mapf.NewRoute(g, a1[0], a1[1]),
		mapf.NewRoute(g, a2[0], a2[1]),
	}}
}

// script is a windowed solver that has one solution for each window. Its paths
// share their memory, as those of a real solver may.
type script struct {
	solutions map[int][2]string
	paths     [2]mapf.Path
}

func (s *script) Search(p *mapf.Problem, meter *mapf.Meter) ([]mapf.Path, bool) {
	meter.Spend(2)
	solution, solved := s.solutions[p.Window]
	if !solved {
		solution = [2]string{"BCDE", "CBAL"}
	}
	for i, names := range solution {
		s.paths[i] = append(s.paths[i][:0], cells(names)...)
	}
	return s.paths[:], solved
}

// The solutions of Examples 2 and 3. Each ties with others of the same flowtime,
// so a real optimal solver need not choose it.
var examples = map[int][2]string{2: {"BBBCDE", "CCCBAL"}, 3: {"BCDE", "CDEFGHIJKL"}}

func solveScript(t *testing.T, solutions map[int][2]string, o Options) *mapf.Plan {
	t.Helper()
	solver, err := newFrame(&script{solutions: solutions}, o)
	if err != nil {
		t.Fatal(err)
	}
	plan, err := solver.Solve(t.Context(), figure2c(2))
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func expect(t *testing.T, plan *mapf.Plan, solution [2]string) {
	t.Helper()
	want := (&mapf.Plan{Paths: []mapf.Path{cells(solution[0]), cells(solution[1])}})
	if !reflect.DeepEqual(plan, want) {
		t.Errorf("got %+v, want %+v", plan, want)
	}
}

func TestExamples2And3HaveThePapersFlowtimesAndPotentials(t *testing.T) {
	for window, want := range map[int]struct{ flowtime, potential int }{2: {5 + 5, 0}, 3: {3 + 9, 1}} {
		p, meter := figure2c(window), mapf.StartMeter(t.Context(), mapf.Limit{})
		paths := []mapf.Path{cells(examples[window][0]), cells(examples[window][1])}
		if nearer, _ := potential(p, paths); nearer != want.potential {
			t.Errorf("P(%d) is %d", window, nearer)
		}
		optimal, solved := new(cbs.Searcher).Search(p, &meter)
		for _, paths := range [][]mapf.Path{paths, optimal} {
			flowtime := p.Routes[0].Cost(paths[0]) + p.Routes[1].Cost(paths[1])
			if !solved || flowtime != want.flowtime || !mapf.NewChecker(p.Grid).Legal(paths, window) {
				t.Errorf("window %d: %v has flowtime %d", window, paths, flowtime)
			}
		}
	}
}

func TestExample2AFixedWindowLeavesBothRobotsWhereTheyAre(t *testing.T) {
	o := DefaultOptions()
	o.Potential = 0
	expect(t, solveScript(t, examples, o), examples[2])
}

func TestExample3ThePotentialLengthensTheWindowByOne(t *testing.T) {
	expect(t, solveScript(t, examples, DefaultOptions()), examples[3])
}

func TestTheLastSolutionStandsIfALongerWindowHasNone(t *testing.T) {
	expect(t, solveScript(t, map[int][2]string{2: examples[2]}, DefaultOptions()), examples[2])
}

func TestTheWindowGrowsOnlyWithinTheLimit(t *testing.T) {
	o := DefaultOptions()
	o.Limit.Work = 2
	expect(t, solveScript(t, examples, o), examples[2])
}

func TestEverySearchGetsBothRobotsOfFigure2cToTheirGoals(t *testing.T) {
	for name, newSolver := range searches {
		solver, _ := newSolver(DefaultOptions())
		p := figure2c(2)
		for ; len(p.Routes) > 0 && p.Time < 20; p.Time += p.Period {
			plan, err := solver.Solve(t.Context(), p)
			if err != nil {
				t.Fatal(err)
			}
			var left []mapf.Route // a robot leaves the map at its goal
			for i, route := range p.Routes {
				if path := plan.Paths[i][:min(p.Period+1, len(plan.Paths[i]))]; route.Done(path) == 0 {
					left = append(left, mapf.NewRoute(p.Grid, path[p.Period], route.Goals...))
				}
			}
			p.Routes = left
		}
		if len(p.Routes) > 0 {
			t.Errorf("%s is deadlocked", name)
		}
	}
}
