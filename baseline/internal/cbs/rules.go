package cbs

import "github.com/rlrhpp/rlrhpp/mapf"

// ban forbids the steps onto a cell that end at the times first to last.
type ban struct {
	from, to    mapf.Cell // from is mapf.NoCell to forbid being on the cell at all
	first, last int32
}

func banCell(c mapf.Cell, first, last int) ban {
	return ban{from: mapf.NoCell, to: c, first: int32(first), last: int32(last)}
}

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

// banIndex indexes one robot's rules by cell.
type banIndex struct {
	head   []int32 // for each cell, 1 + the place in chain of its first ban
	chain  []link
	finish int // the earliest time at which a robot that stays may park
	steady int // the time from which the rules no longer change
}

type link struct {
	ban
	next int32
}

func (x *banIndex) load(r *rules, route *mapf.Route) {
	for _, l := range x.chain {
		x.head[l.to] = 0
	}
	x.chain = x.chain[:0]
	x.finish, x.steady = r.earliest, r.earliest
	for ; r != nil; r = r.parent {
		for _, b := range r.bans {
			x.chain = append(x.chain, link{b, x.head[b.to]})
			x.head[b.to] = int32(len(x.chain))
			if b.last == mapf.Unbounded {
				x.steady = max(x.steady, int(b.first))
			} else {
				x.steady = max(x.steady, int(b.last)+1)
			}
			if route.Stay && b.from == mapf.NoCell && b.to == route.Goals[len(route.Goals)-1] {
				x.finish = max(x.finish, min(int(b.last), mapf.Unreachable)+1)
			}
		}
	}
}

// allows reports whether the robot may take a step that ends at a time.
func (x *banIndex) allows(from, to mapf.Cell, time int32) bool {
	for i := x.head[to]; i != 0; i = x.chain[i-1].next {
		b := &x.chain[i-1]
		if b.first <= time && time <= b.last && (b.from == mapf.NoCell || b.from == from) {
			return false
		}
	}
	return true
}
