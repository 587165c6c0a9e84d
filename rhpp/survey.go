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
	shortest mapf.Path // lookAhead steps at most
	length   int       // of its route
	delay    int       // of its forecast path over the shortest
	choice   float32   // the share of its next steps at which two ways are equally short

	// Conflicts with other robots, each weighted by how soon it comes.
	sharing, oncoming [2]float32 // its shortest path against their forecasts: soon, and later
	blocking          [2]float32 // its forecast against their shortest paths
	unsettled         float32    // forecast against forecast
	firstConflict     int

	// The robots on the other side of those conflicts: the sum of the weights, and
	// weighted sums of how they differ from this one.
	rivals, rivalLength, rivalRank, rivalChoice, rivalDelay float32
}

// observer computes the features observation.
type observer struct {
	terrain
	surveys  []survey
	standing []uint8 // for each cell, 1 if a robot is on it
	expected buckets // robots by time and cell of their forecast
	inside   buckets // robots by the mouth of the dead end that they are in
	bound    buckets // robots by the mouth of the dead end that holds their next goal
}

// measure fills the surveys and indexes.
func (o *observer) measure(p *mapf.Problem, forecast []mapf.Path, memory *Memory) {
	size := p.Grid.Size()
	if o.standing == nil {
		o.terrain, o.standing = newTerrain(p.Grid), make([]uint8, size)
	}
	clear(o.standing)
	o.expected.reset((lookAhead + 1) * size)
	o.inside.reset(size)
	o.bound.reset(size)
	o.surveys = resize(o.surveys, len(p.Routes))
	for i := range p.Routes {
		route, s := &p.Routes[i], &o.surveys[i]
		*s = survey{shortest: route.Extend(s.shortest[:0], lookAhead), length: route.Length(), firstConflict: lookAhead + 1}
		s.delay, s.choice = route.Cost(forecast[i])-s.length, choice(p.Grid, route, s.shortest)
		o.standing[route.Start] = 1
		o.inside.add(o.mouth[route.Start], i)
		o.bound.add(o.mouth[route.Goals[0]], i)
		for t, c := range forecast[i][:min(len(forecast[i]), lookAhead+1)] {
			o.expected.add(int32(t*size)+c, i)
		}
	}
	for i := range o.surveys {
		o.findConflicts(i, int32(size), forecast, memory)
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

func progressMoves(g *mapf.Grid, goal *mapf.Field, c mapf.Cell) int {
	moves, here := 0, goal.From(c)
	for _, next := range g.Next(c) {
		if goal.From(next) < here {
			moves++
		}
	}
	return moves
}

// findConflicts holds both paths of robot i against the forecasts of the others.
func (o *observer) findConflicts(i int, size int32, forecast []mapf.Path, memory *Memory) {
	s := &o.surveys[i]
	for t := 1; t < len(s.shortest); t++ {
		from, to, stage := s.shortest[t-1], s.shortest[t], min((t-1)/lookSoon, 1)
		for j := range o.expected.others(int32(t)*size+to, i) {
			s.sharing[stage] += o.meet(i, j, t, stage, memory)
		}
		for j := range o.expected.others(int32(t)*size+from, i) {
			if forecast[j][t-1] == to {
				s.oncoming[stage] += o.meet(i, j, t, stage, memory)
			}
		}
	}
	own := forecast[i]
	for t := 1; t < len(own) && t <= lookAhead; t++ {
		for range o.expected.others(int32(t)*size+own[t], i) {
			s.unsettled += urgency(t)
		}
		for j := range o.expected.others(int32(t)*size+own[t-1], i) {
			if forecast[j][t-1] == own[t] {
				s.unsettled += urgency(t)
			}
		}
	}
}

// meet notes that the shortest path of robot i runs into the forecast of robot j at time t, and returns the weight of that.
func (o *observer) meet(i, j, t, stage int, memory *Memory) float32 {
	a, b, weight := &o.surveys[i], &o.surveys[j], urgency(t)
	a.firstConflict = min(a.firstConflict, t)
	b.blocking[stage] += weight
	rank := ratio(int(memory.Rank[j]-memory.Rank[i]), len(o.surveys))
	a.addRival(b, weight, rank)
	b.addRival(a, weight, -rank)
	return weight
}

func (s *survey) addRival(other *survey, weight, rank float32) {
	s.rivals += weight
	s.rivalRank += weight * rank
	s.rivalLength += weight * (squash(float32(other.length), 16) - squash(float32(s.length), 16))
	s.rivalChoice += weight * (other.choice - s.choice)
	s.rivalDelay += weight * (squash(float32(other.delay), 4) - squash(float32(s.delay), 4))
}

func urgency(t int) float32 { return 1 - float32(t-1)/(lookAhead+4) }

// squash maps a count from 0 up into [0, 1), with half going to one half.
func squash(count, half float32) float32 { return count / (count + half) }

func ratio(part, whole int) float32 { return float32(part) / float32(max(whole, 1)) }
