package rhcr

import (
	"runtime"
	"testing"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// Robot 1 rests on the goal of robot 0, and cannot get out of its way. So the window grows as far as it may.
// A new search for each window would take far longer to set up than to run.
func TestAWindowGrowsInTheMemoryOfOneSearch(t *testing.T) {
	g := mapf.MustGrid(`..........`)
	p := &mapf.Problem{Grid: g, Guide: g.UnitGuide().WithTurning(), Window: 12, Period: 3}
	p.Routes = []mapf.Route{mapf.NewRoute(g, 8, 9, 0), mapf.NewRoute(g, 9, 9)}
	p.Routes[1].Idle = true
	for name, newSolver := range map[string]func(Options) (mapf.Solver, error){"pbs": PBS, "whca": WHCA} {
		solver, err := newSolver(DefaultOptions())
		if err != nil {
			t.Fatal(err)
		}
		var before, after runtime.MemStats
		for range 2 { // the first warms it
			runtime.ReadMemStats(&before)
			_, err = solver.Solve(t.Context(), p)
			runtime.ReadMemStats(&after)
		}
		if bytes := after.TotalAlloc - before.TotalAlloc; err != nil || bytes > 1<<20 {
			t.Errorf("%s allocates %d bytes in a planning step, with the error %v", name, bytes, err)
		}
	}
}
