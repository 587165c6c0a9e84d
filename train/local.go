package train

import (
	"math"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// A place is a cell by its row and column.
type place struct{ row, col int32 }

func (a place) distance(b place) int {
	return int(max(a.row-b.row, b.row-a.row) + max(a.col-b.col, b.col-a.col))
}

// findCircles notes each robot's circle: the robots whose shortest paths come
// within radius cells of its own at some time of the next steps, itself among them.
func (s *step) findCircles(p *mapf.Problem, radius, steps int) {
	robots := len(p.Routes)
	s.circles = append(s.circles[:0], make([][]int32, robots)...)
	paths := make([][]place, robots)
	var cells mapf.Path
	for robot := range robots {
		cells = p.Routes[robot].Extend(cells[:0], steps)
		for _, cell := range cells {
			row, col := p.Grid.Place(cell)
			paths[robot] = append(paths[robot], place{int32(row), int32(col)})
		}
		s.circles[robot] = append(s.circles[robot], int32(robot))
		for other := range robot {
			if comeWithin(radius, paths[robot], paths[other]) {
				s.circles[robot] = append(s.circles[robot], int32(other))
				s.circles[other] = append(s.circles[other], int32(robot))
			}
		}
	}
}

// comeWithin reports whether two paths are at most radius cells apart at some time that both cover.
func comeWithin(radius int, a, b []place) bool {
	for t := 0; t < min(len(a), len(b)); {
		gap := a[t].distance(b[t]) - radius
		if gap <= 0 {
			return true
		}
		t += (gap + 1) / 2 // they close in by two cells a step at most
	}
	return false
}

// compareLocally is the advantage "local". Each choice has one of its own: how much
// cheaper the chosen robot's circle was than in the orders that chose it no sooner.
// Leaving out the robots that it cannot meet leaves out most of the noise.
func (s *step) compareLocally() {
	robots, orders := s.obs.Robots, len(s.orders)
	allRanks, allCosts := s.ranksAndCircleCosts()
	squares := 0.0
	for robot := range robots {
		ranks, costs := allRanks[robot*orders:][:orders], allCosts[robot*orders:][:orders]
		for k, rank := range ranks {
			var gain, compared float64
			for other := range orders {
				if ranks[other] >= rank {
					gain = gain + costs[other] - costs[k]
					compared++
				}
			}
			s.advantages[k*robots+rank] = gain / compared
			squares += gain * gain / (compared * compared)
		}
	}
	rootMeanSquare := math.Sqrt(squares / float64(robots*orders))
	scale := 1 / (rootMeanSquare + deviationFloor)
	for choice := range s.advantages {
		s.advantages[choice] *= scale
	}
}

// ranksAndCircleCosts returns each robot's place in each order, and the cost of its
// circle there. With K orders, those of robot i in order k have index i×K + k.
func (s *step) ranksAndCircleCosts() (ranks []int, costs []float64) {
	robots, orders := s.obs.Robots, len(s.orders)
	ranks = make([]int, robots*orders)
	costs = make([]float64, robots*orders)
	for k, order := range s.orders {
		for rank, robot := range order {
			at := int(robot)*orders + k
			ranks[at] = rank
			for _, member := range s.circles[robot] {
				costs[at] += float64(s.robotCosts[k*robots+int(member)])
			}
		}
	}
	return ranks, costs
}
