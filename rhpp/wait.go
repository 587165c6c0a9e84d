package rhpp

import (
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/pibt"
)

// waiter is one step of the paper's repair (section 4.2.2): a robot makes its
// planned move or waits. Two robots that meet head on both wait.
type waiter struct {
	now, then []int32 // for each cell, 1 + the robot on it before and after the step
}

func newWaiter(g *mapf.Grid) waiter {
	return waiter{now: make([]int32, g.Size()), then: make([]int32, g.Size())}
}

// step sets each robot's Next to its Prefer or its At. Of two robots that want one cell, the earlier in order gets it.
func (w waiter) step(robots []pibt.Robot, order Order) {
	for i := range robots {
		w.now[robots[i].At] = int32(i + 1)
	}
	for _, i := range order {
		r := &robots[i]
		if r.Prefer == mapf.NoCell || r.Prefer == r.At || w.then[r.Prefer] != 0 || w.headOn(robots, r) {
			w.hold(robots, i)
		} else {
			r.Next, w.then[r.Prefer] = r.Prefer, i+1
		}
	}
	for _, r := range robots {
		w.now[r.At], w.then[r.Next] = 0, 0
	}
}

func (w waiter) headOn(robots []pibt.Robot, r *pibt.Robot) bool {
	other := w.now[r.Prefer] - 1
	return other >= 0 && robots[other].Prefer == r.At
}

// hold makes a robot wait, and with it the whole queue that meant to follow it.
func (w waiter) hold(robots []pibt.Robot, i int32) {
	for i >= 0 {
		r := &robots[i]
		follower := w.then[r.At] - 1
		r.Next, w.then[r.At] = r.At, i+1
		i = follower
	}
}
