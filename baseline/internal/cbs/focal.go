package cbs

// focalList is the open list of focal search, for both
// levels. Among the items whose cost is within a margin of the least lower bound
// of any, it yields the one of least rank.
type focalList[T any] struct {
	margin
	base    int          // no lower bound or cost is below it
	lowest  int          // the least lower bound, as of the last pop
	ceiling int          // the greatest cost in focal
	open    int          // items pushed and not retired
	counts  []int32      // of open items, by lower bound - base
	waiting [][]entry[T] // items above the ceiling, by cost - base
	focal   []entry[T]   // a binary heap
}

type entry[T any] struct {
	rank uint64
	item T
}

// margin says how far a cost may lie above a lower bound.
type margin struct{ factor, flex float64 }

// above returns the greatest cost that the margin allows.
func (m margin) above(lower int) int { return max(lower, int(m.factor*float64(lower)+m.flex+1e-9)) }

func (l *focalList[T]) reset(m margin, base int) {
	for i := range l.counts {
		l.waiting[i] = l.waiting[i][:0]
	}
	l.margin = m
	l.base, l.lowest = base, base
	l.ceiling = m.above(base)
	l.open = 0
	l.counts, l.focal = l.counts[:0], l.focal[:0]
}

// push adds an item. Its cost is at least its lower bound, which is at least l.lowest.
func (l *focalList[T]) push(item T, lower, cost int, rank uint64) {
	for len(l.counts) <= cost-l.base {
		l.counts = append(l.counts, 0)
		if len(l.waiting) < len(l.counts) {
			l.waiting = append(l.waiting, nil)
		}
	}
	l.counts[lower-l.base]++
	l.open++
	if cost <= l.ceiling {
		l.admit(entry[T]{rank, item})
	} else {
		l.waiting[cost-l.base] = append(l.waiting[cost-l.base], entry[T]{rank, item})
	}
}

// retire takes an item out of the lower bounds. The caller retires each item
// once, when it expands or replaces it, and skips those that pop yields later.
func (l *focalList[T]) retire(lower int) {
	l.counts[lower-l.base]--
	l.open--
}

// pop removes the best item. There must be an open one.
func (l *focalList[T]) pop() T {
	for l.counts[l.lowest-l.base] == 0 {
		l.lowest++
	}
	for l.ceiling < l.above(l.lowest) || len(l.focal) == 0 {
		l.ceiling++
		if i := l.ceiling - l.base; i < len(l.counts) {
			for _, e := range l.waiting[i] {
				l.admit(e)
			}
			l.waiting[i] = l.waiting[i][:0]
		}
	}
	// The last entry of the heap sinks from the top to its place.
	heap := l.focal
	top, last := heap[0], heap[len(heap)-1]
	l.focal = heap[:len(heap)-1]
	i := 0
	for child := 1; child < len(l.focal); child = 2*i + 1 {
		if child+1 < len(l.focal) && heap[child+1].rank < heap[child].rank {
			child++
		}
		if last.rank <= heap[child].rank {
			break
		}
		heap[i] = heap[child]
		i = child
	}
	heap[i] = last
	return top.item
}

// admit adds to the heap. The newer of two equal ranks rises above the older.
func (l *focalList[T]) admit(e entry[T]) {
	l.focal = append(l.focal, e)
	i := len(l.focal) - 1
	for ; i > 0 && e.rank <= l.focal[(i-1)/2].rank; i = (i - 1) / 2 {
		l.focal[i] = l.focal[(i-1)/2]
	}
	l.focal[i] = e
}

// rankOf orders by three numbers, the first foremost. Each has 21 bits: first | second | third.
func rankOf(first, second, third int) uint64 {
	const most = 1<<21 - 1
	return uint64(min(first, most))<<42 | uint64(min(second, most))<<21 | uint64(min(third, most))
}
