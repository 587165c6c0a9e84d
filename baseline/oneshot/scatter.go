package oneshot

import (
	"math/rand/v2"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// What a guide path pays for a move, for each earlier path that uses the same
// cell at about the same time, and for each that then comes the other way.
const moveCost, sharingCost, oncomingCost = 8, 1, 8

// maxDetour is the most steps by which a guide path is longer than a shortest one.
const maxDetour = 20

// guides holds a path for each robot, as the move that it makes from each of its cells.
type guides []map[mapf.Cell]mapf.Cell

// next returns the cell to which a robot's path leads from another, or mapf.NoCell if the robot is not on it.
func (g guides) next(robot int, at mapf.Cell) mapf.Cell {
	if to, ok := g[robot][at]; ok {
		return to
	}
	return mapf.NoCell
}

// scatter returns guide paths that keep out of each other's way, though they may collide: the space
// utilization optimization of lacam3. It routes the robots once, in a random order, while the meter lasts.
func scatter(p *mapf.Problem, rng *rand.Rand, meter *mapf.Meter) guides {
	r := router{grid: p.Grid, passes: make([][]pass, p.Grid.Size()), labels: make([]label, p.Grid.Size())}
	found := make(guides, len(p.Routes))
	for _, robot := range rng.Perm(len(p.Routes)) {
		if meter.Spent() {
			break
		}
		meter.Spend(1)
		route := &p.Routes[robot]
		r.search(route)
		found[robot] = map[mapf.Cell]mapf.Cell{}
		for at := route.Goals[0]; at != route.Start; at = r.labels[at].from {
			way := r.labels[at].pass
			found[robot][way.from] = at
			r.passes[at] = append(r.passes[at], way)
		}
	}
	return found
}

// pass is a path's move onto a cell.
type pass struct {
	from mapf.Cell
	time int32
}

// near reports whether two robots that plan to pass at these times may well meet.
// Robots are held up on their way, so later times are less certain.
func (p pass) near(other pass) bool {
	span := 4 + p.time/4
	return p.time-span <= other.time && other.time <= p.time+span
}

// label is the cheapest known way to a cell.
type label struct {
	pass
	cost   int
	search int // that found it; the labels of earlier searches are void
	closed bool
}

// router is A* over cells, without waits, under the costs that the paths so far cause.
type router struct {
	grid   *mapf.Grid
	passes [][]pass // onto each cell

	route    *mapf.Route
	searches int
	labels   []label       // for each cell
	open     [][]mapf.Cell // by the least cost of a path through the cell, less that of a shortest path
}

// search leaves in labels a cheap way to the goal of a route.
func (r *router) search(route *mapf.Route) {
	r.route = route
	r.searches++
	for excess := range r.open {
		r.open[excess] = r.open[excess][:0]
	}
	r.reach(route.Start, pass{from: mapf.NoCell}, 0)
	// A cell within maxDetour has a neighbour that is nearer to the goal, and within it too. So the goal is reached.
	for excess := 0; ; excess++ {
		for len(r.open[excess]) > 0 {
			last := len(r.open[excess]) - 1
			at := r.open[excess][last]
			r.open[excess] = r.open[excess][:last]
			if at == route.Goals[0] {
				return
			}
			r.expand(at)
		}
	}
}

func (r *router) expand(at mapf.Cell) {
	here := &r.labels[at]
	if here.closed {
		return
	}
	here.closed = true
	way := pass{from: at, time: here.time + 1}
	for _, to := range r.grid.Next(at) {
		old := &r.labels[to]
		known := old.search == r.searches
		detour := int(way.time) + r.route.Field(0).From(to) - r.route.Length()
		if known && old.closed || detour > maxDetour {
			continue
		}
		cost := here.cost + r.cost(to, way)
		if !known || cost < old.cost {
			r.reach(to, way, cost)
		}
	}
}

func (r *router) reach(c mapf.Cell, way pass, cost int) {
	r.labels[c] = label{pass: way, cost: cost, search: r.searches}
	excess := cost + moveCost*(r.route.Field(0).From(c)-r.route.Length())
	if excess >= len(r.open) {
		r.open = slices.Concat(r.open, make([][]mapf.Cell, excess+1))
	}
	r.open[excess] = append(r.open[excess], c)
}

// cost returns what a move onto a cell costs.
func (r *router) cost(to mapf.Cell, move pass) int {
	cost := moveCost
	for _, other := range r.passes[to] {
		if move.near(other) {
			cost += sharingCost
		}
	}
	for _, other := range r.passes[move.from] {
		if other.from == to && move.near(other) {
			cost += oncomingCost
		}
	}
	return cost
}
