package oneshot

import (
	"flag"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/joint"
)

var floors = flag.Int("floors", 60, "the solvable floors on which the co- solvers meet their published forms")

func TestPublishedWinnerDeterminationNeverMovesAParkedRobot(t *testing.T) {
	// Stepping aside costs B 12, and waiting out one more window costs A only 9.
	in := drawn(`
		A..........B.a
		@@@@@@@@@@@.@@`)
	for _, offline := range []bool{false, true} {
		settings := CO{Window: 16, Cycles: 100, Prioritized: true, Offline: offline}
		if got := costs(t, conflictOriented(settings, true), in); !slices.Equal(got, []int{0}) {
			t.Errorf("offline %v: the published method found plans that cost %v", offline, got)
		}
		if got := costs(t, ConflictOriented(settings), in); got[0] == 0 {
			t.Errorf("offline %v: some seeds found no plan: %v", offline, got)
		}
	}
}

func TestWHCAWaitsAPeriodBehindAParkedRobotThatPlansFirst(t *testing.T) {
	in := drawn(`
		A.B.a
		@@.@@`)
	if got := costs(t, WHCA(16, 8, 100), in); !slices.Equal(got, []int{7, 21}) {
		t.Errorf("costs %v, want the optimum, 7, if A plans first, and 21 if B does", got)
	}
}

// A large gap is a cost of more than twice the optimum. With -v -floors 5000 this prints how many there are.
func TestThePublishedMethodsHaveTheLargeGapsToo(t *testing.T) {
	variants := []CO{{}, {Prioritized: true}, {Offline: true}, {Offline: true, Prioritized: true}}
	counts := make([]struct{ large, unsolved, alsoLarge int }, len(variants))
	for floor, solvable := uint64(0), 0; solvable < *floors; floor++ {
		p := joint.Crowded(seed.New(floor).Rand)
		optimum := joint.Optimum(p)
		if optimum <= 0 {
			continue
		}
		solvable++
		in := Instance{Grid: p.Grid}
		for _, route := range p.Routes {
			in.Starts, in.Goals = append(in.Starts, route.Start), append(in.Goals, route.Goals[0])
		}
		for k, settings := range variants {
			settings.Window, settings.Cycles = 16, 100
			if solve(t, ConflictOriented(settings), in, p.Seed).SumOfCosts <= 2*optimum {
				continue
			}
			counts[k].large++
			published := solve(t, conflictOriented(settings, true), in, p.Seed)
			if published.Paths == nil {
				counts[k].unsolved++
			} else if published.SumOfCosts > 2*optimum {
				counts[k].alsoLarge++
			}
		}
	}
	for k, c := range counts {
		t.Logf("%+v: %+v", variants[k], c)
		if c.large == 0 || c.unsolved+c.alsoLarge < c.large {
			t.Errorf("%+v: not all of the large gaps are the paper's: %+v", variants[k], c)
		}
	}
}
