package search

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// state is a robot on a cell at a time, with some goals done.
type state struct {
	cell       mapf.Cell
	time, done int32
	parent     int32 // the state one step before
	below      int32 // the next state in its bucket
}

// noState is an index that no state has. It ends a bucket, and is the parent of the start.
const noState = 0

// bucketQueue is a priority queue for small whole costs that never fall below the last one taken
// (Dial, 1969). Of equal costs the latest comes first, so a search dives along free steps.
type bucketQueue struct {
	states []state // all that were ever added
	tops   []int32 // for each cost, the latest state that waits at it
	// All waiting states cost from least to most.
	least, most int
}

// maxStepCost bounds what one step adds to a state's cost.
const maxStepCost = mapf.NoWay + maxSoftCost

// reset leaves in the queue one state, of cost 0.
func (q *bucketQueue) reset(start state) {
	if q.tops != nil {
		clear(q.tops[q.least : max(q.least, q.most)+1])
	}
	q.states = append(q.states[:0], state{}, start)
	q.least, q.most = 0, 0
	q.makeRoom()
	q.tops[0] = 1
}

// makeRoom makes sure of buckets for the successors of the last state taken.
func (q *bucketQueue) makeRoom() {
	if need := q.least + maxStepCost + 1; need > len(q.tops) {
		q.tops = slices.Concat(q.tops, make([]int32, need))
	}
}

func (q *bucketQueue) add(s state, cost int) {
	s.below = q.tops[cost]
	q.tops[cost] = int32(len(q.states))
	q.states = append(q.states, s)
	q.most = max(q.most, cost)
}

// take removes the cheapest state and returns its index, or noState. Its cost is then q.least.
func (q *bucketQueue) take() int32 {
	for cost, top := range q.tops[q.least : q.most+1] {
		if top != noState {
			q.least += cost
			q.tops[q.least] = q.states[top].below
			return top
		}
	}
	return noState
}
