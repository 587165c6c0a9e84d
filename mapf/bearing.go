package mapf

import "math/bits"

// Bearing is the set of the ways that a robot can face after a path of cells, in which a turn looks like a wait.
// After a move that is one way, after a wait three, and after another all four. Bit d stands for direction d.
//
// Planners keep a bearing in place of a facing, and so need not decide on a turn until they take the move after it.
type Bearing uint8

// AnyFacing is the bearing of a robot that can move in any direction at once.
const AnyFacing Bearing = 1<<4 - 1

// Bearing returns that of a robot which faces d.
func (d Direction) Bearing() Bearing { return 1 << (d & 3) }

// Has reports whether the robot can move in a direction without another turn.
func (b Bearing) Has(d Direction) bool { return b>>d&1 != 0 }

// AfterWait returns the bearing after a step in which the robot stays on its cell.
func (b Bearing) AfterWait() Bearing { return (b | b<<1 | b>>3 | b>>1 | b<<3) & AnyFacing }

// TurnsTo returns the waits that the robot needs before it can move in a direction.
func (b Bearing) TurnsTo(d Direction) int {
	switch {
	case b.Has(d):
		return 0
	case b.AfterWait().Has(d):
		return 1
	}
	return 2
}

// After returns the bearing after a wait, or a move between two adjacent cells.
func (b Bearing) After(g *Grid, from, to Cell) Bearing {
	if from == to {
		return b.AfterWait()
	}
	return g.Direction(from, to).Bearing()
}

// Allows reports whether the robot can take such a step next.
func (b Bearing) Allows(g *Grid, from, to Cell) bool {
	return from == to || b.Has(g.Direction(from, to))
}

// BearingAfter returns that of a route's robot at the end of a path.
func (g *Grid) BearingAfter(r *Route, path Path) Bearing {
	b := r.Facing.Bearing()
	for t := 1; t < len(path); t++ {
		b = b.After(g, path[t-1], path[t])
	}
	return b
}

// BestPose returns the pose on a cell, of those in a bearing, from which the way to a potential's goal is cheapest.
func (g *Guide) BestPose(p *Potential, c Cell, b Bearing) Pose {
	first := g.poses.first[c]
	best := first + Pose(bits.TrailingZeros8(uint8(b)))
	for rest := b & (b - 1); rest != 0; rest &= rest - 1 {
		if pose := first + Pose(bits.TrailingZeros8(uint8(rest))); p.cheaper(pose, best) {
			best = pose
		}
	}
	return best
}

// cheaper compares two poses on one cell. Their costs differ by at most two turns, far less than the modulus.
func (p *Potential) cheaper(a, b Pose) bool { return (p.costs[a]-p.costs[b])%NoWay >= NoWay/2 }

// TurningDetour is Detour for a robot that has to turn, and a potential of TowardTurning.
// If the bearing does not allow the move yet, it includes the turns before it.
func (g *Guide) TurningDetour(p *Potential, from, to Cell, b Bearing) uint32 {
	tolls, before := &g.tolls[from].Moves, g.BestPose(p, from, b)
	if from == to {
		return p.Detour(before, g.BestPose(p, from, b.AfterWait()), tolls[Wait])
	}
	d := g.grid.Direction(from, to)
	return p.Detour(before, g.Pose(to, d), tolls[d]+uint16(b.TurnsTo(d))*tolls[Wait])
}

// CanFollow reports whether a path leaves a route's robot the time for its turns. Without turning any does.
func (g *Guide) CanFollow(r *Route, path Path) bool {
	if !g.Turns() {
		return true
	}
	b := r.Facing.Bearing()
	for t := 1; t < len(path); t++ {
		if !b.Allows(g.grid, path[t-1], path[t]) {
			return false
		}
		b = b.After(g.grid, path[t-1], path[t])
	}
	return true
}

// TurnAndMove continues a path, after which a robot has some bearing, to an adjacent cell: first
// with the waits that its turns take. It is also how a plan says which way a waiting robot is to turn.
func (g *Grid) TurnAndMove(path Path, b Bearing, to Cell) Path {
	at := path[len(path)-1]
	for range b.TurnsTo(g.Direction(at, to)) {
		path = append(path, at)
	}
	return append(path, to)
}
