package search

import (
	"math"
	"math/bits"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// A path's penalty is the sum, over its steps, of the distance it still has to
// go, plus meet for each expected robot that it runs into. The first term puts
// its waits late, where the next plan may find them needless.
const meet = 6

// beam is how far the way on from a state may trail the best of its time and
// still be followed. It halves the work, and costs no measurable throughput.
const beam = 8

// node is a state on some cheapest path.
type node struct {
	cell mapf.Cell
	done int32
	way
}

// way is the best way on from a state: its penalty in the high half, and the
// index of its next node in the low half. So min picks the better of two.
type way uint64

const noWay way = math.MaxUint64

func penalty(steps int) way { return way(steps) << 32 }

// chooser is the memory of Wave.choose. Its loops avoid branches, since the
// processor cannot guess which steps are open.
type chooser struct {
	nodes []node
	ways  []way // for each number of goals done and cell; all noWay between times
}

// choose walks back from the nodes of the last time through the states that lie
// on a cheapest path, and appends to path the one of least penalty.
func (w *Wave) choose(last int, traffic *Traffic, path mapf.Path) mapf.Path {
	if states := w.table.grid.Size() * (len(w.route.Goals) + 1); len(w.ways) < states {
		w.ways = slices.Repeat([]way{noWay}, states)
	}
	first := 0
	for time := last; time > 0; time-- {
		counts := traffic.at(time)
		w.weigh(first, counts)
		end := len(w.nodes)
		w.stepBack(first, time, counts)
		first = end
	}
	w.weigh(first, nil)
	for i := first; len(path) <= last; i = int(uint32(w.nodes[i].way)) {
		path = append(path, w.nodes[i].cell)
	}
	return path
}

// weigh gives the nodes from first on their ways, with the penalty of standing
// there, and drops those outside the beam.
func (w *Wave) weigh(first int, counts []uint32) {
	nodes, size, best := w.nodes[first:], w.table.grid.Size(), noWay
	for i := range nodes {
		n, leg := &nodes[i], &w.legs[nodes[i].done]
		slot := &w.ways[int(n.done)*size+int(n.cell)]
		steps := leg.remaining(leg.field.From(n.cell))
		if counts != nil {
			steps += meet * int(counts[n.cell]/oneRobot)
		}
		n.way, *slot = min(n.way, *slot)+penalty(steps), noWay
		best = min(best, n.way)
	}
	kept, worst := 0, best|math.MaxUint32+penalty(beam)
	for _, n := range nodes {
		nodes[kept] = n
		kept += count(n.way <= worst)
	}
	w.nodes = w.nodes[:first+kept]
}

// stepBack appends the states from which one step leads to a node from first on.
func (w *Wave) stepBack(first, time int, counts []uint32) {
	table, end := w.table, len(w.nodes)
	size, cols := table.grid.Size(), mapf.Cell(table.grid.Cols())
	offsets := [8]mapf.Cell{cols, -1, -cols, 1} // of the cell that a move in each direction comes from
	before, gates := w.at(time-1), table.gates(time)
	nodes := slices.Grow(w.nodes, 10*(end-first))
	nodes, found := nodes[:cap(nodes)], end
	for i := first; i < end; i++ {
		n := nodes[i]
		// The step either kept the number of goals done, or finished the goal before.
		most, least := n.done, n.done
		if leg := &w.legs[n.done]; n.cell == leg.from || n.cell == leg.ends {
			most, least = most-int32(count(n.cell == leg.ends)), least-int32(count(n.cell == leg.from))
		}
		for done := most; done >= least; done-- {
			ways, on := w.ways[int(done)*size:][:size], n.way&^math.MaxUint32|way(i)
			for open := before[done].waysInto(table.bit[n.cell], gates, &table.geometry); open != 0; open &= open - 1 {
				step := uint(bits.TrailingZeros(open) & 7)
				from := n.cell + offsets[step]
				old, total := ways[from], on
				if counts != nil { // the mask leaves no oncoming robots for a wait
					total += penalty(meet * int(counts[from]&(oneRobot-1)>>(4*step)&15))
				}
				ways[from], nodes[found] = min(old, total), node{from, done, noWay}
				found += count(old == noWay)
			}
		}
	}
	w.nodes = nodes[:found]
}

// count compiles to a flag instruction, not a branch.
func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
