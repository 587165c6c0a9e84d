package search

import (
	"math/bits"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// state is a robot on a cell at some stage. With four fields at most, the compiler keeps it in registers.
type state struct {
	cell mapf.Cell
	stage
	parent int32 // the state one step before
	below  int32 // the next state in its bucket
}

// stage is a time, the number of goals done by then, and the ways in which the robot can move next.
type stage struct {
	time    int32
	done    uint16
	bearing mapf.Bearing
}

// noState is an index that no state has. It ends a bucket, and is the parent of the start.
const noState = 0

// bucketQueue is a priority queue for small whole costs that never fall below the last one taken
// (Dial, 1969). Of equal costs the latest comes first, so a search dives along free steps.
type bucketQueue struct {
	states []state  // all that were ever added
	tops   []int32  // for each cost, the latest state that waits at it
	filled []uint64 // a bit for each cost at which a state may be waiting
	// All waiting states cost from least to most.
	least, most int
}

// maxStepCost bounds what one step adds to a state's cost.
const maxStepCost = mapf.NoWay*mapf.CostUnit/mapf.TollUnit + maxSoftCost

// reset leaves in the queue one state, of cost 0.
func (q *bucketQueue) reset(start state) {
	for word := q.least / 64; word <= q.most/64 && q.filled != nil; word++ {
		for costs := q.filled[word]; costs != 0; costs = withoutLowest(costs) {
			q.tops[64*word+bits.TrailingZeros64(costs)] = noState
		}
		q.filled[word] = 0
	}
	q.states = append(q.states[:0], state{})
	q.least, q.most = 0, 0
	q.makeRoom()
	q.add(start, 0)
}

// makeRoom makes sure of buckets for the successors of the last state taken.
func (q *bucketQueue) makeRoom() {
	if need := q.least + maxStepCost + 1; need > len(q.tops) {
		q.grow(need/64 + 1)
	}
}

func (q *bucketQueue) grow(words int) {
	q.tops = slices.Concat(q.tops, make([]int32, 64*words))
	q.filled = slices.Concat(q.filled, make([]uint64, words))
}

func (q *bucketQueue) add(s state, cost int) {
	s.below = q.tops[cost]
	q.tops[cost] = int32(len(q.states))
	q.states = append(q.states, s)
	q.filled[uint(cost)/64] |= 1 << (uint(cost) % 64)
	q.most = max(q.most, cost)
}

// take removes the cheapest state and returns its index, or noState. Its cost is then q.least.
func (q *bucketQueue) take() int32 {
	if q.tops[q.least] == noState && !q.advance() {
		return noState
	}
	top := q.tops[q.least]
	q.tops[q.least] = q.states[top].below
	return top
}

// advance leaves an empty bucket for the next filled one, and reports whether there is any.
func (q *bucketQueue) advance() bool {
	word := q.least / 64
	q.filled[word] &^= 1 << (q.least % 64)
	for ; word <= q.most/64; word++ {
		if costs := q.filled[word]; costs != 0 {
			q.least = 64*word + bits.TrailingZeros64(costs)
			return true
		}
	}
	return false
}
