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

// The floors have at most 4 × 4 cells, and 2 to 4 robots take at least a third of the free ones. With -v -floors
// 5000 this prints the figures below, and lacam proves that 1,129 more floors have no plan.
//
//	solver      solved   optimal   mean cost / optimum   worst cost, optimum   the mean with --window 2
//	lacam       5,000    5,000     1.00
//	cbs         4,667    4,667     1.00
//	ecbs        4,761    4,521     1.01                  12, 10
//	pbs         4,330    3,952     1.02                  24, 12
//	hca         3,148    2,824     1.04                  21, 5
//	hca-pr      3,745    3,154     1.06                  21, 5
//	lra         2,704    2,030     1.21                  94, 6
//	whca        4,287    3,058     1.72                  154, 6                1.17
//	co-whca     4,512    2,970     2.69                  1,088, 8              1.54
//	co-whca-p   4,483    3,620     1.77                  1,154, 12             1.39
//	co-hca      4,556    2,974     2.54                  1,088, 8              1.46
//	co-hca-p    4,498    3,626     1.74                  1,285, 14             1.38
//
// The large gaps belong to the methods. In the co- solvers, a resting robot that wins a conflict reserves its cell
// for W/2 more steps, however small the floor. In whca a robot waits behind a resting one until the order turns.
// hca and pbs give one robot of a pair its best path whatever that costs the other, and lra does not cooperate.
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
