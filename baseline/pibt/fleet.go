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

	active  []int32      // the robots with goals left, from the highest priority down
	robots  []pibt.Robot // for each of them
	order   []int32
	robotOn []*pibt.Robot // for each cell
}

// member is what the fleet knows of one robot.
type member struct {
	rank     int       // fixed and random, to break ties
	finished int       // the time of its latest goal
	rest     mapf.Path // of its last plan

	// During a rollout:
	bearing mapf.Bearing
	wanted  mapf.Cell // see pibt.Robot
	done    int       // the goals that it has reached
	since   int       // the time of the latest
	turn    int       // the lowest chooses first
}

// roll returns paths of some steps that are free of conflicts, valid until the
// next call. A path ends early at its last goal.
func (f *fleet) roll(p *mapf.Problem, steps int) []mapf.Path {
	f.begin(p)
	finished := func(i int32) bool { return f.members[i].done == len(p.Routes[i].Goals) }
	for t := 0; t < steps && len(f.active) > 0; t++ {
		f.sort(p, t)
		f.step(p, t)
		f.active = slices.DeleteFunc(f.active, finished)
	}
	return f.paths
}

// showNextMoves continues the paths of the robots that end a rollout turning, so that they turn the right way.
func (f *fleet) showNextMoves(p *mapf.Problem) {
	if !p.Guide.Turns() {
		return
	}
	for _, i := range f.active {
		m, path := &f.members[i], f.paths[i]
		if m.wanted != path[len(path)-1] {
			f.paths[i] = p.Grid.TurnAndMove(path, m.bearing, m.wanted)
		}
	}
}

// commit records the paths whose first period will be executed. The next rollout prefers their rest.
func (f *fleet) commit(p *mapf.Problem, paths []mapf.Path) {
	for i, path := range paths {
		m := &f.members[i]
		done := 0
		for t := 1; t <= p.Period; t++ {
			if now := p.Routes[i].Advance(mapf.At(path, t), done); now > done {
				done = now
				m.finished = p.Time + t
			}
		}
		m.rest = append(m.rest[:0], path[min(p.Period, len(path)):]...)
	}
}

// forgetRest makes the next rollout choose afresh.
func (f *fleet) forgetRest() {
	for i := range f.members {
		f.members[i].rest = f.members[i].rest[:0]
	}
}

// begin puts every robot on its start.
func (f *fleet) begin(p *mapf.Problem) {
	if p.Time == 0 || p.Grid != f.grid || len(p.Routes) != len(f.members) {
		f.newRun(p)
	}
	f.rng.Reset(p.Seed, streamTies)
	f.stepper.Swap = f.options.Swap
	f.stepper.Guide = p.Guide
	f.active = f.active[:0]
	for i := range f.members {
		m := &f.members[i]
		m.done = 0
		m.bearing = p.Routes[i].Facing.Bearing()
		m.since = m.finished
		if p.Guide != nil && p.Routes[i].Idle {
			m.rest = nil // it leads back to an earlier resting place, perhaps in circles
		}
		if pinned := p.Routes[i].Pinned; pinned != nil {
			m.rest = append(m.rest[:0], pinned...)
		}
		f.paths[i] = append(f.paths[i][:0], p.Routes[i].Start)
		f.active = append(f.active, int32(i))
	}
}

// newRun forgets earlier problems, and draws the robots' ranks.
func (f *fleet) newRun(p *mapf.Problem) {
	robots := len(p.Routes)
	f.grid = p.Grid
	f.stepper = pibt.New(p.Grid)
	f.robotOn = make([]*pibt.Robot, p.Grid.Size())
	f.members = make([]member, robots)
	f.paths = make([]mapf.Path, robots)
	f.rng = seed.New(p.Seed, streamRanks)
	for i, rank := range f.rng.Perm(robots) {
		f.members[i].rank = rank
	}
}

// sort puts the active robots in their order of priority at time t.
func (f *fleet) sort(p *mapf.Problem, t int) {
	for _, i := range f.active {
		m, route := &f.members[i], &p.Routes[i]
		at := f.paths[i][t]
		switch {
		case route.Pinned != nil:
			m.turn = math.MinInt
		case route.Idle:
			m.turn = math.MaxInt
		case p.Guide != nil && leavesDeadEnd(p.Grid, at, route.Goals[m.done]):
			m.turn = -p.Grid.DeadEnds().Depth(at) // before all others, and the deepest pushes the rest out
		case f.options.Priority == PriorityOldest:
			m.turn = m.since
		default:
			m.turn = route.Field(m.done).From(at)
		}
	}
	slices.SortFunc(f.active, func(i, j int32) int {
		a, b := &f.members[i], &f.members[j]
		return cmp.Or(cmp.Compare(a.turn, b.turn), a.rank-b.rank)
	})
}

// leavesDeadEnd reports whether a robot is in a dead end that does not hold its goal.
func leavesDeadEnd(g *mapf.Grid, at, goal mapf.Cell) bool {
	mouth := g.DeadEnds().Mouth(at)
	return mouth != mapf.NoCell && mouth != g.DeadEnds().Mouth(goal)
}

// step moves the active robots from time t to the next.
func (f *fleet) step(p *mapf.Problem, t int) {
	f.robots, f.order = f.robots[:0], f.order[:0]
	for k, i := range f.active {
		r := pibt.Robot{At: f.paths[i][t], Bearing: f.members[i].bearing}
		r.Aim(p.Guide, &p.Routes[i], f.members[i].done)
		f.robots = append(f.robots, r)
		f.order = append(f.order, int32(k))
	}
	for k := range f.robots {
		f.robotOn[f.robots[k].At] = &f.robots[k]
	}
	for k, i := range f.active {
		r := &f.robots[k]
		rest := f.members[i].rest
		if t+1 < len(rest) && rest[t] == r.At {
			r.Prefer = rest[t+1]
		} else {
			r.Prefer = f.preferred(p.Guide, r)
		}
	}
	f.stepper.Step(f.robots, f.order, f.rng.Rand)
	for k, i := range f.active {
		r, m := &f.robots[k], &f.members[i]
		f.paths[i] = append(f.paths[i], r.Next)
		f.robotOn[r.At] = nil
		m.bearing, m.wanted = r.Bearing.After(p.Grid, r.At, r.Next), r.Wanted
		if done := p.Routes[i].Advance(r.Next, m.done); done > m.done {
			m.done = done
			m.since = p.Time + t + 1
		}
	}
}
