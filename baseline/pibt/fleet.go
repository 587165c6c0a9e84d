package pibt

import (
	"cmp"
	"math"
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/pibt"
)

// The random streams of one planning step.
const (
	streamRanks = iota
	streamTies
)

// fleet chains PIBT steps into paths. From one planning step to the next it keeps
// the robots' priorities and the rest of their plan.
type fleet struct {
	options Options

	grid    *mapf.Grid
	stepper *pibt.Stepper
	rng     *seed.Rand
	members []member
	paths   []mapf.Path

	active []int32      // the robots with goals left, from the highest priority down
	robots []pibt.Robot // for each of them
	order  []int32
	goalOn []*mapf.Field // for each cell, that of the robot on it
}

// member is what the fleet knows of one robot.
type member struct {
	rank     int       // fixed and random, to break ties
	finished int       // the time of its latest goal
	guide    mapf.Path // the rest of its last plan

	done, since, urgency int // during a rollout; a low urgency goes first
}

// roll returns paths of some steps that are free of conflicts, valid until the
// next call. A path ends early at its last goal.
func (f *fleet) roll(p *mapf.Problem, steps int) []mapf.Path {
	f.begin(p)
	for t := 0; t < steps && len(f.active) > 0; t++ {
		f.sort(p, t)
		f.step(p, t)
		f.active = slices.DeleteFunc(f.active, func(i int32) bool { return f.members[i].done == len(p.Routes[i].Goals) })
	}
	return f.paths
}

// commit records the paths whose first period will be executed. The next rollout prefers their rest.
func (f *fleet) commit(p *mapf.Problem, paths []mapf.Path) {
	for i, path := range paths {
		m, done := &f.members[i], 0
		for t := 1; t <= p.Period; t++ {
			if now := p.Routes[i].Advance(mapf.At(path, t), done); now > done {
				done, m.finished = now, p.Time+t
			}
		}
		m.guide = append(m.guide[:0], path[min(p.Period, len(path)):]...)
	}
}

func (f *fleet) begin(p *mapf.Problem) {
	if n := len(p.Routes); p.Time == 0 || p.Grid != f.grid || n != len(f.members) {
		f.grid, f.stepper, f.goalOn = p.Grid, pibt.New(p.Grid), make([]*mapf.Field, p.Grid.Size())
		f.rng, f.members, f.paths = seed.New(p.Seed, streamRanks), make([]member, n), make([]mapf.Path, n)
		for i, rank := range f.rng.Perm(n) {
			f.members[i].rank = rank
		}
	}
	f.rng.Reset(p.Seed, streamTies)
	f.stepper.Swap, f.active = f.options.Swap, f.active[:0]
	for i := range f.members {
		m := &f.members[i]
		m.done, m.since = 0, m.finished
		f.paths[i], f.active = append(f.paths[i][:0], p.Routes[i].Start), append(f.active, int32(i))
	}
}

func (f *fleet) sort(p *mapf.Problem, t int) {
	for _, i := range f.active {
		switch m, route := &f.members[i], &p.Routes[i]; {
		case route.Idle:
			m.urgency = math.MaxInt
		case f.options.Priority == PriorityOldest:
			m.urgency = m.since
		default:
			m.urgency = route.Field(m.done).From(f.paths[i][t])
		}
	}
	slices.SortFunc(f.active, func(i, j int32) int {
		a, b := &f.members[i], &f.members[j]
		return cmp.Or(cmp.Compare(a.urgency, b.urgency), a.rank-b.rank)
	})
}

// step moves the active robots from time t to the next.
func (f *fleet) step(p *mapf.Problem, t int) {
	f.robots, f.order = f.robots[:0], f.order[:0]
	for k, i := range f.active {
		r := pibt.Robot{At: f.paths[i][t], Goal: p.Routes[i].Field(f.members[i].done)}
		f.robots, f.order, f.goalOn[r.At] = append(f.robots, r), append(f.order, int32(k)), r.Goal
	}
	for k, i := range f.active {
		if r, guide := &f.robots[k], f.members[i].guide; t+1 < len(guide) && guide[t] == r.At {
			r.Prefer = guide[t+1]
		} else {
			r.Prefer = f.leastInTheWay(r)
		}
	}
	f.stepper.Step(f.robots, f.order, f.rng.Rand)
	for k, i := range f.active {
		r, m := &f.robots[k], &f.members[i]
		f.paths[i], f.goalOn[r.At] = append(f.paths[i], r.Next), nil
		if done := p.Routes[i].Advance(r.Next, m.done); done > m.done {
			m.done, m.since = done, p.Time+t+1
		}
	}
}

// leastInTheWay returns, of the cells that take r nearer to its goal, one that
// the fewest other robots stand on or would like to enter.
func (f *fleet) leastInTheWay(r *pibt.Robot) mapf.Cell {
	best, least := mapf.NoCell, math.Inf(1)
	for _, c := range f.grid.Next(r.At) {
		if r.Goal.From(c) >= r.Goal.From(r.At) {
			continue
		}
		rivals := f.rng.Float64()
		if f.goalOn[c] != nil {
			rivals++
		}
		for _, from := range f.grid.Prev(c) {
			if goal := f.goalOn[from]; goal != nil && from != r.At && goal.From(c) < goal.From(from) {
				rivals++
			}
		}
		if rivals < least {
			best, least = c, rivals
		}
	}
	return best
}
