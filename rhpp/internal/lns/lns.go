// Package lns improves a windowed plan by adaptive large neighbourhood search
// (Li et al., 2021): it plans a few robots again around all the others, and keeps
// the new paths if together they cost less.
//
// The search goes in rounds. The proposals of a round are made in parallel from
// the same plan, each with a random stream of its own, and are then committed in
// order. Under a work limit the result therefore does not depend on the threads.
package lns

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/occupancy"
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/search"
)

const (
	// maxMembers is the most robots in a neighbourhood.
	maxMembers = 8
	// roundSize is the number of proposals that are made from one plan.
	roundSize = 16
	// failure is the delay, in steps, of a robot without a path.
	failure = 100
	// guidedFailure takes its place under a guide. Emptying a dead end for a trapped robot can cost
	// the others far more than failure, but a plan that leaves it trapped leaves them all stuck.
	guidedFailure = 2000
	// reaction is the share of a rule's weight that its latest gain replaces.
	reaction = 0.01
	// cooled is the share of the limit after which annealing keeps no loss.
	cooled = 0.9
	// stream sets the search's randomness apart from other uses of a problem's seed.
	stream = 0x6c6e73
)

// Search improves plans. It reuses its memory, so one goroutine uses it at a time.
type Search struct {
	// Heat, if positive, makes the search simulated annealing: it also keeps paths
	// that cost the same, or more by a random amount. The mean of that amount
	// falls from Heat to 0 as the limit is used up.
	Heat float64
	// Sweep lists robots. Those that are delayed or idle are first planned again one at a time, in that order.
	Sweep []int32
	// BlockersOnly makes every neighbourhood one of a delayed robot and those in its way.
	BlockersOnly bool

	workers []*worker

	problem     *mapf.Problem
	temperature float64
	robots      []robot
	delay       int // summed over the robots
	index       occupancy.Index
	starts      search.Starts
	swept       []int32             // those of Sweep that are planned again
	weights     [len(rules)]float64 // each rule's recent gain for a search
	proposals   [roundSize]proposal

	// The memory of the plan that Improve returns.
	paths  []mapf.Path
	failed []bool
}

// robot is one robot's part of a plan.
type robot struct {
	path   mapf.Path
	delay  int // see mapf.Guide.Delay
	failed bool
	parks  bool // on the last cell of its path; a failed robot does not
}

// set makes r a copy of other.
func (r *robot) set(other *robot) {
	*r = robot{path: append(r.path[:0], other.path...), delay: other.delay, failed: other.failed, parks: other.parks}
}

// reserved returns the path that other robots must avoid.
func (r *robot) reserved() mapf.Path {
	if r.failed {
		return nil
	}
	return r.path
}

// New returns a search that runs on some threads; 0 means one for each core.
func New(threads int) *Search {
	s := new(Search)
	for range min(parallel.Threads(threads), roundSize) {
		s.workers = append(s.workers, newWorker(s))
	}
	return s
}

// Improve lowers the summed cost of a plan's paths until the meter, which must
// have a limit, is spent or no robot is delayed. It returns the cost saved.
//
// Each path must end at its last goal or at the end of the window, and be free of
// conflicts with the others. The exceptions are the robots marked in plan.Failed,
// which reserve nothing and for which the search tries to find paths. A robot
// whose route says Stay parks where its path ends.
//
// It points plan.Paths and plan.Failed at memory that is valid until the next
// call, and clears plan.Infeasible if it finds paths for all failed robots.
func (s *Search) Improve(p *mapf.Problem, plan *mapf.Plan, meter *mapf.Meter) (saved int) {
	s.load(p, plan)
	before := s.delay
	made := 0 // proposals
	for {
		size := affordable(*meter)
		if made < len(s.swept) {
			size = min(size, len(s.swept)-made)
		} else if s.delay == 0 {
			break
		}
		if size == 0 {
			break
		}
		s.round(s.proposals[:size], made, meter)
		made += size
	}
	s.store(plan)
	return before - s.delay
}

// round makes and commits some proposals, after a number of others.
func (s *Search) round(proposals []proposal, made int, meter *mapf.Meter) {
	p := s.problem
	s.temperature = s.Heat * float64(p.Guide.Unit()) * max(0, 1-meter.Used()/cooled)
	parallel.For(len(proposals), len(s.workers), func(w, k int) {
		s.workers[w].rng.Reset(p.Seed, stream, uint64(made+k))
		s.workers[w].propose(&proposals[k], made+k, meter)
	})
	for k := range proposals {
		next := &proposals[k]
		searches := max(next.searches, 1)
		meter.Spend(searches)
		gain := s.commit(next)
		if next.rule != sweepRule {
			s.adapt(next.rule, gain, searches*p.Guide.Unit()) // so that the rate is in steps
		}
	}
}

// affordable returns the number of proposals in the next round that are sure to keep within the limit.
func affordable(meter mapf.Meter) (proposals int) {
	for ; proposals < roundSize; proposals++ {
		// The meter is a copy. A proposal fits if its last search could still begin.
		meter.Spend(maxMembers - 1)
		if meter.Spent() {
			break
		}
		meter.Spend(1)
	}
	return proposals
}

// adapt moves the weight of a rule towards what its latest proposal gained for each search.
func (s *Search) adapt(rule, gain, searches int) {
	rate := float64(max(gain, 0)) / float64(searches)
	s.weights[rule] += reaction * (rate - s.weights[rule])
}

// load begins a search from a plan.
func (s *Search) load(p *mapf.Problem, plan *mapf.Plan) {
	for _, w := range s.workers {
		w.reset(p)
	}
	s.problem = p
	s.delay = 0
	s.starts.Update(p)
	s.index.Reset(p.Grid.Size(), p.Window)
	s.robots = slices.Grow(s.robots[:0], len(p.Routes))[:len(p.Routes)]
	for i, path := range plan.Paths {
		route := &p.Routes[i]
		r := robot{path: path, delay: p.Guide.Delay(route, path), parks: route.Stay}
		if plan.Failed != nil && plan.Failed[i] {
			r = s.failedRobot(path)
		}
		s.add(int32(i), &r)
	}
	for rule := range s.weights {
		s.weights[rule] = 1
	}
	s.swept = s.swept[:0]
	for _, i := range s.Sweep {
		if s.robots[i].delay > 0 || p.Routes[i].Idle {
			s.swept = append(s.swept, i)
		}
	}
}

// failedRobot returns a robot that found no path, and so follows one that it has not reserved.
func (s *Search) failedRobot(path mapf.Path) robot {
	if s.problem.Guide != nil {
		return robot{path: path, delay: guidedFailure * mapf.CostUnit, failed: true}
	}
	return robot{path: path, delay: failure, failed: true}
}

// store ends a search, and points the plan at its result.
func (s *Search) store(plan *mapf.Plan) {
	s.problem = nil
	s.paths, s.failed = s.paths[:0], s.failed[:0]
	for _, r := range s.robots {
		s.paths = append(s.paths, r.path)
		s.failed = append(s.failed, r.failed)
	}
	plan.Paths = s.paths
	if plan.Failed != nil {
		plan.Failed = s.failed
		plan.Infeasible = slices.Contains(s.failed, true)
	}
}

// commit adopts a proposal if, after those committed before it, it still gains and fits. It returns the gain.
func (s *Search) commit(next *proposal) (gain int) {
	if !next.better {
		return 0
	}
	for k, i := range next.members {
		if next.robots[k].failed && !s.robots[i].failed {
			return 0 // the robot has been given a path since
		}
		gain += s.robots[i].delay - next.robots[k].delay
	}
	if gain+next.slack <= 0 || !s.fits(next) {
		return 0
	}
	for _, i := range next.members {
		s.remove(i)
	}
	for k, i := range next.members {
		s.add(i, &next.robots[k])
	}
	return gain
}

// fits reports whether a proposal is free of conflicts with the present paths of all the other robots.
func (s *Search) fits(next *proposal) bool {
	w := s.workers[0]
	for _, i := range next.members {
		w.release(&s.robots[i])
	}
	fits := true
	for k := range next.members {
		fits = fits && w.Admits(next.robots[k].reserved(), next.robots[k].parks)
	}
	for _, i := range next.members {
		w.reserve(&s.robots[i])
	}
	return fits
}

// add makes a copy of r the plan of robot i.
func (s *Search) add(i int32, r *robot) {
	s.robots[i].set(r)
	s.delay += r.delay
	s.index.Add(i, r.reserved(), r.parks)
	for _, w := range s.workers {
		w.reserve(r)
	}
}

// remove undoes add.
func (s *Search) remove(i int32) {
	r := &s.robots[i]
	s.delay -= r.delay
	s.index.Remove(i, r.reserved())
	for _, w := range s.workers {
		w.release(r)
	}
}
