package lns

import (
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/search"
)

// trafficDepth bounds the steps in which ties are broken away from the rest of the neighbourhood.
const trafficDepth = 32

// proposal is new paths for a neighbourhood.
type proposal struct {
	rule     int
	members  []int32
	robots   [size]robot // for each member
	slack    int         // what annealing adds to its gain
	better   bool        // than the plan from which it was made, given the slack
	searches int
}

// worker makes proposals on one thread. It only reads the search.
type worker struct {
	search  *Search
	grid    *mapf.Grid
	rng     *seed.Rand
	table   *search.Table   // the plan's reservations, between proposals
	traffic *search.Traffic // the old paths of the members not yet planned
	depth   int             // of traffic
	wave    search.Wave

	members []int32
	wanted  int // the number of members
	cells   []mapf.Cell
}

// reset readies the worker for a problem, with no reservations.
func (w *worker) reset(p *mapf.Problem) {
	if depth := min(p.Window, trafficDepth); p.Grid != w.grid || depth != w.depth {
		w.grid, w.table = p.Grid, search.NewTable(p.Grid, p.Window)
		w.depth, w.traffic = depth, search.NewTraffic(p.Grid, depth)
	}
	w.table.Reset(p.Window)
}

// propose plans a neighbourhood again. It gives up as soon as the new paths cannot cost less than the old.
func (w *worker) propose(q *proposal, meter *mapf.Meter) {
	old := w.search.robots
	q.rule = w.gather()
	q.members, q.searches = append(q.members[:0], w.members...), 0

	if q.slack = 0; w.search.Heat > 0 {
		q.slack = 1 + int(w.search.temperature*w.rng.ExpFloat64())
	}
	gain := q.slack
	for _, i := range q.members {
		gain += old[i].delay
		w.table.Release(old[i].reserved())
		w.traffic.Add(old[i].path)
	}
	planned := 0
	for k, i := range q.members {
		if w.traffic.Remove(old[i].path); planned < k || gain <= 0 || meter.Late() {
			continue
		}
		if w.plan(q, k) {
			w.table.Reserve(q.robots[k].reserved())
			gain -= q.robots[k].delay
			planned++
		}
	}
	q.better = planned == len(q.members) && gain > 0

	for k := range planned {
		w.table.Release(q.robots[k].reserved())
	}
	for _, i := range q.members {
		w.table.Reserve(old[i].reserved())
	}
}

// plan gives member k its cheapest path. Only a robot that had failed may fail.
func (w *worker) plan(q *proposal, k int) (ok bool) {
	route, old, r := &w.search.problem.Routes[q.members[k]], &w.search.robots[q.members[k]], &q.robots[k]
	if old.delay == 0 && w.table.Admits(old.path) {
		r.set(old)
		return true
	}
	q.searches++
	path, cost, found := w.wave.Find(w.table, w.traffic, route, r.path)
	if *r = (robot{path: path, delay: cost - route.Length()}); !found {
		r.set(old)
	}
	return found || old.failed
}
