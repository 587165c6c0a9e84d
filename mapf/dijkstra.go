package mapf

import (
	"math"
	"math/bits"
	"slices"
	"sync"
)

// farthest is the cost from a cell that has no way to the goal.
const farthest = math.MaxInt

// dijkstra finds the least cost from every cell to a goal.
//
// Its queue is a ring of buckets, each no wider than the cheapest move (Dinitz, 1978). No cell
// of a bucket can then improve another, so they need no sorting, and a cell costs constant time.
type dijkstra struct {
	costs   []int
	settled []bool
	ring    [][]Cell
}

var dijkstras = sync.Pool{New: func() any { return new(dijkstra) }}

// search returns the costs under a guide. They are valid until the next call.
func (d *dijkstra) search(g *Guide, goal Cell) []int {
	widthBits := bits.Len(uint(g.cheapest)) - 1
	buckets := 1 << bits.Len(uint(g.dearest>>widthBits+1)) // so that the dearest move does not lap the ring
	d.reset(g.grid.Size(), buckets)
	costs := d.costs
	cols := Cell(g.grid.cols)
	behind := [4]Cell{Up: cols, Right: -1, Down: -cols, Left: 1}

	costs[goal] = 0
	d.ring[0] = append(d.ring[0], goal)
	for at, queued := 0, 1; queued > 0; at = (at + 1) & (buckets - 1) {
		for _, c := range d.ring[at] {
			if d.settled[c] {
				continue
			}
			d.settled[c] = true
			for entries := uint(g.grid.entries[c]); entries != 0; entries &= entries - 1 {
				move := bits.TrailingZeros(entries)
				from := c + behind[move]
				if cost := costs[c] + int(g.tolls[from].Moves[move]); cost < costs[from] {
					costs[from] = cost
					bucket := &d.ring[cost>>widthBits&(buckets-1)]
					*bucket = append(*bucket, from)
					queued++
				}
			}
		}
		queued -= len(d.ring[at])
		d.ring[at] = d.ring[at][:0]
	}
	return costs
}

func (d *dijkstra) reset(cells, buckets int) {
	d.costs = slices.Grow(d.costs[:0], cells)[:cells]
	for c := range d.costs {
		d.costs[c] = farthest
	}
	d.settled = slices.Grow(d.settled[:0], cells)[:cells]
	clear(d.settled)
	for len(d.ring) < buckets {
		d.ring = append(d.ring, nil)
	}
}
