package rhpp

import (
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// prices say what a robot pays for going on and for giving way, on the scale of features.
// Without a guide every move and wait costs 1, and a meeting nothing.
type prices struct {
	// Where the robot stands.
	wait, sidestep, meeting float32
	// Means along its cheapest path.
	yielding     [2]float32 // the cheaper of a wait and a sidestep: soon, and later
	sidestepSoon float32
	toll         float32 // of its moves
	meetings     float32
}

// noSidestep is the detour of a robot that has no second move, in steps.
const noSidestep = 64

// pricesAlong returns the prices of a robot on the cheapest path of its route.
func pricesAlong(p *mapf.Problem, route *mapf.Route, path mapf.Path) (sum prices) {
	steps := len(path) - 1
	inStage := [2]float32{float32(min(steps, lookSoon)), float32(steps - lookSoon)}
	done := 0
	for t := range steps {
		from, to := path[t], path[t+1]
		tolls := tollsAt(p.Guide, from)
		wait := squash(tollInSteps(tolls.Moves[mapf.Wait]), 2)
		sidestep := squash(secondBest(p, route, done, from, to), 2)
		meeting := squash(tollInSteps(tolls.Meeting), 3)
		if t == 0 {
			sum.wait, sum.sidestep, sum.meeting = wait, sidestep, meeting
		}
		stage := min(t/lookSoon, 1)
		sum.yielding[stage] += min(wait, sidestep) / inStage[stage]
		if stage == 0 {
			sum.sidestepSoon += sidestep / inStage[0]
		}
		if from != to {
			sum.toll += squash(tollInSteps(tolls.Moves[p.Grid.Direction(from, to)]), 2) / float32(steps)
		}
		sum.meetings += meeting / float32(steps)
		done = route.Advance(to, done)
	}
	return sum
}

const plainToll = mapf.TollUnit

var plainTolls = mapf.Tolls{Moves: [5]uint16{plainToll, plainToll, plainToll, plainToll, plainToll}}

func tollsAt(g *mapf.Guide, c mapf.Cell) *mapf.Tolls {
	if g == nil {
		return &plainTolls
	}
	return &g.Tolls()[c]
}

// secondBest returns the least detour, in steps, of the moves from a cell other than the best one.
func secondBest(p *mapf.Problem, route *mapf.Route, done int, from, best mapf.Cell) float32 {
	least := float32(noSidestep)
	for _, to := range p.Grid.Next(from) {
		if to != best {
			least = min(least, detour(p.Guide, route, done, from, best, to))
		}
	}
	return least
}

// detour returns what a move in place of the best one adds to the cheapest way to a route's next goal, in steps.
func detour(g *mapf.Guide, route *mapf.Route, done int, from, best, to mapf.Cell) float32 {
	if g == nil {
		field := route.Field(done)
		return float32(1 + field.From(to) - field.From(from))
	}
	if g.Turns() { // for a robot that has come along the cheapest way
		bearing := g.Grid().Direction(from, best).Bearing()
		return tollInSteps(g.TurningDetour(g.TowardTurning(route.Goals[done]), from, to, bearing))
	}
	return tollInSteps(g.Detour(g.Toward(route.Goals[done]), from, to))
}

// appendPrices describes what the guide makes the robot pay.
func (o *observer) appendPrices(row []float32, p *mapf.Problem, i int) []float32 {
	s := &o.surveys[i]
	own := &s.prices
	return append(row,
		flag(p.Guide != nil),
		2*guide.Crowding(p.Grid, len(p.Routes)),
		own.wait, own.sidestep, own.meeting,
		own.yielding[0], own.yielding[1], own.sidestepSoon, own.toll, own.meetings,
		2*s.rivalYielding/(s.rivals+0.5),
	)
}

// appendTurn describes the robot's turn in the dead end that holds its goal. Robots can share a
// dead end if the one with the deepest goal goes first. Otherwise one must wait until the other is out.
func (o *observer) appendTurn(row []float32, p *mapf.Problem, i int) []float32 {
	goal := p.Routes[i].Goals[0]
	mouth, depth := o.deadEnds.Mouth(goal), o.deadEnds.Depth(goal)
	arrival := o.toMouth(p, i)
	// The others that are bound for it too, by the depth of their goals against its own.
	var deeperAhead, shallowerAhead, deeperBehind, shallowerBehind int
	var emptyAt float32 // when all those inside or ahead have left
	var heldUp float32  // how long the first of those behind would wait for this robot to leave
	for j := range o.inside.others(mouth, i) {
		emptyAt = max(emptyAt, o.leavesAt(p, j, mouth))
	}
	for j := range o.bound.others(mouth, i) {
		deeper := o.deadEnds.Depth(p.Routes[j].Goals[0]) > depth
		otherArrival := o.toMouth(p, j)
		switch {
		case otherArrival < arrival:
			emptyAt = max(emptyAt, o.leavesAt(p, j, mouth))
			deeperAhead += int(flag(deeper))
			shallowerAhead += int(flag(!deeper))
		case otherArrival <= arrival+lookAhead:
			heldUp = max(heldUp, o.leavesAt(p, i, mouth)-float32(max(otherArrival, 0)))
			deeperBehind += int(flag(deeper))
			shallowerBehind += int(flag(!deeper))
		}
	}
	return append(row,
		squash(deeperAhead, 1), squash(shallowerAhead, 1),
		squash(deeperBehind, 1), squash(shallowerBehind, 1),
		squash(emptyAt, 16),
		squash(max(emptyAt-float32(max(arrival, 0)), 0), 8),
		squash(heldUp, 8),
	)
}

// leavesAt returns when a robot is expected to be out of a dead end that
// it is in or bound for: by the shortest way, but as delayed as its forecast.
func (o *observer) leavesAt(p *mapf.Problem, i int, mouth mapf.Cell) float32 {
	route := &p.Routes[i]
	steps := o.deadEnds.Depth(route.Start)
	if goal := route.Goals[0]; o.deadEnds.Mouth(goal) == mouth {
		steps = route.Field(0).From(route.Start) + o.deadEnds.Depth(goal)
	}
	return float32(steps) + o.surveys[i].delay
}
