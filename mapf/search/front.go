package search

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// front is the set of cells that a robot can be on at one time with a given
// number of goals done. Its words are zero outside its box.
type front struct {
	words []uint64
	box
}

// box bounds a front by rows, counted within a strip, and by strips. It is empty if top > bottom.
type box struct{ top, bottom, first, last int }

var emptyBox = box{top: 1 << 30, bottom: -1, first: 1 << 30, last: -1}

func (f *front) empty() bool { return f.top > f.bottom }

func (f *front) has(bit uint32) bool { return bitAt(f.words[bit/64], bit%64) != 0 }

func (f *front) remove(bit uint32) { f.words[bit/64] &^= 1 << (bit % 64) }

func (f *front) add(bit uint32, height int) {
	f.words[bit/64] |= 1 << (bit % 64)
	strip, row := int(bit/64)/height, int(bit/64)%height
	f.top, f.bottom = min(f.top, row), max(f.bottom, row)
	f.first, f.last = min(f.first, strip), max(f.last, strip)
}

func (f *front) clear(height int) {
	for strip := f.first; strip <= f.last && !f.empty(); strip++ {
		clear(f.words[strip*height+f.top : strip*height+f.bottom+1])
	}
	f.box = emptyBox
}

func (f *front) equal(other *front) bool { return slices.Equal(f.words, other.words) }

// spread fills the empty front f with every cell that one step leads to from a cell of old.
func (f *front) spread(old *front, gates []gate, geo *geometry) {
	top, bottom := old.top-1, old.bottom+1
	f.box = box{top: top, bottom: bottom, first: old.first, last: old.last}
	var anywhere, topRow, bottomRow uint64 // unions of the new words
	for strip := old.first; strip <= old.last; strip++ {
		from, to := strip*geo.height+top, strip*geo.height+bottom+1
		anywhere |= spreadStrip(f.words[from:to], old.words[from:to], gates[from:to])
		topRow |= f.words[from]
		bottomRow |= f.words[to-1]
	}
	if geo.strips > 1 {
		anywhere |= f.crossStrips(old, gates, geo)
	}
	// The box grows only by the rows that were reached.
	f.top = top + oneIf(topRow == 0)
	f.bottom = bottom - oneIf(bottomRow == 0)
	if anywhere == 0 {
		f.box = emptyBox
	}
}

// spreadStrip moves up to 64 cells of a row at once. The first and last word of old are
// zero. It returns the union of the new words.
func spreadStrip(next, old []uint64, gates []gate) (anywhere uint64) {
	gates, next = gates[:len(old)], next[:len(old)] // spares the bounds checks
	var above, here uint64                          // what has arrived so far in the row above, and in this row
	for row := 1; row < len(old); row++ {
		cells, leave := old[row], &gates[row].leave
		// The moves up are the last to arrive in the row above.
		next[row-1] = (above | cells&leave[mapf.Up]) & gates[row-1].free
		anywhere |= next[row-1]
		// Waits and moves sideways stay in this row, which is the next one's row above.
		above = here | cells | (cells&leave[mapf.Right])<<1 | (cells&leave[mapf.Left])>>1
		here = cells & leave[mapf.Down]
	}
	next[len(old)-1] = above & gates[len(old)-1].free
	return anywhere | next[len(old)-1]
}

// crossStrips adds the moves from the edge of one strip into the next, and returns the union of those words.
func (f *front) crossStrips(old *front, gates []gate, geo *geometry) (anywhere uint64) {
	for strip := old.first; strip <= old.last; strip++ {
		for word := strip*geo.height + old.top; word <= strip*geo.height+old.bottom; word++ {
			cells, leave := old.words[word], &gates[word].leave
			if cells&leave[mapf.Right]&lastColumn != 0 {
				east := word + geo.height
				f.words[east] |= gates[east].free & firstColumn
				f.last = max(f.last, strip+1)
				anywhere |= f.words[east]
			}
			if cells&leave[mapf.Left]&firstColumn != 0 {
				west := word - geo.height
				f.words[west] |= gates[west].free & lastColumn
				f.first = min(f.first, strip-1)
				anywhere |= f.words[west]
			}
		}
	}
	return anywhere
}

// A step is a move, numbered as its mapf.Direction, or else waitStep.
const waitStep = 4

// stepsInto returns the set of steps that lead from f to a cell:
//
//	   4      3      2      1      0
//	| wait | left | down | right | up |
func (f *front) stepsInto(bit uint32, gates []gate, geo *geometry) uint {
	word, place := int(bit/64), bit%64
	// For each step, the cells of the word on which it can end.
	wait := f.words[word]
	right := (wait & gates[word].leave[mapf.Right]) << 1
	left := (wait & gates[word].leave[mapf.Left]) >> 1
	if geo.strips > 1 {
		if west := word - geo.height; place == 0 && west >= 0 {
			right |= (f.words[west] & gates[west].leave[mapf.Right]) >> 63
		}
		if east := word + geo.height; place == 63 && east < len(gates) {
			left |= (f.words[east] & gates[east].leave[mapf.Left]) << 63
		}
	}
	up := f.words[word+1] & gates[word+1].leave[mapf.Up]
	down := f.words[word-1] & gates[word-1].leave[mapf.Down]
	return bitAt(up, place)<<mapf.Up | bitAt(right, place)<<mapf.Right | bitAt(down, place)<<mapf.Down |
		bitAt(left, place)<<mapf.Left | bitAt(wait, place)<<waitStep
}
