package cbs

import "github.com/rlrhpp/rlrhpp/mapf"

// ban forbids the steps onto a cell that end at the times first to last.
type ban struct {
	from, to    mapf.Cell // from is mapf.NoCell to forbid being on the cell at all
	first, last int32
}

func banCell(c mapf.Cell, first, last int) ban { return ban{mapf.NoCell, c, int32(first), int32(last)} }

// rules are the constraints on one robot: some bans, and all of its parent's.
// They never change, so their address names them.
type rules struct {
	parent           *rules
	bans             []ban
	earliest, latest int    // bounds on the robot's cost
	forced           []bool // what finder.forced has found, or nil
}

func (r *rules) with(bans ...ban) *rules {
	return &rules{parent: r, bans: bans, earliest: r.earliest, latest: r.latest}
}

// guard indexes one robot's rules by cell.
type guard struct {
	head   []int32 // for each cell, 1 + the place in chain of its first ban
	chain  []link
	finish int // the earliest time at which a robot that stays may park
	steady int // the time from which the rules no longer change
}

type link struct {
	ban
	next int32
}

func (g *guard) load(r *rules, route *mapf.Route) {
	for _, l := range g.chain {
		g.head[l.to] = 0
	}
	g.chain, g.finish, g.steady = g.chain[:0], r.earliest, r.earliest
	for ; r != nil; r = r.parent {
		for _, b := range r.bans {
			g.chain = append(g.chain, link{b, g.head[b.to]})
			g.head[b.to] = int32(len(g.chain))
			if b.last == mapf.Unbounded {
				g.steady = max(g.steady, int(b.first))
			} else {
				g.steady = max(g.steady, int(b.last)+1)
			}
			if route.Stay && b.from == mapf.NoCell && b.to == route.Goals[len(route.Goals)-1] {
				g.finish = max(g.finish, min(int(b.last), mapf.Unreachable)+1)
			}
		}
	}
}

// allows reports whether the robot may take a step that ends at a time.
func (g *guard) allows(from, to mapf.Cell, time int32) bool {
	for i := g.head[to]; i != 0; i = g.chain[i-1].next {
		if b := &g.chain[i-1]; b.first <= time && time <= b.last && (b.from == mapf.NoCell || b.from == from) {
			return false
		}
	}
	return true
}
