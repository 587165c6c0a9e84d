package search

import (
	"math"
	"math/bits"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// A path's penalty is the sum, over its steps, of the distance it still has to
// go, plus meetingPenalty for each expected robot that it runs into. The first
// term puts its waits late, where the next plan may find them needless.
const meetingPenalty = 6

// beam is how far the way on from a state may trail the best of its time and
// still be followed. It halves the work, and costs no measurable throughput.
const beam = 8

// node is a state on some cheapest path.
type node struct {
	cell mapf.Cell
	done int32 // goals
	way  way
}

// way is the best way on from a state to the end of the path:
//
//	63           32 31                      0
//	|    penalty   | index of the next node |
//
// So min picks the way of less penalty, and of two equal ones that through the earlier node.
type way uint64

const (
	noWay    way = math.MaxUint64
	nextBits way = math.MaxUint32
)

// next returns the index of the node with which the way goes on.
func (w way) next() int { return int(w & nextBits) }

// plus returns the same way with more penalty.
func (w way) plus(penalty int) way { return w + way(penalty)<<32 }

// through returns a way of the same penalty that goes on with another node.
func (w way) through(node int) way { return w&^nextBits | way(node) }

// worstWithin returns the greatest way whose penalty is at most a margin more than that of w.
func (w way) worstWithin(margin int) way { return (w | nextBits).plus(margin) }

// chooser is the memory of Wave.choose. Its loops avoid branches, since the
// processor cannot guess which steps are open.
type chooser struct {
	nodes []node // those of the last time first, then those of each time before
	ways  []way  // for each number of goals done and cell; all noWay between times
}

// choose walks back from the nodes of the last time through the states that lie
// on a cheapest path, and appends to path the one of least penalty.
func (w *Wave) choose(last int, traffic *Traffic, path mapf.Path) mapf.Path {
	if states := w.table.grid.Size() * (len(w.route.Goals) + 1); len(w.ways) < states {
		w.ways = slices.Repeat([]way{noWay}, states)
	}
	first := 0 // of the nodes of the present time
	for time := last; time > 0; time-- {
		tallies := traffic.at(time)
		w.weigh(first, tallies)
		end := len(w.nodes)
		w.stepBack(first, time, tallies)
		first = end
	}
	w.weigh(first, nil)
	// The only node of time 0 is the start.
	for i := first; len(path) <= last; i = w.nodes[i].way.next() {
		path = append(path, w.nodes[i].cell)
	}
	return path
}

// weigh gives the nodes from first on their ways, with the penalty of standing
// there, and drops those outside the beam.
func (w *Wave) weigh(first int, tallies []tally) {
	nodes := w.nodes[first:]
	size := w.table.grid.Size()
	best := noWay
	for i := range nodes {
		n := &nodes[i]
		leg := &w.legs[n.done]
		onward := &w.ways[int(n.done)*size+int(n.cell)]
		penalty := leg.remaining(leg.field.From(n.cell))
		if tallies != nil {
			penalty += meetingPenalty * tallies[n.cell].robots()
		}
		// A node of the last time has its way already, of no penalty. Any other gets it from stepBack.
		n.way = min(n.way, *onward).plus(penalty)
		*onward = noWay
		best = min(best, n.way)
	}
	worst := best.worstWithin(beam)
	kept := 0
	for _, n := range nodes {
		nodes[kept] = n // and the next one overwrites it, unless it is kept
		kept += oneIf(n.way <= worst)
	}
	w.nodes = w.nodes[:first+kept]
}

// stepBack appends the states from which one step leads to a node from first on,
// and leaves the best way on from each in w.ways.
func (w *Wave) stepBack(first, time int, tallies []tally) {
	const maxBefore = 2 * (waitStep + 1) // the states before a node: each step, with a goal finished or not
	table := w.table
	size, cols := table.grid.Size(), mapf.Cell(table.grid.Cols())
	// Where each step comes from. With eight entries, &7 spares the bounds check.
	origin := [8]mapf.Cell{mapf.Up: cols, mapf.Right: -1, mapf.Down: -cols, mapf.Left: 1, waitStep: 0}
	before := w.at(time - 1)
	gates := table.gates(time)

	end := len(w.nodes)
	nodes := slices.Grow(w.nodes, maxBefore*(end-first))
	nodes = nodes[:cap(nodes)]
	found := end
	for i := first; i < end; i++ {
		n := nodes[i]
		least, most := w.legs[n.done].doneBefore(n.cell, n.done)
		for done := most; done >= least; done-- {
			ways := w.ways[int(done)*size:][:size]
			onward := n.way.through(i)
			steps := before[done].stepsInto(table.bit[n.cell], gates, &table.geometry)
			for ; steps != 0; steps = withoutLowest(steps) {
				step := uint(bits.TrailingZeros(steps) & 7)
				from := n.cell + origin[step]
				known, offered := ways[from], onward
				if tallies != nil {
					offered = offered.plus(meetingPenalty * tallies[from].oncoming(step))
				}
				ways[from] = min(known, offered)
				nodes[found] = node{cell: from, done: done, way: noWay} // and is overwritten, unless it is new
				found += oneIf(known == noWay)
			}
		}
	}
	w.nodes = nodes[:found]
}
