package rhpp

import (
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/compute/wait"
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
	// swaps is pibt.Stepper.Swap. It is off for the repair of a period, where
	// backing out of a corridor would undo the plans of the robots behind.
	swaps bool

	grid    *mapf.Grid
	checker *mapf.Checker
	stepper *pibt.Stepper
	waiter  *wait.Repair

	robots   []pibt.Robot
	moves    []wait.Move
	order    Order
	behind   Order // the memory of moveToFront
	progress []int // how far along its planned path each robot is
	done     []int // how many goals it has finished
	paths    []mapf.Path
	pinned   []int32
	closed   []mapf.Cell // the cells that those still need
}

// NewRepairer returns the repair of a name.
func NewRepairer(kind string) (*Repairer, error) {
	return &Repairer{kind: kind, rng: seed.New(0)}, bad.Choice("repair", kind, RepairPIBT, RepairWait)
}

// Repair leaves a plan alone if its first p.Period steps are safe. Otherwise it
// points plan.Paths at safe paths of that many steps, valid until the next call.
// Each given path must begin at its robot's start and make only legal moves.
//
// With turning a repaired path may go on to one more move, which is not safe, and only says which way to turn.
func (r *Repairer) Repair(p *mapf.Problem, plan *mapf.Plan) {
	r.fit(p)
	if len(r.pinned) == 0 && r.checker.Legal(plan.Paths, p.Period) && canFollow(p, plan.Paths) {
		return
	}
	r.drive(p, plan)
}

// fit readies the repairer for a problem.
func (r *Repairer) fit(p *mapf.Problem) {
	r.useGrid(p.Grid)
	r.stepper.Guide = p.Guide
	r.findPinned(p)
}

// drive takes the steps of a period, in which each robot keeps to its path in the plan as far as it can.
func (r *Repairer) drive(p *mapf.Problem, plan *mapf.Plan) {
	r.begin(p, plan)
	for time := 1; time <= p.Period; time++ {
		r.setWishes(p, plan.Paths)
		switch {
		case len(r.pinned) > 0:
			r.stepAroundPinned(p, time)
		case r.kind == RepairWait:
			r.moveOrWait()
		default:
			r.stepper.Step(r.robots, r.order, r.rng.Rand)
		}
		r.advance(p, plan.Paths, time)
	}
	if p.Guide.Turns() {
		r.showNextMoves(p, plan.Paths)
	}
	plan.Paths = r.paths
	plan.Facings = nil
}

// canFollow reports whether all paths leave time for their turns.
func canFollow(p *mapf.Problem, paths []mapf.Path) bool {
	for i, path := range paths {
		if !p.Guide.CanFollow(&p.Routes[i], path) {
			return false
		}
	}
	return true
}

// showNextMoves continues the paths of the robots that are turning. Without that they would turn towards their goals.
func (r *Repairer) showNextMoves(p *mapf.Problem, planned []mapf.Path) {
	for i := range r.robots {
		robot, path := &r.robots[i], planned[i]
		if pinned := p.Routes[i].Pinned; pinned != nil {
			path = pinned[min(p.Period, len(pinned)-1):]
		} else {
			path = path[min(r.progress[i], len(path)-1):]
		}
		next := robot.Wanted
		if next == robot.At && path[0] == robot.At {
			next = nextCell(path)
		}
		if next != robot.At {
			r.paths[i] = p.Grid.TurnAndMove(r.paths[i], robot.Bearing, next)
		}
	}
}

// nextCell returns the cell to which a path first moves, or its only one.
func nextCell(path mapf.Path) mapf.Cell {
	for _, c := range path {
		if c != path[0] {
			return c
		}
	}
	return path[0]
}

func (r *Repairer) useGrid(g *mapf.Grid) {
	if g == r.grid {
		return
	}
	r.grid = g
	r.checker = mapf.NewChecker(g)
	r.waiter = wait.New(g.Size())
	r.stepper = pibt.New(g)
	r.stepper.Swap = r.swaps
}

// begin puts the robots on their starts, and orders them: as the plan does or
// else at random, but with the failed robots first.
func (r *Repairer) begin(p *mapf.Problem, plan *mapf.Plan) {
	n := len(p.Routes)
	r.rng.Reset(p.Seed, streamRepair)
	r.robots = resize(r.robots, n)
	r.order = resize(r.order, n)
	r.progress = resize(r.progress, n)
	r.done = resize(r.done, n)
	r.paths = resize(r.paths, n)
	clear(r.progress)
	clear(r.done)
	for i := range n {
		start := p.Routes[i].Start
		r.robots[i].At = start
		r.robots[i].Bearing = p.Routes[i].Facing.Bearing()
		r.paths[i] = append(r.paths[i][:0], start)
		r.order[i] = int32(i)
	}
	if plan.Order != nil {
		copy(r.order, plan.Order)
	} else {
		seed.Shuffle(r.rng.Rand, r.order)
	}
	if plan.Failed != nil {
		r.behind = moveToFront(r.order, r.behind, func(i int32) bool { return plan.Failed[i] })
	}
}

// setWishes gives each robot its goal and, if it is on its planned path, that path's next cell to prefer.
func (r *Repairer) setWishes(p *mapf.Problem, planned []mapf.Path) {
	for i := range r.robots {
		robot := &r.robots[i]
		robot.Aim(p.Guide, &p.Routes[i], r.done[i])
		robot.Prefer = mapf.NoCell
		path, progress := planned[i], r.progress[i]
		if progress+1 < len(path) && path[progress] == robot.At {
			robot.Prefer = path[progress+1]
		} else if route := &p.Routes[i]; route.Roams && r.done[i] == len(route.Goals) {
			robot.Prefer = robot.At
		}
	}
}

// moveOrWait is one step of the paper's repair (section 4.2.2): each robot goes to
// the cell that it prefers, or waits. Chance decides between two that want one cell.
func (r *Repairer) moveOrWait() {
	r.moves = r.moves[:0]
	for i := range r.robots {
		robot := &r.robots[i]
		robot.Next = robot.Prefer
		if robot.Prefer == mapf.NoCell {
			robot.Next = robot.At
		}
		robot.Wanted = robot.Next
		if r.stepper.Guide.Turns() && !robot.Bearing.Allows(r.grid, robot.At, robot.Next) {
			robot.Next = robot.At
		}
		r.moves = append(r.moves, wait.Move{From: robot.At, To: robot.Next})
	}
	seed.Shuffle(r.rng.Rand, r.order)
	for _, i := range r.waiter.Blocked(r.moves, r.order) {
		r.robots[i].Next = r.robots[i].At
	}
}

// advance takes the step that ends at a time.
func (r *Repairer) advance(p *mapf.Problem, planned []mapf.Path, time int) {
	for i := range r.robots {
		robot := &r.robots[i]
		if r.kind == RepairPIBT && robot.Next == mapf.At(planned[i], time) {
			r.progress[i] = time // on schedule, or back on it
		} else if robot.Next == robot.Prefer {
			r.progress[i]++
		}
		robot.Advance(p.Grid)
		r.done[i] = p.Routes[i].Advance(robot.At, r.done[i])
		r.paths[i] = append(r.paths[i], robot.At)
	}
}
