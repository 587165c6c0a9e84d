package mapf

import (
	"slices"
	"sync"
	"sync/atomic"
)

// Unreachable is the distance between two cells that no path joins. A sum of
// such distances does not overflow an int.
const Unreachable = 1<<24 - 1

// fieldBudget bounds the bytes of the distance tables that one grid keeps.
const fieldBudget = 1400 << 20

// Field holds the true distance from every cell to one goal.
type Field struct {
	// One of these three is set. In a table -1 stands for Unreachable, which is its low 24 bits.
	steps []int16
	long  []int32 // only huge mazes need more than 15 bits
	patch *patch

	used atomic.Bool // since the cache last looked for a table to drop
}

// From returns the number of moves from c to the goal, or Unreachable.
func (f *Field) From(c Cell) int {
	if f.steps == nil {
		return f.rare(c)
	}
	return int(f.steps[c]) & Unreachable
}

func (f *Field) rare(c Cell) int {
	if f.patch != nil {
		return f.patch.from(c)
	}
	return int(f.long[c]) & Unreachable
}

// DistanceTo returns the distances to a goal. A table is computed on first use
// and kept, within a memory budget, for everyone who shares the grid.
func (g *Grid) DistanceTo(goal Cell) *Field {
	f := g.fields.byGoal[goal].Load()
	if f == nil {
		f = g.fields.keep(goal, g.newField(goal))
	}
	if !f.used.Load() {
		f.used.Store(true)
	}
	return f
}

// Distance returns the number of moves from one cell to another, or Unreachable.
func (g *Grid) Distance(from, to Cell) int { return g.DistanceTo(to).From(from) }

func (g *Grid) newField(goal Cell) *Field {
	if steps := flood[int16](g, goal); steps != nil {
		return &Field{steps: steps}
	}
	return &Field{long: flood[int32](g, goal)}
}

// flood is a breadth-first search backwards from the goal. It returns nil if a distance does not fit a T.
func flood[T int16 | int32](g *Grid, goal Cell) []T {
	steps := slices.Repeat([]T{-1}, g.Size())
	steps[goal] = 0
	frontier, next := append(make([]Cell, 0, 1024), goal), make([]Cell, 0, 1024)
	cols := Cell(g.cols)
	visit := func(edge bool, from Cell, d T) {
		if edge && steps[from] < 0 {
			steps[from], next = d, append(next, from)
		}
	}
	for d := T(1); len(frontier) > 0; d++ {
		if d < 0 {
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

// fieldCache keeps distance tables, and drops those unused for longest, by the
// clock algorithm. Reading takes no lock.
type fieldCache struct {
	byGoal   []atomic.Pointer[Field]
	capacity int

	mutex sync.Mutex
	goals []Cell
	hand  int
}

func (c *fieldCache) init(cells int) {
	c.byGoal = make([]atomic.Pointer[Field], cells)
	c.capacity = max(1, fieldBudget/(2*cells))
}

// keep stores f, unless another goroutine was faster, and returns the stored table.
func (c *fieldCache) keep(goal Cell, f *Field) *Field {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if stored := c.byGoal[goal].Load(); stored != nil {
		return stored
	}
	if len(c.goals) < c.capacity {
		c.goals = append(c.goals, goal)
	} else {
		for range c.capacity {
			if !c.byGoal[c.goals[c.hand]].Load().used.Swap(false) {
				break
			}
			c.hand = (c.hand + 1) % c.capacity
		}
		c.byGoal[c.goals[c.hand]].Store(nil)
		c.goals[c.hand] = goal
		c.hand = (c.hand + 1) % c.capacity
	}
	c.byGoal[goal].Store(f)
	return f
}
