package mapf

// A Potential holds the least cost from every cell to one goal, under a guide.
//
// Only differences between neighbours are ever needed, so two bytes a cell do for a map of any size:
//
//	   15     14                                 0
//	| no way |  the cost in tolls, modulo 2^15   |
//
// Only on a one-way map can a single move be a detour of 2^15, or 1,024 steps. It then looks cheaper than it is.
type Potential struct{ costs []uint16 }

// NoWay is the least Detour of a move after which the goal cannot be reached.
const NoWay = 1 << 15

// Detour returns how much a step of some toll adds to the cheapest way to the goal: its reduced cost.
func (p *Potential) Detour(from, to Cell, toll uint16) uint32 {
	return uint32((toll+p.costs[to]-p.costs[from])%NoWay | p.costs[to]&NoWay)
}

// Toward returns the potential of a goal. It is computed on first use, and kept within a memory budget.
func (g *Guide) Toward(goal Cell) *Potential {
	if p := g.potentials.get(goal); p != nil {
		return p
	}
	return g.potentials.keep(goal, g.newPotential(goal))
}

func (g *Guide) newPotential(goal Cell) Potential {
	d := dijkstras.Get().(*dijkstra)
	defer dijkstras.Put(d)
	return packPotential(d.search(g, goal))
}

func packPotential(whole []int) Potential {
	costs := make([]uint16, len(whole))
	for c, cost := range whole {
		costs[c] = uint16(cost) % NoWay
		if cost == farthest {
			costs[c] = NoWay
		}
	}
	return Potential{costs}
}

// Detour is Potential.Detour for a move or a wait, at the guide's toll.
func (g *Guide) Detour(p *Potential, from, to Cell) uint32 {
	move := g.grid.Direction(from, to)
	if from == to {
		move = Wait
	}
	return p.Detour(from, to, g.tolls[from].Moves[move])
}

// Extend is Route.Extend by the cheapest way, in place of the shortest.
func (g *Guide) Extend(r *Route, path Path, steps int) Path {
	if g == nil {
		return r.Extend(path, steps)
	}
	if len(path) == 0 {
		path = append(path, r.Start)
	}
	if g.Turns() {
		return g.extendTurning(r, path, steps)
	}
	c := path[len(path)-1]
	for done := r.Done(path); done < len(r.Goals) && len(path) <= steps; done++ {
		goal := r.Goals[done]
		if c == goal && !r.parksOn(done) {
			path = append(path, c) // a goal under the robot takes one step
		}
		potential := g.Toward(goal)
		// No cheapest way is longer than the map has cells.
		for left := g.grid.Size(); c != goal; left-- {
			if len(path) > steps || potential.costs[c] == NoWay || left == 0 {
				return path
			}
			c = g.onward(potential, c)
			path = append(path, c)
		}
	}
	return path
}

// onward returns the next cell on the cheapest way from c.
func (g *Guide) onward(p *Potential, c Cell) Cell {
	next := g.grid.Next(c)
	for _, to := range next[1:] {
		if p.Detour(c, to, g.tolls[c].Moves[g.grid.Direction(c, to)]) == 0 {
			return to
		}
	}
	return next[0]
}

// Delay returns how much more a route costs along a path, and then by the cheapest way,
// than it would without other robots: the sum of the path's discounted detours, in Units.
// An idle robot has none under a guide, so that it is always the one to give way.
func (g *Guide) Delay(r *Route, path Path) int {
	if g == nil {
		return r.Cost(path) - r.Length()
	}
	if r.Idle {
		return 0
	}
	if g.Turns() {
		return g.delayTurning(r, path)
	}
	delay, time, end := 0, 0, len(path)-1
	for done, goal := range r.Goals {
		for r.parksOn(done) && end > time && path[end] == goal && path[end-1] == goal {
			end-- // a parked robot pays nothing
		}
		potential := g.Toward(goal)
		for time < end {
			time++
			from, to := path[time-1], path[time]
			finishes := r.Advance(to, done) > done
			if from != to || !finishes { // a goal under the robot takes a wait, which is no detour
				delay += int(g.Discounts(time).Move(g.Detour(potential, from, to)))
			}
			if finishes {
				break
			}
		}
	}
	return delay
}
