package mapf

import (
	"math"
	"math/bits"
	"slices"
	"sync"
)

// This file finds the distances in a patch without flooding the map, 64 cells of a row at a time.
//
// The search spreads from the goal. A step outward, away from the goal's row or column, adds as much to the
// distance as to the Manhattan distance. A step inward adds 2 more, and is called a detour. The search finds all
// cells without a detour, then all with one, and so on. In a warehouse few cells need any, so most words of a row are
// filled once. [flood] is its plain twin.

// bitmap is a grid with a bit for each cell. Column c of a row is bit c%64 of its word c/64.
type bitmap struct {
	width int         // the words in a row
	exits [][4]uint64 // for each word and direction, the cells that may be left that way
	// linked holds the cells that have a way to one goal, the first that was asked for. No other
	// cell has a way to a goal that is linked, so the search need not wait for those.
	linked []uint64
}

func newBitmap(g *Grid, firstGoal Cell) *bitmap {
	b := &bitmap{width: (g.cols + 63) / 64}
	b.exits = make([][4]uint64, g.rows*b.width)
	b.linked = make([]uint64, g.rows*b.width)
	field := g.newField(firstGoal)
	for _, c := range g.Cells() {
		word, bit := b.locate(g.Place(c))
		for d := Up; d <= Left; d++ {
			if g.exits[c].Has(d) {
				b.exits[word][d] |= bit
			}
		}
		if field.From(c) != Unreachable {
			b.linked[word] |= bit
		}
	}
	return b
}

func (b *bitmap) locate(row, col int) (word int, bit uint64) {
	return row*b.width + col/64, 1 << (col % 64)
}

// lazyBitmap is made when the first patch is wanted.
type lazyBitmap struct {
	once sync.Once
	*bitmap
}

// wordAt names a word by its row, and its place in that row.
type wordAt struct{ row, index int32 }

// wave holds the cells that have been reached with some number of detours, and are yet to spread.
type wave struct {
	cells []uint64
	queue []wordAt // the words of cells that are not empty
}

// detourSearch is the state of one search.
type detourSearch struct {
	*bitmap
	patch            *patch
	goalRow, goalCol int
	bounds           rectangle // the search keeps to these rows, and to the words of these columns
	seen             []uint64
	now, next        wave
	detours          int
	missing          int // the linked cells of the patch that have no distance yet
}

var detourSearches = sync.Pool{New: func() any { return new(detourSearch) }}

// search fills the patch and returns true, or gives up where a flood would do better, as in a maze.
func (p *patch) search() bool {
	g := p.grid
	g.bitmap.once.Do(func() { g.bitmap.bitmap = newBitmap(g, p.goal) })
	if word, bit := g.bitmap.locate(g.Place(p.goal)); g.bitmap.linked[word]&bit == 0 {
		return false
	}
	s := detourSearches.Get().(*detourSearch)
	defer detourSearches.Put(s)
	const usualDetours = 16
	return s.run(p, usualDetours) || s.run(p, (math.MaxInt16-g.rows-g.cols)/2)
}

// run fills a patch, unless that takes more than so many detours, or too long.
func (s *detourSearch) run(p *patch, mostDetours int) bool {
	if p.grid.rows+p.grid.cols+2*max(mostDetours, 1) > math.MaxInt16 {
		return false
	}
	s.reset(p, mostDetours)
	defer func() { s.patch = nil }() // the pool must not keep the grid alive
	const cellsFloodedInTheTimeOfAWord = 4
	wordsLeft := 1000 + p.grid.Size()/cellsFloodedInTheTimeOfAWord
	for ; s.detours <= mostDetours && len(s.now.queue) > 0 && wordsLeft > 0; s.detours++ {
		for i := 0; i < len(s.now.queue); i++ { //nolint:intrange // the queue grows meanwhile
			s.spread(s.now.queue[i])
		}
		if s.missing == 0 {
			return true
		}
		wordsLeft -= len(s.now.queue)
		s.now.queue = s.now.queue[:0]
		s.now, s.next = s.next, s.now
	}
	return false
}

func (s *detourSearch) reset(p *patch, mostDetours int) {
	g := p.grid
	s.bitmap = g.bitmap.bitmap
	s.patch = p
	s.goalRow, s.goalCol = g.Place(p.goal)
	// A way that strays some cells beyond both the goal and the patch takes as many detours to come back.
	s.bounds = rectangle{
		top:    max(min(p.top, s.goalRow)-mostDetours, 0),
		left:   max(min(p.left, s.goalCol)-mostDetours, 0),
		bottom: min(max(p.bottom, s.goalRow)+mostDetours, g.rows-1),
		right:  min(max(p.right, s.goalCol)+mostDetours, g.cols-1),
	}
	for _, words := range []*[]uint64{&s.seen, &s.now.cells, &s.next.cells} {
		*words = slices.Grow((*words)[:0], len(s.linked))[:len(s.linked)]
		clear((*words)[s.bounds.top*s.width : (s.bounds.bottom+1)*s.width])
	}
	s.now.queue = s.now.queue[:0]
	s.next.queue = s.next.queue[:0]
	s.detours = 0
	s.missing = 0
	for row := p.top; row <= p.bottom; row++ {
		for index := p.left / 64; index <= p.right/64; index++ {
			s.missing += bits.OnesCount64(s.linked[row*s.width+index] & columns(index, p.left, p.right))
		}
	}
	word, bit := s.locate(s.goalRow, s.goalCol)
	s.now.cells[word] = bit
	s.now.queue = append(s.now.queue, wordAt{int32(s.goalRow), int32(s.goalCol / 64)})
}

// spread settles the cells that wait in a word, with all that lie outward of them in it, and passes the wave on.
func (s *detourSearch) spread(at wordAt) {
	row, index := int(at.row), int(at.index)
	word := row*s.width + index
	unseen := ^s.seen[word]
	cells := s.now.cells[word] & unseen
	s.now.cells[word] = 0
	if cells == 0 {
		return
	}
	// The search runs against the moves: it spreads to the right onto a cell that may be left to the left.
	exits := &s.exits[word]
	rightOfGoal := columnsFrom(index, s.goalCol+1)
	leftOfGoal := ^columnsFrom(index, s.goalCol)
	cells = fillRight(cells, exits[Left]&rightOfGoal&unseen) | fillLeft(cells, exits[Right]&leftOfGoal&unseen)
	s.seen[word] |= cells
	s.record(row, index, cells)

	s.reach(&s.next, row, index, cells<<1&exits[Left]|cells>>1&exits[Right])
	if index < s.bounds.right/64 {
		s.reach(s.wave(64*(index+1) > s.goalCol), row, index+1, cells>>63&s.exits[word+1][Left])
	}
	if index > s.bounds.left/64 {
		s.reach(s.wave(64*index <= s.goalCol), row, index-1, cells<<63&s.exits[word-1][Right])
	}
	if row < s.bounds.bottom {
		s.reach(s.wave(row >= s.goalRow), row+1, index, cells&s.exits[word+s.width][Up])
	}
	if row > s.bounds.top {
		s.reach(s.wave(row <= s.goalRow), row-1, index, cells&s.exits[word-s.width][Down])
	}
}

// wave returns the one that a step leads into.
func (s *detourSearch) wave(outward bool) *wave {
	if outward {
		return &s.now
	}
	return &s.next
}

// reach adds some cells of a word to a wave, unless they are settled.
func (s *detourSearch) reach(w *wave, row, index int, cells uint64) {
	word := row*s.width + index
	if cells &^= s.seen[word]; cells == 0 {
		return
	}
	if w.cells[word] == 0 {
		w.queue = append(w.queue, wordAt{int32(row), int32(index)})
	}
	w.cells[word] |= cells
}

// record writes the distances of those cells of a word that lie in the patch.
func (s *detourSearch) record(row, index int, cells uint64) {
	p := s.patch
	if row < p.top || row > p.bottom {
		return
	}
	cells &= columns(index, p.left, p.right)
	s.missing -= bits.OnesCount64(cells)
	steps := p.steps[(row-p.top)*p.width():]
	toGoalCol := max(row-s.goalRow, s.goalRow-row) + 2*s.detours
	for ; cells != 0; cells &= cells - 1 {
		col := 64*index + bits.TrailingZeros64(cells)
		steps[col-p.left] = int16(toGoalCol + max(col-s.goalCol, s.goalCol-col))
	}
}

// columnsFrom returns the bits of the word of an index that stand for a column and those to its right.
func columnsFrom(index, col int) uint64 { return math.MaxUint64 << max(col-64*index, 0) }

// columns returns the bits for the columns from left to right.
func columns(index, left, right int) uint64 {
	return columnsFrom(index, left) &^ columnsFrom(index, right+1)
}

// fillRight returns the cells together with each run of open cells that begins at the right of one.
// The carry of an addition travels through such a run, and clears it.
func fillRight(cells, open uint64) uint64 {
	run := open | cells
	return cells | open&((run+cells)^run)
}

func fillLeft(cells, open uint64) uint64 {
	if open == 0 {
		return cells
	}
	return bits.Reverse64(fillRight(bits.Reverse64(cells), bits.Reverse64(open)))
}
