package mapf

import (
	"sync"
	"sync/atomic"
)

// fieldBudget bounds the bytes of the distance tables that one grid keeps.
const fieldBudget = 1400 << 20

// fieldCache keeps distance tables, and drops those unused for longest, by the
// clock algorithm. Reading takes no lock.
type fieldCache struct {
	byGoal   []atomic.Pointer[Field]
	capacity int

	mutex sync.Mutex
	goals []Cell // of the tables that are kept: the face of the clock
	hand  int    // an index of goals
}

func (c *fieldCache) init(cells int) {
	const bytesPerCell = 2
	c.byGoal = make([]atomic.Pointer[Field], cells)
	c.capacity = max(1, fieldBudget/(bytesPerCell*cells))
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
		c.goals[c.evict()] = goal
	}
	c.byGoal[goal].Store(f)
	return f
}

// evict drops the next table that has not been used since the hand last passed it, and returns its index in goals.
func (c *fieldCache) evict() int {
	for range c.capacity {
		field := c.byGoal[c.goals[c.hand]].Load()
		wasUsed := field.used.Swap(false)
		if !wasUsed {
			break
		}
		c.hand = (c.hand + 1) % c.capacity
	}
	dropped := c.hand
	c.byGoal[c.goals[dropped]].Store(nil)
	c.hand = (c.hand + 1) % c.capacity
	return dropped
}
