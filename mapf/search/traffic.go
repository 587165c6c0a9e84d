package search

import "github.com/rlrhpp/rlrhpp/mapf"

// Traffic counts the robots that are expected in each cell and edge at each
// time. Unlike a reservation it forbids nothing: it breaks ties, or under a guide has a soft cost.
//
// The visits of package occupancy give the same counts, but a search that reads
// them makes a run of the backbone take 1.5 times as long (100 robots on amazon).
type Traffic struct {
	// Halvings is how often the soft costs of a guide are halved for meeting this traffic.
	Halvings uint8

	grid    *mapf.Grid
	depth   int
	tallies []tally // for each time and cell
}

// tally counts the robots on one cell at one time, and those of them that have just come from each side:
//
//	31            16 15    12 11     8 7      4 3      0
//	|     robots    |  left  |  down  | right  |   up   |
//
// A side that overflows merely disturbs a tie-break.
type tally uint32

const oneRobot tally = 1 << 16

// arrival returns the tally of one robot that has moved in from a side, or else has waited.
func arrival(side mapf.Direction, moved bool) tally {
	return oneRobot + tally(oneIf(moved))<<(4*side&15) // &15 spares the test for a shift that is too long
}

func (t tally) robots() int { return int(t / oneRobot) }

// oncoming returns the robots that a step out of the cell meets head on. For waitStep there are none.
func (t tally) oncoming(step uint) int {
	sides := t % oneRobot
	return int(sides >> (4 * step) & 15)
}

// NewTraffic returns an empty count for the times 1 to depth.
func NewTraffic(g *mapf.Grid, depth int) *Traffic {
	return &Traffic{grid: g, depth: depth, tallies: make([]tally, (depth+1)*g.Size())}
}

// Clear forgets every path.
func (t *Traffic) Clear() { clear(t.tallies) }

// Add counts a path.
func (t *Traffic) Add(path mapf.Path) { t.count(path, 1) }

// Remove undoes Add.
func (t *Traffic) Remove(path mapf.Path) { t.count(path, -1) }

// CopyFrom makes t equal to other, which must have the same grid and depth.
func (t *Traffic) CopyFrom(other *Traffic) { copy(t.tallies, other.tallies) }

func (t *Traffic) count(path mapf.Path, sign int32) {
	size := t.grid.Size()
	for time := 1; time < len(path) && time <= t.depth; time++ {
		from, to := path[time-1], path[time]
		t.tallies[time*size+int(to)] += tally(sign) * arrival(t.grid.Direction(to, from), from != to)
	}
}

// at returns each cell's tally at one time, or nil if there are none.
func (t *Traffic) at(time int) []tally {
	if t == nil || time > t.depth {
		return nil
	}
	size := t.grid.Size()
	return t.tallies[time*size : (time+1)*size]
}
