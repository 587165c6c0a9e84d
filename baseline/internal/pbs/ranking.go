package pbs

import "slices"

// ranking is the partial order of priorities: an acyclic graph whose edges come and go as on a stack.
type ranking struct {
	higher, lower [][]int32 // each robot's direct neighbours
	seen          []int     // for each robot, the last walk that reached it
	walks         int
	up, down      []int32 // the results of above and fromTopDown
}

func (r *ranking) reset(robots int) {
	if len(r.seen) != robots {
		*r = ranking{higher: make([][]int32, robots), lower: make([][]int32, robots), seen: make([]int, robots)}
	}
	for i := range robots {
		r.higher[i], r.lower[i] = r.higher[i][:0], r.lower[i][:0]
	}
}

func (r *ranking) rank(high, low int32) {
	r.higher[low] = append(r.higher[low], high)
	r.lower[high] = append(r.lower[high], low)
}

// unrank undoes the latest rank.
func (r *ranking) unrank(high, low int32) {
	r.higher[low] = r.higher[low][:len(r.higher[low])-1]
	r.lower[high] = r.lower[high][:len(r.lower[high])-1]
}

// above returns all robots that rank above robot i.
func (r *ranking) above(i int32) []int32 {
	r.walks++
	r.up = r.walk(i, r.higher, r.up[:0])
	return r.up[:len(r.up)-1]
}

// fromTopDown returns robot i and all below it, each before those below itself.
func (r *ranking) fromTopDown(i int32) []int32 {
	r.walks++
	r.down = r.walk(i, r.lower, r.down[:0])
	slices.Reverse(r.down)
	return r.down
}

// reached reports whether the latest walk came to robot i.
func (r *ranking) reached(i int32) bool { return r.seen[i] == r.walks }

// walk appends, in post-order, the robots that edges lead to from robot i.
func (r *ranking) walk(i int32, edges [][]int32, robots []int32) []int32 {
	r.seen[i] = r.walks
	for _, next := range edges[i] {
		if !r.reached(next) {
			robots = r.walk(next, edges, robots)
		}
	}
	return append(robots, i)
}
