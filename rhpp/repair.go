package rhpp

import (
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/pibt"
)

// The names of the repairs.
const (
	// RepairPIBT runs PIBT steps in which each robot prefers its planned next cell, failed robots first.
	RepairPIBT = "pibt"
	// RepairWait is the paper's: robots keep to their paths and wait where they would collide.
	RepairWait = "wait"
)

// The random streams of one planning step.
const (
	streamOrders = iota
	streamRepair
)

// Repairer makes the executed steps of any plan safe. It reuses its memory, so
// one goroutine uses it at a time.
type Repairer struct {
	kind string
	rng  *seed.Rand

	grid    *mapf.Grid
	checker *mapf.Checker
	stepper *pibt.Stepper
	waiter  waiter

	robots   []pibt.Robot
	order    Order
	progress []int // how far along its planned path each robot is
	done     []int
	paths    []mapf.Path
}

// NewRepairer returns the repair of a name.
func NewRepairer(kind string) (*Repairer, error) {
	return &Repairer{kind: kind, rng: seed.New(0)}, bad.Choice("repair", kind, RepairPIBT, RepairWait)
}

// Repair leaves a plan alone if its first p.Period steps are safe. Otherwise it
// points plan.Paths at safe paths of that many steps, valid until the next call.
// Each given path must begin at its robot's start and make only legal moves.
func (r *Repairer) Repair(p *mapf.Problem, plan *mapf.Plan) {
	if p.Grid != r.grid {
		r.grid, r.checker, r.stepper, r.waiter = p.Grid, mapf.NewChecker(p.Grid), pibt.New(p.Grid), newWaiter(p.Grid)
		r.stepper.Swap = false // backing out of a corridor would undo the plans of the robots behind
	}
	if r.checker.Legal(plan.Paths, p.Period) {
		return
	}
	r.begin(p, plan)
	for time := 1; time <= p.Period; time++ {
		for i := range r.robots {
			robot, path := &r.robots[i], plan.Paths[i]
			robot.Goal, robot.Prefer = p.Routes[i].Field(r.done[i]), mapf.NoCell
			if mapf.At(path, r.progress[i]) == robot.At && r.progress[i]+1 < len(path) {
				robot.Prefer = path[r.progress[i]+1]
			}
		}
		if r.kind == RepairWait {
			seed.Shuffle(r.rng.Rand, r.order)
			r.waiter.step(r.robots, r.order)
		} else {
			r.stepper.Step(r.robots, r.order, r.rng.Rand)
		}
		for i := range r.robots {
			robot := &r.robots[i]
			if robot.Next == mapf.At(plan.Paths[i], time) && r.kind == RepairPIBT {
				r.progress[i] = time // on schedule, or back on it
			} else if robot.Next == robot.Prefer {
				r.progress[i]++
			}
			robot.At, r.done[i] = robot.Next, p.Routes[i].Advance(robot.Next, r.done[i])
			r.paths[i] = append(r.paths[i], robot.At)
		}
	}
	plan.Paths = r.paths
}

func (r *Repairer) begin(p *mapf.Problem, plan *mapf.Plan) {
	n := len(p.Routes)
	r.rng.Reset(p.Seed, streamRepair)
	r.robots, r.progress, r.done, r.paths = resize(r.robots, n), resize(r.progress, n), resize(r.done, n), resize(r.paths, n)
	r.order = resize(r.order, n)
	for i := range n {
		start := p.Routes[i].Start
		r.robots[i].At, r.progress[i], r.done[i], r.paths[i] = start, 0, 0, append(r.paths[i][:0], start)
		r.order[i] = int32(i)
	}
	if plan.Order != nil {
		copy(r.order, plan.Order)
	} else {
		seed.Shuffle(r.rng.Rand, r.order)
	}
	failures := 0
	for k, i := range r.order {
		if plan.Failed != nil && plan.Failed[i] {
			copy(r.order[failures+1:], r.order[failures:k])
			r.order[failures] = i
			failures++
		}
	}
}
