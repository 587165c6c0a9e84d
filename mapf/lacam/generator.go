package lacam

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/pibt"
)

// generator makes the successors of nodes. Its cells are those of the floor.
type generator struct {
	floor  floor
	robots []Robot
	fields []*mapf.Field // for each robot that has a goal
	ranked []int32       // the robots, the farthest from its goal at the start first
	prefer func(robot int, at mapf.Cell) mapf.Cell
	rng    *seed.Rand

	stepper *pibt.Stepper
	movers  []pibt.Robot
	next    configuration // the latest successor
}

func newGenerator(p *Problem, f floor) generator {
	g := generator{
		floor:   f,
		robots:  slices.Clone(p.Robots),
		fields:  make([]*mapf.Field, len(p.Robots)),
		prefer:  p.Prefer,
		rng:     seed.New(p.Seed),
		stepper: pibt.New(f.Grid),
		movers:  make([]pibt.Robot, len(p.Robots)),
		next:    make(configuration, len(p.Robots)),
	}
	for i := range g.robots {
		r := &g.robots[i]
		r.Start, r.Goal = f.inner(r.Start), f.inner(r.Goal)
		if r.Goal != mapf.NoCell {
			g.fields[i] = f.DistanceTo(r.Goal)
		}
		g.ranked = append(g.ranked, int32(i))
	}
	start := g.start()
	seed.Shuffle(g.rng.Rand, g.ranked)
	slices.SortStableFunc(g.ranked, func(i, j int32) int {
		return g.distance(j, start[j]) - g.distance(i, start[i])
	})
	return g
}

// start returns the configuration at time 0.
func (g *generator) start() configuration {
	places := make(configuration, len(g.robots))
	for i, r := range g.robots {
		places[i] = placeOf(r.Start, r.Goal == mapf.NoCell || r.Visit && r.Goal == r.Start)
	}
	return places
}

// distance returns the steps that robot i still needs at least.
func (g *generator) distance(i int32, p place) int {
	if p.finished() {
		return 0
	}
	return g.fields[i].From(p.cell())
}

// parked reports whether robot i may never move again.
func (g *generator) parked(i int32, p place) bool { return p.finished() && g.robots[i].parks() }

// newNode returns the node of a configuration, given the order of the robots one step before.
// As in PIBT, robots on their way keep their order, and the others go to the back.
func (g *generator) newNode(places configuration, before []int32) *node {
	n := &node{
		places:      slices.Clone(places),
		order:       make([]int32, 0, len(before)),
		constraints: cursor{turn: g.rng.Uint32()},
	}
	for _, i := range before {
		distance := g.distance(i, places[i])
		if distance > 0 {
			n.order = append(n.order, i)
			n.h += distance
			n.dead = n.dead || distance == mapf.Unreachable
		}
	}
	for _, i := range g.ranked {
		p := places[i]
		arrived := p.finished() || p.cell() == g.robots[i].Goal
		if arrived && !g.parked(i, p) {
			n.order = append(n.order, i)
		}
	}
	return n
}

// generate makes g.next a successor of n under its next constraint, and returns the
// cost of that step. It fails if PIBT finds no step that obeys the constraint.
func (g *generator) generate(n *node) (cost int, ok bool) {
	copy(g.next, n.places)
	for i, p := range n.places {
		g.movers[i] = g.mover(int32(i), p)
	}
	g.constrain(n)
	ok = g.stepper.Complete(g.movers, n.order, g.rng.Rand)
	if !ok {
		return 0, false
	}
	for i, r := range g.robots {
		to := g.movers[i].Next
		finished := g.next[i].finished() // before this step
		if !finished {
			cost++
		}
		g.next[i] = placeOf(to, finished || r.Visit && to == r.Goal)
	}
	return cost, true
}

// mover describes robot i to PIBT.
func (g *generator) mover(i int32, p place) pibt.Robot {
	at := p.cell()
	m := pibt.Robot{At: at, Goal: g.fields[i], Prefer: mapf.NoCell, Next: mapf.NoCell}
	switch {
	case g.parked(i, p):
		m.Next = at
	case p.finished():
		m.Free = true
		m.Goal = g.floor.DistanceTo(at) // it rests until it is pushed
	case g.prefer != nil:
		m.Prefer = g.floor.inner(g.prefer(int(i), g.floor.outer(at)))
	}
	return m
}
