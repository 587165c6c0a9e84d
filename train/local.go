package train

import (
	"math"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// findCircles notes, for each robot, those whose shortest paths come within
// radius cells of its own at some time of the next steps: itself among them.
func (s *step) findCircles(p *mapf.Problem, radius, steps int) {
	type place struct{ row, col int32 }
	n := len(p.Routes)
	s.circles = append(s.circles[:0], make([][]int32, n)...)
	paths := make([][]place, n)
	var path mapf.Path
	for i := range p.Routes {
		path = p.Routes[i].Extend(path[:0], steps)
		for _, c := range path {
			row, col := p.Grid.Place(c)
			paths[i] = append(paths[i], place{int32(row), int32(col)})
		}
		s.circles[i] = append(s.circles[i], int32(i))
		for j, other := range paths[:i] {
			for t := 0; t < min(len(other), len(paths[i])); {
				a, b := paths[i][t], other[t]
				gap := int(max(a.row-b.row, b.row-a.row)+max(a.col-b.col, b.col-a.col)) - radius
				if gap <= 0 {
					s.circles[i], s.circles[j] = append(s.circles[i], int32(j)), append(s.circles[j], int32(i))
					break
				}
				t += (gap + 1) / 2 // they close in by two cells a step at most
			}
		}
	}
}

// compareLocally gives each choice an advantage of its own: how much cheaper the
// chosen robot's circle was than in the other orders that chose it no sooner.
// Leaving out the robots that it cannot meet leaves out most of the noise.
func (s *step) compareLocally() {
	n, orders := s.obs.Robots, len(s.orders)
	ranks, costs := make([]int, n*orders), make([]float64, n*orders) // by robot, then order
	for k, order := range s.orders {
		for rank, i := range order {
			at := int(i)*orders + k
			ranks[at] = rank
			for _, j := range s.circles[i] {
				costs[at] += float64(s.robotCosts[k*n+int(j)])
			}
		}
	}
	squares := 0.0
	for i := range n {
		ranks, costs := ranks[i*orders:][:orders], costs[i*orders:][:orders]
		for k, rank := range ranks {
			gain, later := 0.0, 0.0
			for other := range orders {
				if ranks[other] >= rank {
					gain, later = gain+costs[other]-costs[k], later+1
				}
			}
			s.advantages[k*n+rank] = gain / later
			squares += gain * gain / (later * later)
		}
	}
	scale := 1 / (math.Sqrt(squares/float64(n*orders)) + 1e-8)
	for i := range s.advantages {
		s.advantages[i] *= scale
	}
}
