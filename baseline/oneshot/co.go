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
func ConflictOriented(settings CO) Solver { return conflictOriented(settings, false) }

func conflictOriented(settings CO, asPublished bool) Solver {
	return withFleet(mapf.Unbounded, func(f *fleet) error {
		o := &oriented{fleet: f, CO: settings, asPublished: asPublished, claims: make([]int, len(f.routes))}
		return o.run()
	})
}

// oriented is one run of the paper's Algorithm 2.
type oriented struct {
	*fleet
	CO
	// asPublished drops our rules for trapped and waiting robots. Tests use it to tell their effect from the paper's.
	asPublished bool

	leftovers []reservation // from the conflicts so far
	claims    []int         // for each robot, its losses to parked robots; from patience up it owns its next conflict
}

func (o *oriented) run() error {
	stale := o.rng.Perm(len(o.routes)) // the robots that have to plan again
	for range o.Cycles {
		for _, i := range stale {
			if err := o.planPath(i); err != nil {
				return err
			}
		}
		time, conflicts := firstConflicts(o.plans)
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
				owner := o.conflictOwner(robots, time)
				stale = o.reserve(o.around(owner, time), stale)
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
	if path == nil && o.asPublished {
		return fmt.Errorf("reservations trap robot %d", i)
	}
	if path == nil {
		path = o.routes[i].Extend(nil, mapf.Unbounded)
		o.claims[i] = patience
		o.leftovers = slices.DeleteFunc(o.leftovers, func(r reservation) bool {
			return r.owner != i && r.blocks(path)
		})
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
	return reservation{owner: owner, first: o.start(time), path: path}
}

// conflictOwner picks the robot of a conflict that keeps its path: one that has run
// out of patience, or else the winner or any, as the settings say.
func (o *oriented) conflictOwner(robots []int, time int) int {
	seed.Shuffle(o.rng.Rand, robots)
	owner := robots[0]
	impatient := slices.IndexFunc(robots, func(i int) bool { return o.claims[i] >= patience })
	if impatient >= 0 && !o.asPublished {
		owner = robots[impatient]
		o.claims[owner] = 0
	} else if o.Prioritized {
		owner = o.winner(robots, time)
	}
	ownerIsParked := len(o.plans[owner]) <= time+1
	for _, i := range robots {
		if ownerIsParked && i != owner {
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

// advance moves the robots, and keeps the reservations that still lie ahead.
func (o *oriented) advance(steps int) {
	o.move(steps)
	o.leftovers = slices.DeleteFunc(o.leftovers, func(r reservation) bool { return len(r.path) <= steps+1 })
	for k, r := range o.leftovers {
		o.leftovers[k] = reservation{owner: r.owner, first: max(1, r.first-steps), path: r.path[steps:]}
	}
}
