package mapf

import (
	"runtime"
	"sync"
	"sync/atomic"
)

const (
	// tableBudget bounds the bytes of the tables in one cache.
	tableBudget = 1400 << 20
	// turningBudget does so for tables that have an entry for each pose.
	turningBudget = 2400 << 20
	// bytesPerCell is what a table takes.
	bytesPerCell = 2
	// garbageBudget is how many bytes of tables are dropped between two collections. Left
	// to itself, the collector would wait until there is as much garbage as there are tables.
	garbageBudget = 200 << 20
)

// tableCache keeps a table for each goal, and drops those unused for longest, by the
// clock algorithm. Reading takes no lock.
type tableCache[T any] struct {
	byGoal     []atomic.Pointer[cached[T]]
	capacity   int
	tableBytes int

	mutex   sync.Mutex
	goals   []Cell // of the tables that are kept: the face of the clock
	hand    int    // an index of goals
	garbage int    // in bytes
}

type cached[T any] struct {
	table T
	used  atomic.Bool // since the hand last passed
}

// tableCapacity returns the number of tables that a cache keeps on a map of so many cells.
func tableCapacity(cells int) int { return max(1, tableBudget/(bytesPerCell*cells)) }

func (c *tableCache[T]) init(cells int) { c.initSized(cells, bytesPerCell*cells, tableBudget) }

func (c *tableCache[T]) initSized(cells, tableBytes int, budget int64) {
	c.byGoal = make([]atomic.Pointer[cached[T]], cells)
	c.tableBytes = tableBytes
	c.capacity = max(1, int(budget/int64(max(tableBytes, 1))))
}

// get returns the table of a goal, or nil.
func (c *tableCache[T]) get(goal Cell) *T {
	entry := c.byGoal[goal].Load()
	if entry == nil {
		return nil
	}
	if !entry.used.Load() { // a needless store would slow the other threads that read it
		entry.used.Store(true)
	}
	return &entry.table
}

// keep stores a table, unless another goroutine was faster, and returns the stored one.
func (c *tableCache[T]) keep(goal Cell, table T) *T {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if stored := c.get(goal); stored != nil {
		return stored
	}
	if len(c.goals) < c.capacity {
		c.goals = append(c.goals, goal)
	} else {
		c.goals[c.evict()] = goal
	}
	c.byGoal[goal].Store(&cached[T]{table: table})
	return c.get(goal)
}

// evict drops the next table that has not been used since the hand last passed it, and returns its index in goals.
func (c *tableCache[T]) evict() int {
	for range c.capacity {
		entry := c.byGoal[c.goals[c.hand]].Load()
		wasUsed := entry.used.Swap(false)
		if !wasUsed {
			break
		}
		c.hand = (c.hand + 1) % c.capacity
	}
	dropped := c.hand
	c.byGoal[c.goals[dropped]].Store(nil)
	c.hand = (c.hand + 1) % c.capacity

	c.garbage += c.tableBytes
	if c.garbage > garbageBudget {
		c.garbage = 0
		runtime.GC()
	}
	return dropped
}
