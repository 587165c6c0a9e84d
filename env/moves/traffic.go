package moves

import "github.com/rlrhpp/rlrhpp/mapf"

const (
	trafficSteps = 12  // how far a robot looks ahead
	trafficFade  = 0.9 // the weight of a step, against that of the one before
)

// traffic is where the robots would go if each took its cheapest way.
type traffic struct {
	ways []mapf.Path
	// For each cell: how many are on it at each time, and for each direction a bit for each time at which one leaves.
	robots  [][trafficSteps + 1]uint8
	leaving [][4]uint16
}

// drawTraffic shows on each robot's cell what it would run into after each move, on its cheapest way from there.
// The first five planes count robots on the same cell at the same time, and the next five those that come head-on.
func (o *Observer) drawTraffic(p *mapf.Problem, sheets [][]uint8) {
	o.traffic.foresee(p)
	for i := range p.Routes {
		route := &p.Routes[i]
		for move := range Move(moveCount) {
			to, allowed := poseOf(route).after(o.grid, move, p.Guide.Turns())
			if !allowed {
				continue
			}
			o.way = p.Guide.Extend(route, append(o.way[:0], route.Start, to.cell), trafficSteps)
			meetings, oncoming := o.traffic.along(o.grid, i, o.way)
			sheets[move][o.robotSpot(i)] = full - cheapness(meetings)
			sheets[moveCount+move][o.robotSpot(i)] = full - cheapness(oncoming)
		}
	}
}

// foresee replaces the ways with those of a problem.
func (f *traffic) foresee(p *mapf.Problem) {
	if f.ways == nil {
		f.ways = make([]mapf.Path, len(p.Routes))
		f.robots = make([][trafficSteps + 1]uint8, p.Grid.Size())
		f.leaving = make([][4]uint16, p.Grid.Size())
	}
	clear(f.robots)
	clear(f.leaving)
	for i := range p.Routes {
		way := p.Guide.Extend(&p.Routes[i], f.ways[i][:0], trafficSteps)
		f.ways[i] = way
		for t := 1; t < len(way); t++ {
			f.robots[way[t]][t] = min(f.robots[way[t]][t], full-1) + 1
			if way[t] != way[t-1] {
				f.leaving[way[t-1]][p.Grid.Direction(way[t-1], way[t])] |= 1 << t
			}
		}
	}
}

// along counts, with fading weights, the steps of a robot's way that end on
// another robot, and those against one that takes the same edge within a step.
func (f *traffic) along(g *mapf.Grid, robot int, way mapf.Path) (meetings, oncoming float32) {
	own, weight := f.ways[robot], float32(1)
	for t := 1; t < len(way); t++ {
		others := f.robots[way[t]][t]
		if t < len(own) && own[t] == way[t] {
			others--
		}
		if others > 0 {
			meetings += weight
		}
		const withinAStep = 0b111
		if way[t] != way[t-1] && f.leaving[way[t]][g.Direction(way[t], way[t-1])]>>(t-1)&withinAStep != 0 {
			oncoming += weight
		}
		weight *= trafficFade
	}
	return meetings, oncoming
}
