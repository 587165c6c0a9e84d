package rhpp

import "github.com/rlrhpp/rlrhpp/mapf"

// Features look a fixed number of steps ahead, whatever the window and period,
// so that they mean the same in every setting.
const (
	lookAhead = 16
	lookSoon  = 5
)

// survey is what is measured of one robot before its features are written.
type survey struct {
	shortest mapf.Path // or under a guide the cheapest; lookAhead steps at most
	length   int       // of its route
	delay    float32   // of its forecast path over the shortest
	choice   float32   // the share of its next steps at which two ways are equally short
	prices   prices    // zero unless the guide features are asked for

	// Conflicts with other robots, each weighted by how soon it comes.
	sharing, oncoming [2]float32 // its shortest path against their forecasts: soon, and later
	blocking          [2]float32 // its forecast against their shortest paths
	unsettled         float32    // forecast against forecast
	firstConflict     int        // the time of the first of sharing and oncoming

	// The robots on the other side of those conflicts: the sum of the weights, and
	// weighted sums of how they differ from this one.
	rivals, rivalLength, rivalRank, rivalChoice, rivalDelay, rivalYielding float32
}

// observer computes the features observation.
type observer struct {
	deadEnds *mapf.DeadEnds
	corridor []bool // for each cell, whether it has at most two free neighbours

	surveys  []survey
	standing []uint8 // for each cell, 1 if a robot is on it
	inside   buckets // robots by the mouth of the dead end that they are in
	bound    buckets // robots by the mouth of the dead end that holds their next goal
	facing   buckets // robots by the cell that they face

	// expected files the robots by the slots of their forecasts. An occupancy.Index gives the same
	// features, but has to search a cell's visits for the time: 1.4 times as long, for 100 robots on amazon.
	expected buckets
}

// slot returns the key in o.expected of a cell at a time.
func (o *observer) slot(time int, c mapf.Cell) int32 { return int32(time*len(o.standing)) + c }

func (o *observer) useGrid(g *mapf.Grid) {
	o.deadEnds = g.DeadEnds()
	o.standing = make([]uint8, g.Size())
	o.corridor = make([]bool, g.Size())
	for _, c := range g.Cells() {
		o.corridor[c] = g.Degree(c) <= 2
	}
}

// measure fills the surveys and indexes.
func (o *observer) measure(p *mapf.Problem, forecast []mapf.Path, memory *Memory, withPrices bool) {
	size := p.Grid.Size()
	if o.standing == nil {
		o.useGrid(p.Grid)
	}
	clear(o.standing)
	o.expected.reset((lookAhead + 1) * size)
	o.inside.reset(size)
	o.bound.reset(size)
	o.surveys = resize(o.surveys, len(p.Routes))
	for i := range p.Routes {
		route, s := &p.Routes[i], &o.surveys[i]
		shortest := p.Guide.Extend(route, s.shortest[:0], lookAhead)
		*s = survey{shortest: shortest, length: route.Length(), firstConflict: lookAhead + 1}
		s.delay = inSteps(p.Guide, p.Guide.Delay(route, forecast[i]))
		s.choice = choice(p.Grid, route, shortest)
		if withPrices {
			s.prices = pricesAlong(p, route, shortest)
		}
		o.standing[route.Start] = 1
		o.inside.add(o.deadEnds.Mouth(route.Start), i)
		o.bound.add(o.deadEnds.Mouth(route.Goals[0]), i)
		for t, c := range forecast[i][:min(len(forecast[i]), lookAhead+1)] {
			o.expected.add(o.slot(t, c), i)
		}
	}
	for i := range o.surveys {
		o.findConflicts(i, forecast, memory)
	}
}

// choice returns the share of a path's cells from which more than one move leads towards the goal.
func choice(g *mapf.Grid, route *mapf.Route, path mapf.Path) float32 {
	forks, done := 0, 0
	for t, c := range path[:len(path)-1] {
		if progressMoves(g, route.Field(done), c) > 1 {
			forks++
		}
		done = route.Advance(path[t+1], done)
	}
	return ratio(forks, len(path)-1)
}

// progressMoves counts the moves from c that lead nearer to a goal.
func progressMoves(g *mapf.Grid, goal *mapf.Field, c mapf.Cell) int {
	here := goal.From(c)
	moves := 0
	for _, next := range g.Next(c) {
		if goal.From(next) < here {
			moves++
		}
	}
	return moves
}

// findConflicts holds both paths of robot i against the forecasts of the others.
func (o *observer) findConflicts(i int, forecast []mapf.Path, memory *Memory) {
	s := &o.surveys[i]
	for t := 1; t < len(s.shortest); t++ {
		from, to := s.shortest[t-1], s.shortest[t]
		stage := min((t-1)/lookSoon, 1) // 0 for soon, 1 for later
		for j := range o.expected.others(o.slot(t, to), i) {
			s.sharing[stage] += o.meet(i, j, t, stage, memory)
		}
		for j := range o.expected.others(o.slot(t, from), i) {
			if forecast[j][t-1] == to {
				s.oncoming[stage] += o.meet(i, j, t, stage, memory)
			}
		}
	}
	own := forecast[i]
	for t := 1; t < len(own) && t <= lookAhead; t++ {
		for range o.expected.others(o.slot(t, own[t]), i) {
			s.unsettled += urgency(t)
		}
		for j := range o.expected.others(o.slot(t, own[t-1]), i) {
			if forecast[j][t-1] == own[t] {
				s.unsettled += urgency(t)
			}
		}
	}
}

// meet notes that the shortest path of robot i runs into the forecast of robot j
// at time t, and returns the weight of that.
func (o *observer) meet(i, j, t, stage int, memory *Memory) float32 {
	a, b := &o.surveys[i], &o.surveys[j]
	weight := urgency(t)
	a.firstConflict = min(a.firstConflict, t)
	b.blocking[stage] += weight
	rank := ratio(int(memory.Rank[j]-memory.Rank[i]), len(o.surveys))
	a.addRival(b, weight, rank)
	b.addRival(a, weight, -rank)
	return weight
}

// addRival notes a conflict with another robot, whose last rank was later by a share of the fleet.
func (s *survey) addRival(other *survey, weight, rank float32) {
	s.rivals += weight
	s.rivalRank += weight * rank
	s.rivalLength += weight * (squash(other.length, 16) - squash(s.length, 16))
	s.rivalChoice += weight * (other.choice - s.choice)
	s.rivalDelay += weight * (squash(other.delay, 4) - squash(s.delay, 4))
	s.rivalYielding += weight * (other.prices.yielding[0] - s.prices.yielding[0])
}

// urgency is the weight of a conflict at a time: 1 in the first step, and less in each later one.
func urgency(t int) float32 { return 1 - float32(t-1)/(lookAhead+4) }
