package lacam

import (
	"cmp"
	"math"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

const (
	// defaultMemory is the default of Problem.Memory.
	defaultMemory = 512 << 20
	// restartEvery is the mean number of returns to a known configuration after which
	// the search goes on from the start instead. That frees it from a bad early step.
	restartEvery = 1000
	// openBytes is the memory of one entry of the open stack, which grows by doubling.
	openBytes = 16
)

// Result is what a search knows so far.
type Result struct {
	// Paths is the cheapest plan that it has found, or nil. All paths have the same length.
	Paths []mapf.Path
	// Cost is the plan's sum of the times at which the robots finish: by their
	// last arrival, or by their first if they only visit.
	Cost int
	// Proved says that nothing is left to search. No plan is cheaper than both Paths and
	// the bound given to Improve. So if there is neither, the problem has no solution.
	Proved bool
	// OutOfMemory says that the search has reached Problem.Memory, and cannot go on.
	OutOfMemory bool
}

// Search is LaCAM* on one problem. Each call goes on where the last one stopped,
// and spends one unit of its meter's work for each PIBT step. One goroutine uses it at a time.
type Search struct {
	generator
	graph
	memory int
	open   []*node // a stack

	bound int // only plans that cost less are of interest
	best  Result
}

// New returns a search that has not begun, or says what is wrong with the problem.
func New(p Problem) (*Search, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	f, err := newFloor(p.Grid, p.Cells)
	if err != nil {
		return nil, err
	}
	s := &Search{
		generator: newGenerator(&p, f),
		graph:     graph{byHash: map[uint64]*node{}},
		memory:    cmp.Or(p.Memory, defaultMemory),
		bound:     math.MaxInt,
	}
	root := s.newNode(s.start(), s.ranked)
	s.add(root, root.places.hash())
	s.push(root)
	return s, nil
}

// Find searches until it has a plan, or has proved that there is none, or the meter or the memory runs out.
func (s *Search) Find(meter *mapf.Meter) Result {
	for s.best.Paths == nil && s.canGoOn(meter) {
		s.step(meter)
	}
	return s.result()
}

// Improve searches for ever cheaper plans, until it has proved that there are no more, or the meter
// or the memory runs out. It ignores those that do not cost less than a bound, such as the cost of a
// plan from elsewhere. A bound holds for later calls too; math.MaxInt is none.
func (s *Search) Improve(meter *mapf.Meter, bound int) Result {
	s.tighten(bound)
	for s.canGoOn(meter) {
		s.step(meter)
	}
	return s.result()
}

func (s *Search) canGoOn(meter *mapf.Meter) bool {
	return len(s.open) > 0 && !s.full() && !meter.Spent()
}

func (s *Search) full() bool { return s.bytes+openBytes*len(s.open) > s.memory }

func (s *Search) result() Result {
	r := s.best
	r.Proved = len(s.open) == 0 || s.nodes[0].h >= s.bound
	r.OutOfMemory = !r.Proved && s.full()
	return r
}

// promising reports whether a plan within the bound may lead through n.
func (s *Search) promising(n *node) bool { return n.g+n.h < s.bound && !n.dead }

// push makes n the next node, if there is anything to do with it.
func (s *Search) push(n *node) {
	onTop := len(s.open) > 0 && s.open[len(s.open)-1] == n
	if !onTop && s.promising(n) && !n.exhausted() {
		s.open = append(s.open, n)
	}
}

// step is one pass of the loop in the paper's Algorithm 3.
func (s *Search) step(meter *mapf.Meter) {
	n := s.open[len(s.open)-1]
	switch {
	case n.exhausted() || !s.promising(n):
		s.open = s.open[:len(s.open)-1]
	case n.h == 0:
		s.record(n)
	default:
		meter.Spend(1)
		s.expand(n)
	}
}

// expand generates one successor of n, and goes on from there.
func (s *Search) expand(n *node) {
	cost, ok := s.generate(n)
	if !ok {
		return
	}
	hash := s.next.hash()
	next := s.find(s.next, hash)
	if next == nil {
		next = s.newNode(s.next, n.order)
		next.parent = n
		next.g = n.g + cost
		s.add(next, hash)
		s.connect(n, next, cost)
		s.push(next)
		return
	}
	isNew := s.connect(n, next, cost)
	if isNew && s.bound < math.MaxInt && n.g+cost < next.g {
		s.rewire(n)
	}
	s.push(next)
	if s.rng.IntN(restartEvery) == 0 {
		s.push(s.nodes[0])
	}
}

// tighten lowers the bound. Until there is one, costs decide nothing, so they are first brought up to date then.
func (s *Search) tighten(bound int) {
	first := s.bound == math.MaxInt && bound < s.bound
	s.bound = min(s.bound, bound)
	if !first {
		return
	}
	for _, n := range s.nodes[1:] {
		n.g = bound // not promising, until rewire finds a way
	}
	s.rewire(s.nodes[0])
}

// rewire passes cheaper ways on from a node along the known edges, and opens the nodes that become promising.
func (s *Search) rewire(from *node) {
	for queue := []*node{from}; len(queue) > 0; queue = queue[1:] {
		n := queue[0]
		n.queued = false
		for _, e := range n.edges {
			if n.g+e.cost >= e.to.g {
				continue
			}
			wasPromising := s.promising(e.to)
			e.to.parent = n
			e.to.g = n.g + e.cost
			if !wasPromising {
				s.push(e.to)
			}
			if s.promising(e.to) && !e.to.queued {
				e.to.queued = true
				queue = append(queue, e.to)
			}
		}
	}
}

// record makes the way to a goal node the best plan.
func (s *Search) record(goal *node) {
	s.tighten(goal.g + 1)
	var way []*node
	for n := goal; n != nil; n = n.parent {
		way = append(way, n)
	}
	slices.Reverse(way)
	s.best = Result{Paths: make([]mapf.Path, len(s.robots))}
	for i := range s.robots {
		path := make(mapf.Path, len(way))
		finish := 0
		for t, n := range way {
			p := n.places[i]
			path[t] = s.floor.outer(p.cell())
			if !p.finished() && p.cell() != s.robots[i].Goal {
				finish = t + 1
			}
		}
		s.best.Paths[i] = path
		s.best.Cost += finish
	}
	// This is less than goal.g if a robot has waited on its goal where it could have parked.
	s.tighten(s.best.Cost)
}
