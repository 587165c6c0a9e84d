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

func (f *front) has(bit uint32) bool { return f.words[bit/64]>>(bit%64)&1 != 0 }

func (f *front) remove(bit uint32) { f.words[bit/64] &^= 1 << (bit % 64) }

func (f *front) add(bit uint32, height int) {
	f.words[bit/64] |= 1 << (bit % 64)
	strip, row := int(bit/64)/height, int(bit/64)%height
	f.box = box{min(f.top, row), max(f.bottom, row), min(f.first, strip), max(f.last, strip)}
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
	f.box = box{top, bottom, old.first, old.last}
	var anywhere, topRow, bottomRow uint64
	for strip := old.first; strip <= old.last; strip++ {
		from, to := strip*geo.height+top, strip*geo.height+bottom+1
		anywhere |= spreadStrip(f.words[from:to], old.words[from:to], gates[from:to])
		topRow, bottomRow = topRow|f.words[from], bottomRow|f.words[to-1]
	}
	if geo.strips > 1 {
		anywhere |= f.crossStrips(old, gates, geo)
	}
	if f.top, f.bottom = top+count(topRow == 0), bottom-count(bottomRow == 0); anywhere == 0 {
		f.box = emptyBox
	}
}

// spreadStrip moves up to 64 cells of a row at once. The first and last word of old are
// zero. It returns the union of the new words.
func spreadStrip(next, old []uint64, gates []gate) (anywhere uint64) {
	gates, next = gates[:len(old)], next[:len(old)]
	var above, here uint64 // what has arrived so far in the row above, and in this row
	for row := 1; row < len(old); row++ {
		cells, leave := old[row], &gates[row].leave
		next[row-1] = (above | cells&leave[0]) & gates[row-1].free
		anywhere |= next[row-1]
		above = here | cells | (cells&leave[1])<<1 | (cells&leave[3])>>1
		here = cells & leave[2]
	}
	next[len(old)-1] = above & gates[len(old)-1].free
	return anywhere | next[len(old)-1]
}

// crossStrips adds the moves from the edge of one strip into the next, and returns the union of those words.
func (f *front) crossStrips(old *front, gates []gate, geo *geometry) (anywhere uint64) {
	for strip := old.first; strip <= old.last; strip++ {
		for word := strip*geo.height + old.top; word <= strip*geo.height+old.bottom; word++ {
			cells, leave := old.words[word], &gates[word].leave
			if (cells&leave[1])>>63 != 0 {
				f.words[word+geo.height] |= gates[word+geo.height].free & 1
				f.last, anywhere = max(f.last, strip+1), anywhere|f.words[word+geo.height]
			}
			if cells&leave[3]&1 != 0 {
				f.words[word-geo.height] |= gates[word-geo.height].free & (1 << 63)
				f.first, anywhere = min(f.first, strip-1), anywhere|f.words[word-geo.height]
			}
		}
	}
	return anywhere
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
