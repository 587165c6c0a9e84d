package cbs

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// joint is the state of up to four robots. A robot that is finished has parked, or has left the map.
type joint struct {
	time   int // stays 0 without a window
	robots [4]struct {
		cell     mapf.Cell
		done     int
		finished bool
	}
}

// jointOptimum returns the least sum of costs by Dijkstra's algorithm over all robots at once, or -1.
func jointOptimum(p *mapf.Problem) int {
	var start joint
	for i, route := range p.Routes {
		start.robots[i].cell = route.Start
	}
	queue, seen := map[int][]joint{0: {start}}, map[joint]bool{}
	for cost := 0; len(queue) > 0; cost++ {
		for k := 0; k < len(queue[cost]); k++ {
			s := queue[cost][k]
			if seen[s] {
				continue
			}
			seen[s] = true
			active, beyond, ended := 0, 0, s
			for i, route := range p.Routes {
				if r := s.robots[i]; !r.finished {
					left, parked := route.Remaining(r.cell, r.done), s
					active, beyond = active+1, beyond+left
					parked.robots[i].finished, ended.robots[i].finished = true, true
					if left == 0 {
						queue[cost] = append(queue[cost], parked)
					}
				}
			}
			switch {
			case active == 0:
				return cost
			case s.time == p.Window:
				queue[cost+beyond] = append(queue[cost+beyond], ended)
			default:
				jointSteps(p, s, s, 0, func(next joint) {
					if !seen[next] {
						queue[cost+active] = append(queue[cost+active], next)
					}
				})
			}
		}
		delete(queue, cost)
	}
	return -1
}

// jointSteps yields each legal way in which the robots from i on complete the step from s to next.
func jointSteps(p *mapf.Problem, s, next joint, i int, yield func(joint)) {
	if i == len(p.Routes) {
		if p.Window != mapf.Unbounded {
			next.time++
		}
		yield(next)
		return
	}
	present := func(i int) bool { return p.Routes[i].Stay || !s.robots[i].finished }
	r := s.robots[i]
	cells := []mapf.Cell{r.cell}
	if !r.finished {
		cells = slices.Concat(cells, p.Grid.Next(r.cell))
	}
	for _, to := range cells {
		legal := true
		for j := range i {
			meets := next.robots[j].cell == to || next.robots[j].cell == r.cell && s.robots[j].cell == to
			legal = legal && (!meets || !present(i) || !present(j))
		}
		if legal {
			next.robots[i].cell, next.robots[i].done = to, p.Routes[i].Advance(to, r.done)
			jointSteps(p, s, next, i+1, yield)
		}
	}
}
