package mapf

import "slices"

// Unreachable is the distance between two cells that no path joins. A sum of
// such distances does not overflow an int.
const Unreachable = 1<<24 - 1

// Field holds the true distance from every cell to one goal.
type Field struct {
	// One of these three is set. In a table -1 stands for Unreachable: all its bits are
	// set, so "& Unreachable" turns it into that, and leaves a true distance as it is.
	steps []int16
	long  []int32 // only huge mazes need more than 15 bits
	patch *patch
}

// From returns the number of moves from c to the goal, or Unreachable.
func (f *Field) From(c Cell) int {
	if f.steps == nil {
		return f.fromPatchOrLong(c)
	}
	return int(f.steps[c]) & Unreachable
}

// fromPatchOrLong is the rare part of From, kept apart so that From is inlined.
func (f *Field) fromPatchOrLong(c Cell) int {
	if f.patch != nil {
		return f.patch.from(c)
	}
	return int(f.long[c]) & Unreachable
}

// DistanceTo returns the distances to a goal. A table is computed on first use
// and kept, within a memory budget, for everyone who shares the grid.
func (g *Grid) DistanceTo(goal Cell) *Field {
	if f := g.fields.get(goal); f != nil {
		return f
	}
	return g.fields.keep(goal, g.newField(goal))
}

// Distance returns the number of moves from one cell to another, or Unreachable.
func (g *Grid) Distance(from, to Cell) int { return g.DistanceTo(to).From(from) }

func (g *Grid) newField(goal Cell) Field {
	if steps := flood[int16](g, goal); steps != nil {
		return Field{steps: steps}
	}
	return Field{long: flood[int32](g, goal)}
}

// flood is a breadth-first search backwards from the goal. It returns nil if a distance does not fit a T.
func flood[T int16 | int32](g *Grid, goal Cell) []T {
	steps := slices.Repeat([]T{-1}, g.Size())
	steps[goal] = 0
	frontier := append(make([]Cell, 0, 1024), goal)
	next := make([]Cell, 0, 1024)
	cols := Cell(g.cols)
	visit := func(edge bool, from Cell, d T) {
		if edge && steps[from] < 0 {
			steps[from] = d
			next = append(next, from)
		}
	}
	for d := T(1); len(frontier) > 0; d++ {
		if d < 0 { // it has overflowed
			return nil
		}
		for _, c := range frontier {
			// This is Prev spelled out: on a large map its lists would not stay in the cache.
			entries := g.entries[c]
			visit(entries.Has(Up), c+cols, d)
			visit(entries.Has(Right), c-1, d)
			visit(entries.Has(Down), c-cols, d)
			visit(entries.Has(Left), c+1, d)
		}
		frontier, next = next, frontier[:0]
	}
	return steps
}
