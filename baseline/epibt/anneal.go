package epibt

import "github.com/rlrhpp/rlrhpp/internal/compute/seed"

const (
	// chainSearches is the most searches in one chain.
	chainSearches = 100
	// refusal is the chance that a chain does not go on through a robot.
	refusal = 0.25
	// draws is the most tries to draw a robot that has something to gain.
	draws = 4
	// hot and cold are a step's first and last temperature.
	hot, cold = 0.5, 0.02
)

// searcher improves the operations within one region at a time. It lowers the sum of the robots' weighted costs.
//
// Its move is a chain: a robot takes a better operation, the one that it crosses takes another, and so on until one
// crosses nobody. The paper judges a chain when it is complete. Here a chain is dropped as soon as it has lost
// more than it gained, as in Lin and Kernighan's method, and annealing lends it a little at the start.
type searcher struct {
	*fleet
	rng *seed.Rand

	region   int32
	searches int // the times that a robot has gone through its operations
	giveUpAt int // that count, for the present chain

	_ [64]byte // keeps the searchers of two threads off one cache line
}

// anneal spends some searches on the robots of a region. The temperature is in plain steps of the first robot.
func (s *searcher) anneal(region int32, searches int, temperature float64) {
	s.region = region
	members := s.regions.members[region]
	for end := s.searches + searches; s.searches < end && len(members) > 0; {
		i := s.draw(members)
		loan := int64(temperature * costUnit * weightUnit * s.rng.ExpFloat64())
		s.giveUpAt = s.searches + chainSearches
		s.evict(i)
		if !s.rehouse(i, loan) {
			s.readmit(i)
		}
	}
}

// draw returns a random robot, and most likely one that does not hold its best operation.
func (s *searcher) draw(members []int32) (i int32) {
	for range draws {
		i = members[s.rng.IntN(len(members))]
		if s.robots[i].regrets() {
			break
		}
	}
	return i
}

// rehouse gives an evicted robot a new operation, if the chain can end without
// losing more than it has gained so far. If it cannot, no operation changes.
func (s *searcher) rehouse(i int32, gain int64) bool {
	s.searches++
	r := &s.robots[i]
	for k := range r.operations {
		op := &r.operations[k]
		left := gain + r.weight*int64(r.op.cost-op.cost)
		if left < 0 {
			return false
		}
		if !r.inland && !s.regions.holds(s.region, op.cells[:s.length]) {
			continue
		}
		other := s.table.crossed(r.at, op)
		if other == several || op == r.op || other != nobody && !s.mayMove(other) {
			continue
		}
		if other != nobody {
			s.evict(other)
		}
		s.table.reserve(i, op)
		if other == nobody || s.rehouse(other, left) {
			r.op, r.busy = op, false
			return true
		}
		s.table.release(op)
		s.readmit(other)
	}
	return false
}

// mayMove reports whether the chain is to go on through a robot. Some chance refusals make the chains differ.
func (s *searcher) mayMove(i int32) bool {
	r := &s.robots[i]
	return s.searches < s.giveUpAt && r.region == s.region && !r.busy && s.rng.Float64() >= refusal
}
