// Package occupancy tells which robots are on a cell, and when. Its memory grows
// with the paths and the map, but not with their product, so it suits any window.
//
// A cell is a number from 0, and a path holds a robot's cell at each time.
package occupancy

import "iter"

// noCell is where a robot was before its path began.
const noCell int32 = -1

// Visit is one robot's presence on a cell.
type Visit struct {
	Robot int32
	// The robot is there from time First to time Last.
	First, Last int32
	from        int32 // where it was before First
}

// Covers reports whether the robot is on the cell at a time.
func (v Visit) Covers(time int32) bool { return v.First <= time && time <= v.Last }

// Enters reports whether the robot comes from another cell in the step that ends at a time.
func (v Visit) Enters(from, time int32) bool { return v.First == time && v.from == from }

// Index holds at most one path for each robot. Any number of goroutines may read
// an index that none changes. The zero value is ready for Reset.
type Index struct {
	// Slack makes Conflicts count two visits to a cell as a collision unless so many steps lie between them.
	Slack int32

	window int
	visits [][]Visit // for each cell
}

// Reset empties the index and sizes it for a number of cells. From now on it ignores the times after a window.
func (x *Index) Reset(cells, window int) {
	x.window = window
	if len(x.visits) != cells {
		x.visits = make([][]Visit, cells)
	}
	for c := range x.visits {
		x.visits[c] = x.visits[c][:0]
	}
}

// stays yields each cell of a path with its visit.
func (x *Index) stays(robot int32, path []int32, parks bool) iter.Seq2[int32, Visit] {
	return func(yield func(int32, Visit) bool) {
		end := min(len(path)-1, x.window)
		from := noCell
		for t := 0; t <= end; t++ {
			c := path[t]
			first := t
			for t < end && path[t+1] == c {
				t++
			}
			last := t
			if parks && t == end {
				last = x.window
			}
			if !yield(c, Visit{Robot: robot, First: int32(first), Last: int32(last), from: from}) {
				return
			}
			from = c
		}
	}
}

// Add records a robot's path. If it parks, it stays on its last cell to the end of the window.
func (x *Index) Add(robot int32, path []int32, parks bool) {
	for c, visit := range x.stays(robot, path, parks) {
		x.visits[c] = append(x.visits[c], visit)
	}
}

// Remove undoes Add.
func (x *Index) Remove(robot int32, path []int32) {
	for c := range x.stays(robot, path, false) {
		visits := x.visits[c]
		for k := range visits {
			if visits[k].Robot == robot {
				visits[k] = visits[len(visits)-1]
				x.visits[c] = visits[:len(visits)-1]
				break
			}
		}
	}
}

// Visits returns the visits to a cell. The caller must not change the slice.
func (x *Index) Visits(c int32) []Visit { return x.visits[c] }

// Conflicts yields the other robot and the time of each collision between a path
// and those in the index. Two robots that stay together on a cell collide once.
func (x *Index) Conflicts(path []int32, parks bool) iter.Seq2[int32, int32] {
	return func(yield func(robot, time int32) bool) {
		for c, mine := range x.stays(0, path, parks) {
			leaves := int(mine.Last) < min(len(path)-1, x.window)
			for _, other := range x.visits[c] {
				shared := other.First-x.Slack <= mine.Last && mine.First-x.Slack <= other.Last
				swapped := leaves && other.First == mine.Last+1 && other.from == path[other.First]
				if (shared || swapped) && !yield(other.Robot, max(mine.First, other.First)) {
					return
				}
			}
		}
	}
}
