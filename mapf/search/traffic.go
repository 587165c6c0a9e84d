package search

import "github.com/rlrhpp/rlrhpp/mapf"

// Traffic counts the robots that are expected in each cell and edge at each
// time. Unlike a reservation it forbids nothing: it only breaks ties.
type Traffic struct {
	grid  *mapf.Grid
	depth int
	// counts has an entry for each time and cell: the robots there in its high
	// half, and in four nibbles those of them that came from each direction. A
	// nibble that overflows merely disturbs a tie-break.
	counts []uint32
}

const oneRobot = 1 << 16

// NewTraffic returns an empty count for the times 1 to depth.
func NewTraffic(g *mapf.Grid, depth int) *Traffic {
	return &Traffic{grid: g, depth: depth, counts: make([]uint32, (depth+1)*g.Size())}
}

// Clear forgets every path.
func (t *Traffic) Clear() { clear(t.counts) }

// Add counts a path.
func (t *Traffic) Add(path mapf.Path) { t.count(path, 1) }

// Remove undoes Add.
func (t *Traffic) Remove(path mapf.Path) { t.count(path, ^uint32(0)) }

// CopyFrom makes t equal to other, which must have the same grid and depth.
func (t *Traffic) CopyFrom(other *Traffic) { copy(t.counts, other.counts) }

func (t *Traffic) count(path mapf.Path, sign uint32) {
	size := t.grid.Size()
	for time := 1; time < len(path) && time <= t.depth; time++ {
		from, to := path[time-1], path[time]
		unit := oneRobot + uint32(count(from != to))<<(4*t.grid.Direction(to, from)&15)
		t.counts[time*size+int(to)] += sign * unit
	}
}

// at returns the counts of one time, or nil if there are none.
func (t *Traffic) at(time int) []uint32 {
	if t == nil || time > t.depth {
		return nil
	}
	size := t.grid.Size()
	return t.counts[time*size : (time+1)*size]
}
