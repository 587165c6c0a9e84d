package endpoint

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// resume puts robots that were delayed back on the last plan, and reports whether it could. To begin afresh would
// park them in the corridors, where two can block each other for good.
//
// Robots pass each cell in the planned order even if they are late. So it is safe for those who are
// furthest behind to go on alone, and for each other robot to join in when they have caught up with it.
func (s *solver) resume(p *mapf.Problem) bool {
	if len(s.robots) != len(p.Routes) || len(s.plan.Paths) != len(p.Routes) {
		return false
	}
	// A robot that was to come back to a cell may be on either visit.
	for _, find := range []func(mapf.Path, mapf.Cell) int{lastIndex, slices.Index[mapf.Path]} {
		progress := make([]int, len(p.Routes))
		for i, path := range s.plan.Paths {
			progress[i] = find(path[:min(p.Period+1, len(path))], p.Routes[i].Start)
		}
		paths := catchUp(s.plan.Paths, progress)
		if paths == nil {
			return false
		}
		longest := slices.MaxFunc(paths, func(a, b mapf.Path) int { return len(a) - len(b) })
		if !mapf.NewChecker(s.grid).Legal(paths, len(longest)) {
			continue
		}
		for i := range s.robots {
			s.robots[i].path = paths[i]
			if progress[i] < p.Period {
				s.robots[i].aim = mapf.NoCell // it may have missed a goal
			}
		}
		return true
	}
	return false
}

// catchUp returns the rest of some paths, along which robots have come so many steps, or nil if one is not on its own.
func catchUp(paths []mapf.Path, progress []int) (rests []mapf.Path) {
	least := slices.Min(progress)
	if least < 0 {
		return nil
	}
	for i, path := range paths {
		waits := slices.Repeat(mapf.Path{path[progress[i]]}, progress[i]-least)
		rests = append(rests, append(waits, path[progress[i]:]...))
	}
	return rests
}

func lastIndex(path mapf.Path, c mapf.Cell) int {
	for t, at := range slices.Backward(path) {
		if at == c {
			return t
		}
	}
	return -1
}
