package lns

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/search"
)

// trafficDepth bounds the steps in which ties are broken away from the rest of the neighbourhood.
const trafficDepth = 32

// Under a guide the members' old paths have soft costs. They are kept small, or no member would leave its own.
const (
	softHalvings = 4
	// softAllowance is what a search may spend on them, beyond the delay that would make a proposal useless.
	softAllowance = mapf.CostUnit / 2
)

// proposal is new paths for a neighbourhood.
type proposal struct {
	rule     int               // that gathered the neighbourhood
	members  []int32           // in the order in which they were planned
	robots   [maxMembers]robot // for each member
	slack    int               // what annealing adds to its gain
	better   bool              // than the plan from which it was made, given the slack
	searches int
}

// worker makes proposals on one thread. It only reads the search.
type worker struct {
	search *Search
	grid   *mapf.Grid
	guide  *mapf.Guide
	rng    *seed.Rand

	// Between proposals the table holds the whole plan, and the traffic nothing.
	search.Prioritized
	depth int // of the traffic

	members []int32
	wanted  int // the number of members
	cells   []mapf.Cell
}

func newWorker(s *Search) *worker {
	return &worker{search: s, rng: seed.New(0), Prioritized: search.Prioritized{Finder: new(search.Wave)}}
}

// reset readies the worker for a problem, with no reservations.
func (w *worker) reset(p *mapf.Problem) {
	if depth := min(p.Window, trafficDepth); p.Grid != w.grid || depth != w.depth {
		w.grid = p.Grid
		w.depth = depth
		w.Table = search.NewTable(p.Grid, p.Window)
		w.Traffic = search.NewTraffic(p.Grid, depth)
	}
	if p.Guide != w.guide {
		w.guide = p.Guide
		w.Finder = search.NewFinder(p.Guide)
	}
	w.Traffic.Halvings = softHalvings
	w.Table.ResetFor(p)
}

func (w *worker) reserve(r *robot) { w.Reserve(r.reserved(), r.parks) }

func (w *worker) release(r *robot) { w.Release(r.reserved(), r.parks) }

func (w *worker) pinned(i int32) bool { return w.search.problem.Routes[i].Pinned != nil }

// stay returns what a member holds until its turn. That is nothing unless its old path has held it too.
func (w *worker) stay(i int32) mapf.Path {
	stay, old := w.search.starts.Stay(i), w.search.robots[i].reserved()
	if len(stay) > len(old) || !slices.Equal(stay, old[:len(stay)]) {
		return nil
	}
	return stay
}

// propose gathers the neighbourhood of a number and plans it again around all the other robots.
func (w *worker) propose(next *proposal, number int, meter *mapf.Meter) {
	next.rule = w.gather(number)
	next.members = append(next.members[:0], w.members...)
	next.members = slices.DeleteFunc(next.members, w.pinned)
	next.slack = w.drawSlack()
	next.searches = 0
	next.better = false

	// The members' old paths no longer forbid anything, but still break ties.
	old := w.search.robots
	for _, i := range next.members {
		w.release(&old[i])
		w.Table.Reserve(w.stay(i))
		w.Traffic.Add(old[i].path)
	}

	turns := w.replan(next, meter)

	// Put the table and the traffic back as they were.
	for k := range turns {
		w.release(&next.robots[k])
	}
	for _, i := range next.members[turns:] {
		w.Table.Release(w.stay(i))
		w.Traffic.Remove(old[i].path)
	}
	for _, i := range next.members {
		w.reserve(&old[i])
	}
}

// drawSlack returns the loss from which annealing refuses a proposal.
func (w *worker) drawSlack() int {
	if w.search.Heat > 0 {
		return 1 + int(w.search.temperature*w.rng.ExpFloat64())
	}
	return 0
}

// replan gives the members their cheapest paths, and returns how many had a turn. It gives up
// as soon as the new paths cannot be better, or a robot that had a path finds none.
func (w *worker) replan(next *proposal, meter *mapf.Meter) (turns int) {
	routes, old := w.search.problem.Routes, w.search.robots
	gain := next.slack // if the members that are still to be planned are not delayed
	for _, i := range next.members {
		gain += old[i].delay
	}
	if gain <= 0 || meter.Late() {
		return 0
	}
	lostPath := false

	turn := func(k int) search.Turn {
		i := next.members[k]
		turn := search.Turn{Route: &routes[i], Expected: old[i].path, Held: w.stay(i), Buffer: next.robots[k].path}
		turn.Parks = routes[i].Stay
		turn.GiveUp = gain + softAllowance
		if old[i].delay == 0 && next.rule != sweepRule {
			turn.Keep = old[i].path
		}
		return turn
	}
	record := func(k int, outcome search.Outcome) bool {
		i, member := next.members[k], &next.robots[k]
		if outcome.Kept {
			member.set(&old[i])
		} else {
			next.searches++
			delay := outcome.Cost - w.guide.LeastCost(&routes[i])
			*member = robot{path: outcome.Path, delay: delay, parks: routes[i].Stay}
		}
		if outcome.Failed {
			member.set(new(w.search.failedRobot(old[i].path)))
			lostPath = !old[i].failed
		}
		gain -= member.delay
		return !lostPath && gain > 0 && !meter.Late()
	}
	turns = w.Plan(len(next.members), turn, record)
	next.better = turns == len(next.members) && !lostPath && gain > 0
	return turns
}
