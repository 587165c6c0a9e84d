package oneshot

import (
	"fmt"
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// patience is the number of conflicts that a robot loses to parked robots before
// it owns one. Waiting out one more window always looks cheaper than moving a
// parked robot, so without it winner determination lets a robot wait for ever.
const patience = 3

// CO holds the settings of conflict-oriented cooperative A* (Bnaya and Felner, 2014).
type CO struct {
	// Window (W) is the length of the reservation that is centred on a conflict.
	Window int
	// Cycles is the number of cycles after which the solver gives up.
	Cycles int
	// Offline makes CO-HCA*: reservations begin at time 0, and robots move only when no conflict is left.
	Offline bool
	// Prioritized picks a conflict's owner by winner determination, not at random.
	Prioritized bool
}

// ConflictOriented returns CO-WHCA*, CO-WHCA*P, CO-HCA* or CO-HCA*P.
func ConflictOriented(settings CO) Solver {
	return withFleet(mapf.Unbounded, func(f *fleet) error {
		return (&oriented{fleet: f, CO: settings, claims: make([]int, len(f.routes))}).run()
	})
}

// oriented is one run of the paper's Algorithm 2.
type oriented struct {
	*fleet
	CO
	leftovers []reservation
	claims    []int // for each robot; from patience up it owns its next conflict
}

// reservation holds for its owner the steps of a path that end at the times from first on.
type reservation struct {
	owner, first int
	path         mapf.Path
}

func (o *oriented) run() error {
	stale := o.rng.Perm(len(o.routes))
	for range o.Cycles {
		for _, i := range stale {
			if err := o.planPath(i); err != nil {
				return err
			}
		}
		time, conflicts := o.firstConflicts()
		if conflicts == nil {
			return nil
		}
		if err := affordTable(o.grid, time+o.Window); err != nil {
			return err
		}
		stale = stale[:0]
		for _, robots := range conflicts {
			// A robot that has just lost another conflict is going to plan again anyway.
			robots = slices.DeleteFunc(robots, func(i int) bool { return slices.Contains(stale, i) })
			if len(robots) > 1 {
				stale = o.reserve(o.around(o.conflictOwner(robots, time), time), stale)
			}
		}
		if o.meter.Spent() {
			return errSpent
		}
		o.advance(o.start(time) - 1)
	}
	return fmt.Errorf("conflicts were left after %d cycles", o.Cycles)
}

// planPath plans robot i around the others' reservations. If they trap it, it
// takes its shortest path and revokes those in its way.
func (o *oriented) planPath(i int) error {
	o.load(i)
	path, _ := o.find(i)
	if path == nil && o.meter.Spent() {
		return errSpent
	}
	if path == nil {
		path, o.claims[i] = o.routes[i].Extend(nil, mapf.Unbounded), patience
		o.leftovers = slices.DeleteFunc(o.leftovers, func(r reservation) bool { return r.owner != i && r.blocks(path) })
	}
	o.adopt(i, path)
	return nil
}

// load fills the table with the reservations that robot i must respect.
func (o *oriented) load(i int, more ...reservation) {
	o.planner.Table.Reset(mapf.Unbounded)
	for _, r := range slices.Concat(o.leftovers, more) {
		if r.owner != i {
			o.planner.Table.ReserveSpan(r.path, r.first, len(r.path))
		}
	}
}

// firstConflicts returns the earliest time at which plans conflict, and the robots of each conflict then.
func (o *oriented) firstConflicts() (time int, conflicts [][]int) {
	last := len(slices.MaxFunc(o.plans, func(a, b mapf.Path) int { return len(a) - len(b) })) - 1
	holder := make(map[mapf.Cell]int, len(o.plans)) // the first robot on each cell
	for conflicts == nil && time < last {
		time++
		clear(holder)
		for i, plan := range o.plans {
			other, taken := holder[mapf.At(plan, time)]
			if !taken {
				holder[mapf.At(plan, time)] = i
			} else if k := slices.IndexFunc(conflicts, func(robots []int) bool { return robots[0] == other }); k >= 0 {
				conflicts[k] = append(conflicts[k], i)
			} else {
				conflicts = append(conflicts, []int{other, i})
			}
		}
		for i, plan := range o.plans {
			if other, taken := holder[mapf.At(plan, time-1)]; taken && other > i && mapf.At(o.plans[other], time-1) == mapf.At(plan, time) {
				conflicts = append(conflicts, []int{i, other})
			}
		}
	}
	return time, conflicts
}

// start returns w_start, the first reserved time round a conflict.
func (o *oriented) start(time int) int {
	if o.Offline {
		return 1
	}
	return max(1, time-o.Window/2)
}

// around returns a robot's plan from w_start to w_end round a conflict.
func (o *oriented) around(owner, time int) reservation {
	path := make(mapf.Path, time+o.Window/2+1)
	for t := range path {
		path[t] = mapf.At(o.plans[owner], t)
	}
	return reservation{owner, o.start(time), path}
}

func (o *oriented) conflictOwner(robots []int, time int) int {
	seed.Shuffle(o.rng.Rand, robots)
	owner := robots[0]
	if k := slices.IndexFunc(robots, func(i int) bool { return o.claims[i] >= patience }); k >= 0 {
		owner = robots[k]
		o.claims[owner] = 0
	} else if o.Prioritized {
		owner = o.winner(robots, time)
	}
	for _, i := range robots {
		if parked := len(o.plans[owner]) <= time+1; parked && i != owner {
			o.claims[i]++
		}
	}
	return owner
}

// winner is Algorithm 3: the owner under which the robots of a conflict have the least sum of costs.
func (o *oriented) winner(robots []int, time int) (best int) {
	least := -1
	for _, owner := range robots {
		estimation := o.routes[owner].Cost(o.plans[owner])
		for _, i := range robots {
			if i != owner {
				o.load(i, o.around(owner, time))
				_, cost := o.find(i)
				estimation += cost
			}
		}
		if least < 0 || estimation < least {
			best, least = owner, estimation
		}
	}
	return best
}

// reserve adds a reservation, and appends to stale the robots whose plans it
// blocks. Any other plan is still a cheapest one, so it need not be found again.
func (o *oriented) reserve(r reservation, stale []int) []int {
	o.leftovers = append(o.leftovers, r)
	for i, plan := range o.plans {
		if i != r.owner && r.blocks(plan) && !slices.Contains(stale, i) {
			stale = append(stale, i)
		}
	}
	return stale
}

// blocks reports whether a plan conflicts with the reservation.
func (r reservation) blocks(plan mapf.Path) bool {
	for t := r.first; t < len(r.path); t++ {
		from, to := mapf.At(plan, t-1), mapf.At(plan, t)
		if to == r.path[t] || to == r.path[t-1] && from == r.path[t] {
			return true
		}
	}
	return false
}

// advance moves the robots, and keeps the reservations that still lie ahead.
func (o *oriented) advance(steps int) {
	o.move(steps)
	o.leftovers = slices.DeleteFunc(o.leftovers, func(r reservation) bool { return len(r.path) <= steps+1 })
	for k, r := range o.leftovers {
		o.leftovers[k] = reservation{r.owner, max(1, r.first-steps), r.path[steps:]}
	}
}
