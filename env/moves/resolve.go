package moves

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/pibt"
)

// The rules for wishes that collide. Wishes that do not are granted by all of them.
const (
	// ResolveWait makes robots wait, as POGEMA's rule "soft" does.
	ResolveWait = "wait"
	// ResolvePIBT takes each wish as a robot's first choice in a step of PIBT.
	ResolvePIBT = "pibt"
	// ResolveNone leaves the wishes as they are, so that the simulator refuses a collision.
	ResolveNone = "none"
)

const nobody int32 = -1

// A Resolver turns wishes into a plan of one step. It remembers nothing, but it
// reuses its memory, so one goroutine uses it at a time.
type Resolver struct {
	rule string
	grid *mapf.Grid
	plan mapf.Plan

	// For each robot: its cell after the step, and its facings before and after.
	next    []mapf.Cell
	facings [][]mapf.Direction

	// For each cell, the robot that is on it and the one that is to be. All nobody between calls.
	now, then []int32

	stepper *pibt.Stepper
	rng     *seed.Rand
	robots  []pibt.Robot
	order   []int32
	keys    []uint64
}

// NewResolver returns a resolver for a fleet on a grid.
func NewResolver(g *mapf.Grid, robots int, rule string) (*Resolver, error) {
	if err := bad.Choice("resolve", rule, ResolveWait, ResolvePIBT, ResolveNone); err != nil {
		return nil, err
	}
	empty := slices.Repeat([]int32{nobody}, g.Size())
	r := &Resolver{rule: rule, grid: g, next: make([]mapf.Cell, robots), now: empty, then: slices.Clone(empty)}
	r.plan.Paths = slices.Collect(slices.Chunk(make([]mapf.Cell, 2*robots), 2))
	r.facings = slices.Collect(slices.Chunk(make([]mapf.Direction, 2*robots), 2))
	if rule == ResolvePIBT {
		r.stepper = pibt.New(g)
		r.stepper.Swap = false // it would overrule wishes that collide with nothing
		r.rng = seed.New(0)
		r.robots = make([]pibt.Robot, robots)
	}
	return r, nil
}

// Resolve returns the step that comes of a wish for each robot. It is valid until the next call.
func (r *Resolver) Resolve(p *mapf.Problem, wishes []Move) (*mapf.Plan, error) {
	if err := Check(wishes, len(r.next)); err != nil {
		return nil, err
	}
	turning, strict := p.Guide.Turns(), r.rule == ResolveNone
	for i, wish := range wishes {
		from := poseOf(&p.Routes[i])
		to, allowed := from.after(r.grid, wish, turning)
		if strict && !allowed {
			return nil, bad.Input("time %d: robot %d cannot move %s from %s",
				p.Time+1, i, names[wish], r.grid.Name(from.cell))
		}
		r.next[i] = to.cell
		r.facings[i][0], r.facings[i][1] = from.facing, to.facing
	}
	switch r.rule {
	case ResolveWait:
		r.holdBack(p)
	case ResolvePIBT:
		r.inherit(p, wishes)
		if turning {
			r.turnFirst(p)
		}
	}
	for i, path := range r.plan.Paths {
		path[0], path[1] = p.Routes[i].Start, r.next[i]
	}
	r.plan.Facings = nil
	if turning {
		r.plan.Facings = r.facings
	}
	return &r.plan, nil
}

// holdBack makes robots wait until no two collide. Two that would swap both wait. A cell goes to
// the robot that stays on it, or else to the lowest number that wants it.
func (r *Resolver) holdBack(p *mapf.Problem) {
	for i := range r.next {
		r.now[p.Routes[i].Start] = int32(i)
	}
	for i, to := range r.next {
		from := p.Routes[i].Start
		if other := r.now[to]; other > int32(i) && r.next[other] == from {
			r.next[i], r.next[other] = from, to
		}
	}
	for i := range r.next {
		if to := r.next[i]; r.then[to] == nobody {
			r.then[to] = int32(i)
		} else {
			r.stay(p, int32(i))
		}
	}
	for i, to := range r.next {
		r.now[p.Routes[i].Start], r.then[to] = nobody, nobody
	}
}

// stay keeps a robot on its cell, and so also the queue of those that were to follow it.
func (r *Resolver) stay(p *mapf.Problem, robot int32) {
	for robot != nobody {
		cell := p.Routes[robot].Start
		follower := r.then[cell]
		r.next[robot] = cell
		r.then[cell] = robot
		robot = follower
	}
}

// inherit takes a step of PIBT in which each robot tries its wish, and then its cheapest moves.
func (r *Resolver) inherit(p *mapf.Problem, wishes []Move) {
	r.rng.Reset(p.Seed)
	r.stepper.Guide = p.Guide
	for i, wish := range wishes {
		robot := &r.robots[i]
		*robot = pibt.Robot{At: p.Routes[i].Start, Prefer: r.next[i], Bearing: p.Routes[i].Facing.Bearing()}
		if _, allowed := poseOf(&p.Routes[i]).after(r.grid, wish, p.Guide.Turns()); !allowed {
			robot.Prefer = mapf.NoCell
		}
		robot.Aim(p.Guide, &p.Routes[i], 0)
	}
	r.stepper.Step(r.robots, r.priorities(p), r.rng.Rand)
	for i := range r.robots {
		r.next[i] = r.robots[i].Next
	}
}

// turnFirst turns each robot towards the cell that PIBT has chosen for it. Until it faces that, it has to stay.
func (r *Resolver) turnFirst(p *mapf.Problem) {
	for i, robot := range r.robots {
		if from := poseOf(&p.Routes[i]); robot.Wanted != from.cell {
			r.facings[i][1] = from.facing.Towards(r.grid.Direction(from.cell, robot.Wanted))
		}
	}
}

// priorities lists first the robots that have to leave a dead end, the deepest before the
// others, then the rest by the distance to their goals, and last those without one.
func (r *Resolver) priorities(p *mapf.Problem) []int32 {
	deadEnds := r.grid.DeadEnds()
	r.keys = r.keys[:0]
	for i := range p.Routes {
		route := &p.Routes[i]
		rank := route.Field(0).From(route.Start)
		mouth := deadEnds.Mouth(route.Start)
		if route.Idle {
			rank = mapf.Unreachable
		} else if mouth != mapf.NoCell && mouth != deadEnds.Mouth(route.Goals[0]) {
			rank = -deadEnds.Depth(route.Start)
		}
		r.keys = append(r.keys, uint64(rank+mapf.Unreachable)<<32|uint64(i)) // the robot rides in the low half
	}
	slices.Sort(r.keys)
	r.order = r.order[:0]
	for _, key := range r.keys {
		r.order = append(r.order, int32(uint32(key)))
	}
	return r.order
}
