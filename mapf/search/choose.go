package search

import (
	"math/bits"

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
	cell    mapf.Cell
	done    int32
	next    int32 // the following node of the best way on from here, or -1
	penalty int32 // of that way
}

// chooser is the memory of Wave.choose.
type chooser struct {
	nodes []node
	index []int32 // for each number of goals done and cell, where in nodes it may be
}

// choose walks back from the nodes of the last time through every state that
// lies on a cheapest path, and appends to path the one of least penalty.
func (w *Wave) choose(last int, traffic *Traffic, path mapf.Path) mapf.Path {
	table, goals := w.table, w.route.Goals
	size, cols := table.grid.Size(), mapf.Cell(table.grid.Cols())
	if len(w.index) < size*len(goals) {
		w.index = make([]int32, size*len(goals))
	}
	offsets := [8]mapf.Cell{cols, -1, -cols, 1} // of the cell that a move in each direction comes from

	first := 0
	for time := last; time > 0; time-- {
		end := len(w.nodes)
		before, gates, counts := w.at(time-1), table.gates(time), traffic.at(time)
		best := int32(1 << 30)
		for i := first; i < end; i++ {
			n := &w.nodes[i]
			n.penalty += int32(w.route.Remaining(n.cell, int(n.done)))
			if counts != nil {
				n.penalty += meet * int32(counts[n.cell]/oneRobot)
			}
			best = min(best, n.penalty)
		}
		for i := first; i < end; i++ {
			n := w.nodes[i]
			if n.penalty > best+beam {
				continue
			}
			penalty := n.penalty
			// The step either kept the number of goals done, or finished the goal before.
			most, least := n.done, n.done
			if n.done > 0 && n.cell == goals[n.done-1] {
				least--
			}
			if int(n.done) == len(goals) || w.route.Advance(n.cell, int(n.done)) != int(n.done) {
				most--
			}
			for done := most; done >= least; done-- {
				index := w.index[int(done)*size:][:size]
				for ways := before[done].waysInto(table.bit[n.cell], gates, &table.geometry); ways != 0; ways &= ways - 1 {
					way := bits.TrailingZeros(ways) & 7
					from, total := n.cell+offsets[way], penalty
					if counts != nil && way < 4 {
						total += meet * int32(counts[from]>>(4*way)&15)
					}
					at := int(index[from])
					if at < end || at >= len(w.nodes) || w.nodes[at].cell != from || w.nodes[at].done != done {
						index[from] = int32(len(w.nodes))
						w.nodes = append(w.nodes, node{from, done, int32(i), total})
					} else if old := &w.nodes[at]; total < old.penalty {
						old.next, old.penalty = int32(i), total
					}
				}
			}
		}
		first = end
	}
	for i := int32(first); i >= 0; i = w.nodes[i].next {
		path = append(path, w.nodes[i].cell)
	}
	return path
}

// waysInto returns the steps that lead from f to a cell: bit d for a move in direction d, and bit 4 for a wait.
func (f *front) waysInto(bit uint32, gates []gate, geo *geometry) uint {
	word, place := int(bit/64), bit%64
	here := f.words[word]
	right, left := (here&gates[word].leave[mapf.Right])<<1, (here&gates[word].leave[mapf.Left])>>1
	if geo.strips > 1 {
		if west := word - geo.height; place == 0 && west >= 0 {
			right |= (f.words[west] & gates[west].leave[mapf.Right]) >> 63
		}
		if east := word + geo.height; place == 63 && east < len(gates) {
			left |= (f.words[east] & gates[east].leave[mapf.Left]) << 63
		}
	}
	up, down := f.words[word+1]&gates[word+1].leave[mapf.Up], f.words[word-1]&gates[word-1].leave[mapf.Down]
	return uint(up>>place&1 | right>>place&1<<1 | down>>place&1<<2 | left>>place&1<<3 | here>>place&1<<4)
}
