package endpoint

import (
	"github.com/rlrhpp/rlrhpp/internal/compute/catchup"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// resume puts robots that were delayed back on the last plan, and reports whether it could. To begin afresh would
// park them in the corridors, where two can block each other for good.
func (s *solver) resume(p *mapf.Problem) bool {
	if len(s.robots) != len(p.Routes) || len(s.plan.Paths) != len(p.Routes) {
		return false
	}
	at := make([]mapf.Cell, len(p.Routes))
	for i := range p.Routes {
		at[i] = p.Routes[i].Start
	}
	paths, progress := catchup.Resume(s.plan.Paths, p.Period, at, mapf.NewChecker(s.grid))
	for i, path := range paths {
		s.robots[i].path = path
		if progress[i] < p.Period {
			s.robots[i].aim = mapf.NoCell // it may have missed a goal
		}
	}
	return paths != nil
}
