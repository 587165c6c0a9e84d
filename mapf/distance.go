package mapf

import (
	"math"
	"sync"
	"sync/atomic"
)

// Unreachable is the distance between two cells that no path joins. A sum of
// such distances does not overflow an int.
const Unreachable = 1 << 24

// fieldBudget bounds the bytes of the distance tables that one grid keeps.
const fieldBudget = 1400 << 20

// Field holds the true distance from every cell to one goal.
type Field struct {
	steps []uint16       // math.MaxUint16 where far has the answer
	far   map[Cell]int32 // distances too long for steps; only huge mazes have any
	used  atomic.Bool    // since the cache last looked for a table to drop
}

// From returns the number of moves from c to the goal, or Unreachable.
func (f *Field) From(c Cell) int {
	if d := f.steps[c]; d != math.MaxUint16 {
		return int(d)
	}
	if d, ok := f.far[c]; ok {
		return int(d)
	}
	return Unreachable
}

// DistanceTo returns the distances to a goal. A table is computed on first use
// and kept, within a memory budget, for everyone who shares the grid.
func (g *Grid) DistanceTo(goal Cell) *Field {
	f := g.fields.byGoal[goal].Load()
	if f == nil {
		f = g.fields.keep(goal, g.flood(goal))
	}
	if !f.used.Load() {
		f.used.Store(true)
	}
	return f
}

// Distance returns the number of moves from one cell to another, or Unreachable.
func (g *Grid) Distance(from, to Cell) int { return g.DistanceTo(to).From(from) }

// flood is a breadth-first search backwards from the goal.
func (g *Grid) flood(goal Cell) *Field {
	steps := make([]uint16, g.Size())
	for c := range steps {
		steps[c] = math.MaxUint16
	}
	f := &Field{steps: steps}
	steps[goal] = 0
	frontier, next := append(make([]Cell, 0, 256), goal), make([]Cell, 0, 256)
	for d := 1; len(frontier) > 0; d++ {
		if d == math.MaxUint16 {
			f.far = map[Cell]int32{}
		}
		for _, c := range frontier {
			for _, from := range g.Prev(c) {
				switch {
				case steps[from] != math.MaxUint16:
				case d < math.MaxUint16:
					steps[from], next = uint16(d), append(next, from)
				case f.far[from] == 0:
					f.far[from], next = int32(d), append(next, from)
				}
			}
		}
		frontier, next = next, frontier[:0]
	}
	return f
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
