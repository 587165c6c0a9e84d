package rhpp

import "github.com/rlrhpp/rlrhpp/mapf"

// features fills obs.Values. Trained policies depend on the order and the scale
// of these numbers, which docs/environment.md lists.
func (o *observer) features(p *mapf.Problem, forecast []mapf.Path, memory *Memory, obs *Observation) {
	o.measure(p, forecast, memory, obs.GuideFeatures)
	if obs.TurningFeatures {
		o.fileFacings(p)
	}
	width, pathLength := obs.FeatureWidth(), obs.PathLength
	for i := range p.Routes {
		row := obs.Values[i*width : i*width : (i+1)*width] // empty, so that appending fills it
		row = o.appendRoute(row, p, i)
		row = o.appendPlace(row, p, i)
		row = o.appendDeadEnds(row, p, i)
		row = o.appendHistory(row, i, forecast[i], memory)
		row = o.appendConflicts(row, i)
		if obs.GuideFeatures {
			row = o.appendPrices(row, p, i)
			row = o.appendTurn(row, p, i)
		}
		if obs.GuideFeatures && obs.TurningFeatures {
			row = o.appendFacing(row, p, i)
		}
		o.writeSteps(row, p, i, obs.Paths[i*pathLength:(i+1)*pathLength], forecast)
	}
}

// appendRoute describes how far the robot has to go, and how freely.
func (o *observer) appendRoute(row []float32, p *mapf.Problem, i int) []float32 {
	route, s := &p.Routes[i], &o.surveys[i]
	toGoal := route.Field(0).From(route.Start)
	return append(row,
		squash(s.length, 16),
		ratio(min(s.length, 24), 24),
		squash(toGoal, 8),
		flag(toGoal <= lookSoon),
		flag(progressMoves(p.Grid, route.Field(0), route.Start) > 1),
		s.choice,
	)
}

// appendPlace describes the corridors and the crowd around the robot.
func (o *observer) appendPlace(row []float32, p *mapf.Problem, i int) []float32 {
	path := o.surveys[i].shortest
	toOpen := len(path) // the steps to the first cell that is no corridor
	var narrow, inTheWay int
	for t, c := range path {
		if o.corridor[c] {
			narrow++
		} else {
			toOpen = min(toOpen, t)
		}
		if t > 0 && t <= lookSoon && c != path[0] {
			inTheWay += int(o.standing[c])
		}
	}
	return append(row,
		flag(o.corridor[path[0]]),
		ratio(toOpen, lookAhead),
		ratio(narrow, len(path)),
		ratio(o.crowd(p.Grid, path[0], 1)-1, 3),
		ratio(o.crowd(p.Grid, path[0], 3)-1, 10),
		ratio(inTheWay, 3),
	)
}

// crowd counts the robots within a Manhattan distance of a cell.
func (o *observer) crowd(g *mapf.Grid, c mapf.Cell, radius int) int {
	row, col := g.Place(c)
	robots := 0
	for r := max(row-radius, 0); r <= min(row+radius, g.Rows()-1); r++ {
		reach := radius - max(r-row, row-r)
		first, last := g.At(r, max(col-reach, 0)), g.At(r, min(col+reach, g.Cols()-1))
		for _, robot := range o.standing[first : last+1] {
			robots += int(robot)
		}
	}
	return robots
}

// appendDeadEnds describes the dead end that the robot is in, the one that holds
// its goal, and whom it shares them with.
func (o *observer) appendDeadEnds(row []float32, p *mapf.Problem, i int) []float32 {
	at, goal := p.Routes[i].Start, p.Routes[i].Goals[0]
	// The others that are in the robot's dead end, or about to enter it.
	var deeper, shallower, coming int
	for j := range o.inside.others(o.deadEnds.Mouth(at), i) {
		if o.deadEnds.Depth(p.Routes[j].Start) > o.deadEnds.Depth(at) {
			deeper++
		} else {
			shallower++
		}
	}
	for j := range o.bound.others(o.deadEnds.Mouth(at), i) {
		if o.toMouth(p, j) <= o.deadEnds.Depth(at)+lookSoon {
			coming++
		}
	}
	// The others that are in the dead end of its goal, or bound for it too.
	var occupants, ahead, behind int
	for range o.inside.others(o.deadEnds.Mouth(goal), i) {
		occupants++
	}
	for j := range o.bound.others(o.deadEnds.Mouth(goal), i) {
		if o.toMouth(p, j) < o.toMouth(p, i) {
			ahead++
		} else if o.toMouth(p, j) <= o.toMouth(p, i)+lookAhead {
			behind++
		}
	}
	in := o.deadEnds.Depth(at) > 0
	entering := o.deadEnds.Mouth(at) == o.deadEnds.Mouth(goal)
	return append(row,
		squash(o.deadEnds.Depth(at), 6),
		flag(in && entering),
		flag(in && !entering),
		squash(o.deadEnds.Depth(goal), 6),
		flag(!in && o.deadEnds.Depth(goal) > 0 && o.toMouth(p, i) <= lookSoon),
		squash(deeper, 1), squash(shallower, 1), squash(coming, 1),
		squash(occupants, 1), squash(ahead, 1), squash(behind, 1),
	)
}

// toMouth returns the steps until a robot enters the dead end of its next goal; negative once it is inside.
func (o *observer) toMouth(p *mapf.Problem, i int) int {
	route := &p.Routes[i]
	return route.Field(0).From(route.Start) - o.deadEnds.Depth(route.Goals[0])
}

// appendHistory describes how the robot fared in the last plan.
func (o *observer) appendHistory(row []float32, i int, forecast mapf.Path, memory *Memory) []float32 {
	waits := 0
	for t := 1; t < len(forecast) && t <= lookSoon; t++ {
		if forecast[t] == forecast[t-1] {
			waits++
		}
	}
	return append(row,
		2*ratio(int(memory.Rank[i]), len(memory.Rank))-1,
		flag(memory.Failed[i]),
		squash(memory.Stalled[i], 1),
		squash(o.surveys[i].delay, 4),
		ratio(waits, lookSoon),
		ratio(min(len(memory.Ahead[i]), lookAhead), lookAhead),
	)
}

// appendConflicts describes whom the robot would run into, and who into it.
func (o *observer) appendConflicts(row []float32, i int) []float32 {
	s := &o.surveys[i]
	rivals := s.rivals + 0.5 // draws the means over few rivals towards 0
	return append(row,
		squash(s.sharing[0], 1), squash(s.sharing[1], 1),
		squash(s.oncoming[0], 1), squash(s.oncoming[1], 1),
		squash(s.blocking[0], 1), squash(s.blocking[1], 1),
		squash(s.unsettled, 1),
		ratio(s.firstConflict, lookAhead+1),
		2*s.rivalLength/rivals, s.rivalRank/rivals, s.rivalChoice/rivals, s.rivalDelay/rivals,
	)
}

// writeSteps ends the row. It describes each cell of the robot's shortest path.
func (o *observer) writeSteps(row []float32, p *mapf.Problem, i int, path mapf.Path, forecast []mapf.Path) {
	for t, c := range path {
		sharing, oncoming := 0, 0
		if t > 0 && t <= lookAhead && t <= o.surveys[i].length {
			for range o.expected.others(o.slot(t, c), i) {
				sharing++
			}
			for j := range o.expected.others(o.slot(t, path[t-1]), i) {
				if forecast[j][t-1] == c {
					oncoming++
				}
			}
		}
		row = append(row,
			flag(t > o.surveys[i].length),
			flag(c == p.Routes[i].Goals[0]),
			flag(c == mapf.At(forecast[i], t)),
			flag(o.corridor[c]),
			squash(o.deadEnds.Depth(c), 6),
			flag(c != path[0] && o.standing[c] == 1),
			squash(sharing, 1),
			squash(oncoming, 1),
		)
	}
}
