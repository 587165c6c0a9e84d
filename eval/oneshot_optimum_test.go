package eval

import (
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/rlrhpp/rlrhpp/baseline/oneshot"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/joint"
)

var floors = flag.Int("floors", 60, "the solvable floors on which the one-shot solvers meet the joint search")

// gaps sums up how far one solver's costs lie above the optima.
type gaps struct {
	solved, optimal int
	ratios          float64 // the sum of cost / optimum
	worst           [2]int  // the cost and the optimum of the greatest ratio
}

func (g *gaps) add(cost, optimum int) {
	g.solved++
	if cost == optimum {
		g.optimal++
	}
	g.ratios += float64(cost) / float64(optimum)
	if g.solved == 1 || cost*g.worst[1] > g.worst[0]*optimum {
		g.worst = [2]int{cost, optimum}
	}
}

// With -v this prints the table of docs/one-shot.md.
func TestOneShotSolversAgainstJointSearch(t *testing.T) {
	spec := DefaultOneShot()
	spec.TimeLimit = 0
	contenders := OneShot{Solver: OneShotSolvers(), Window: []int{2, 16}}.contenders()
	table := make([]gaps, len(contenders))
	solvable, unsolvable := 0, 0
	for floor := uint64(0); solvable < *floors; floor++ {
		p := joint.Crowded(seed.New(floor).Rand)
		in := oneshot.Instance{Grid: p.Grid}
		for _, route := range p.Routes {
			in.Starts, in.Goals = append(in.Starts, route.Start), append(in.Goals, route.Goals[0])
		}
		optimum := joint.Optimum(p)
		if optimum == 0 {
			continue
		}
		if optimum == joint.None {
			unsolvable++
			spec.WorkLimit = 0
			r := conformingRun(t, spec, contender{solver: "lacam"}, in, p.Seed)
			if !strings.HasPrefix(r.Reason, "no plan exists") {
				t.Errorf("floor %d has no solution, but lacam gives %+v", floor, r)
			}
			continue
		}
		solvable++
		for row, c := range contenders {
			spec.WorkLimit = 2000
			if c.solver == "lacam" {
				spec.WorkLimit = 0
			}
			r := conformingRun(t, spec, c, in, p.Seed)
			if c.solver == "lacam" && !r.Optimal || strings.HasPrefix(r.Reason, "no plan exists") {
				t.Errorf("floor %d has the optimum %d, but %s gives %+v", floor, optimum, c.solver, r)
			}
			if !r.Solved {
				continue
			}
			if *r.SOC < optimum || r.Optimal && *r.SOC > optimum {
				t.Errorf("floor %d has the optimum %d, but %s gives %d: %+v", floor, optimum, c.solver, *r.SOC, r)
			}
			table[row].add(*r.SOC, optimum)
		}
	}
	if unsolvable == 0 {
		t.Error("no floor was unsolvable")
	}

	report := fmt.Sprintf("%d solvable floors, and %d others", solvable, unsolvable)
	for row, c := range contenders {
		g := table[row]
		report += fmt.Sprintf("\n%-9s window %2d: solved %d, optimal %d, mean ratio %.2f, worst %d for %d",
			c.solver, c.window, g.solved, g.optimal, g.ratios/float64(g.solved), g.worst[0], g.worst[1])
	}
	t.Log(report)
}
