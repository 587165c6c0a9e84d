package moves

import "github.com/rlrhpp/rlrhpp/mapf"

// The bytes that stand for 1: in a plane that only says yes or no, and in one with shades.
const (
	yes  = 1
	full = 255
)

// channel is one kind of thing that robots see. It has one of the two functions, which draw on zeros.
type channel struct {
	planes int
	unit   uint8
	fixed  bool // its sheets depend only on the map and the guide

	drawSheets func(o *Observer, p *mapf.Problem, sheets [][]uint8)
	drawPatch  func(o *Observer, p *mapf.Problem, robot int, plane []uint8)
}

var channels = map[string]channel{
	"obstacles": {planes: 1, unit: yes, fixed: true, drawSheets: (*Observer).drawObstacles},
	"robots":    {planes: 1, unit: yes, drawSheets: (*Observer).drawRobots},
	"goal":      {planes: 1, unit: yes, drawPatch: (*Observer).drawGoal},
	"goals":     {planes: 1, unit: yes, drawPatch: (*Observer).drawGoals},
	"way":       {planes: 1, unit: full, drawPatch: (*Observer).drawWay},
	"guide":     {planes: moveCount, unit: full, fixed: true, drawSheets: (*Observer).drawGuide},
	"facings":   {planes: 4, unit: yes, drawSheets: (*Observer).drawFacings},
	"detours":   {planes: moveCount, unit: full, drawSheets: (*Observer).drawDetours},
	"nearness":  {planes: 1, unit: full, drawSheets: (*Observer).drawNearness},
	"forecast":  {planes: forecastSteps, unit: fullCrowd, drawSheets: (*Observer).drawForecast},
	"traffic":   {planes: 2 * moveCount, unit: full, drawSheets: (*Observer).drawTraffic},
}

// cheapness turns a cost into the shade 1/(1+cost), so that 0 is left for the impossible.
func cheapness(cost float32) uint8 { return uint8(full/(1+cost) + 0.5) }

// drawObstacles marks the blocked cells, and all beyond the map.
func (o *Observer) drawObstacles(_ *mapf.Problem, sheets [][]uint8) {
	for spot := range sheets[0] {
		sheets[0][spot] = yes
	}
	for _, c := range o.grid.Cells() {
		sheets[0][o.spot(c)] = 0
	}
}

func (o *Observer) drawRobots(p *mapf.Problem, sheets [][]uint8) {
	for i := range p.Routes {
		sheets[0][o.robotSpot(i)] = yes
	}
}

// drawGoal marks the robot's next goal.
func (o *Observer) drawGoal(p *mapf.Problem, robot int, plane []uint8) {
	if route := &p.Routes[robot]; !route.Idle {
		place, _ := o.within(route.Start, route.Goals[0])
		plane[place] = yes
	}
}

// drawGoals marks the next goals of the other robots in sight.
func (o *Observer) drawGoals(p *mapf.Problem, robot int, plane []uint8) {
	for row := range o.side {
		for _, number := range o.robotOn[o.corners[robot]+row*o.stride:][:o.side] {
			other := int(number) - 1
			if other < 0 || other == robot || p.Routes[other].Idle {
				continue
			}
			place, _ := o.within(p.Routes[robot].Start, p.Routes[other].Goals[0])
			plane[place] = yes
		}
	}
}

// drawWay draws the robot's cheapest way through its goals. It is 1 on the next cell, and fades over twice the radius.
func (o *Observer) drawWay(p *mapf.Problem, robot int, plane []uint8) {
	route, steps := &p.Routes[robot], 2*o.radius
	if route.Idle {
		return
	}
	o.way = p.Guide.Extend(route, o.way[:0], steps)
	for t := len(o.way) - 1; t > 0; t-- { // backwards, so that a cell shows its first visit
		if place, seen := o.within(route.Start, o.way[t]); seen {
			plane[place] = uint8(full * (steps + 1 - t) / steps)
		}
	}
}

// drawGuide shows, for each move, how cheap it is from each cell.
func (o *Observer) drawGuide(p *mapf.Problem, sheets [][]uint8) {
	for _, c := range o.grid.Cells() {
		costs := [moveCount]float32{1, 1, 1, 1, 1}
		if p.Guide != nil {
			costs = p.Guide.Costs().Moves[c]
		}
		for move := range Move(moveCount) {
			if _, allowed := (pose{cell: c}).after(o.grid, move, false); allowed {
				sheets[move][o.spot(c)] = cheapness(costs[directions[move]])
			}
		}
	}
}

// drawDetours shows on each robot's cell, for each move, how little that adds to its cheapest way.
func (o *Observer) drawDetours(p *mapf.Problem, sheets [][]uint8) {
	for i := range p.Routes {
		route := &p.Routes[i]
		for move := range Move(moveCount) {
			if to, allowed := poseOf(route).after(o.grid, move, p.Guide.Turns()); allowed {
				sheets[move][o.robotSpot(i)] = cheapness(detour(p.Guide, route, to))
			}
		}
	}
}

// detour returns what a first step to a pose adds to the cheapest way to a route's next goal, in plain steps.
func detour(guide *mapf.Guide, route *mapf.Route, to pose) float32 {
	from, goal := route.Start, route.Goals[0]
	switch {
	case from == goal && to.cell == goal:
		return 0
	case guide == nil:
		return float32(1 + route.Field(0).From(to.cell) - route.Field(0).From(from))
	case !guide.Turns():
		return float32(guide.Detour(guide.Toward(goal), from, to.cell)) / mapf.TollUnit
	}
	toll := guide.Tolls()[from].Moves[mapf.Wait]
	if to.cell != from {
		toll = guide.Tolls()[from].Moves[to.facing]
	}
	before, after := guide.Pose(from, route.Facing), guide.Pose(to.cell, to.facing)
	return float32(guide.TowardTurning(goal).Detour(before, after, toll)) / mapf.TollUnit
}

// drawFacings marks each robot's cell in the plane of the way that it faces: up, down, left or right.
func (o *Observer) drawFacings(p *mapf.Problem, sheets [][]uint8) {
	if !p.Guide.Turns() {
		return
	}
	for i := range p.Routes {
		sheets[Toward(p.Routes[i].Facing)-Up][o.robotSpot(i)] = yes
	}
}

// halfNear is the distance at which nearness is 1/2.
const halfNear = 8

// drawNearness shows on each robot's cell how near it is to its next goal.
func (o *Observer) drawNearness(p *mapf.Problem, sheets [][]uint8) {
	for i := range p.Routes {
		if route := &p.Routes[i]; !route.Idle {
			sheets[0][o.robotSpot(i)] = cheapness(float32(route.Field(0).From(route.Start)) / halfNear)
		}
	}
}

const (
	forecastSteps = 4
	fullCrowd     = 4 // the most robots that a forecast counts on one cell
)

// drawForecast counts, for each of the next steps, the robots that would be on each cell if none met another.
func (o *Observer) drawForecast(p *mapf.Problem, sheets [][]uint8) {
	for i := range p.Routes {
		o.way = p.Guide.Extend(&p.Routes[i], o.way[:0], forecastSteps)
		for t, c := range o.way[1:] {
			count := &sheets[t][o.spot(c)]
			*count = min(*count+1, fullCrowd)
		}
	}
}
