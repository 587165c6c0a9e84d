package search

import "github.com/rlrhpp/rlrhpp/mapf"

// geometry says where each cell lies in a bitboard, which holds one bit for each.
//
// The map is cut into strips of 64 columns. A strip is one word for each row, with
// an empty word above and below, so that a step up or down needs no test for the
// border. These are the words of a map of 2 rows and 100 columns, with height 4:
//
//	       columns 0-63   columns 64-99
//	empty     word 0         word 4
//	row 0     word 1         word 5
//	row 1     word 2         word 6
//	empty     word 3         word 7
//
// A strip's first column is the lowest bit, so a move to the right is << 1 and a move to the left is >> 1.
type geometry struct {
	grid   *mapf.Grid
	height int      // words in a strip
	strips int      // in a bitboard
	bit    []uint32 // for each cell, 64 × its word + its place in the word
}

// The bits of the columns at the edges of a strip.
const (
	firstColumn uint64 = 1
	lastColumn  uint64 = 1 << 63
)

func newGeometry(g *mapf.Grid) geometry {
	geo := geometry{grid: g, height: g.Rows() + 2, strips: (g.Cols() + 63) / 64, bit: make([]uint32, g.Size())}
	for c := range geo.bit {
		row, col := g.Place(mapf.Cell(c))
		word := col/64*geo.height + row + 1
		geo.bit[c] = uint32(64*word + col%64)
	}
	return geo
}

// locate returns the word of a cell, and its bit in that word.
func (g *geometry) locate(c mapf.Cell) (word uint32, mask uint64) {
	return g.bit[c] / 64, 1 << (g.bit[c] % 64)
}

// bitAt returns one bit of a word, as 0 or 1.
func bitAt(word uint64, place uint32) uint { return uint(word >> place & 1) }

// placesBetween returns the bits of a word from place first to place last. Either may lie outside the word.
func placesBetween(first, last int) uint64 { return placesBelow(last+1) &^ placesBelow(first) }

func placesBelow(n int) uint64 { return 1<<max(n, 0) - 1 }

// withoutLowest clears the lowest set bit.
func withoutLowest[T uint | uint64](set T) T { return set & (set - 1) }

// oneIf compiles to a flag instruction, not a branch.
func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
