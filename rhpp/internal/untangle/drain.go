package untangle

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// The shares of a pocket's cells that hold robots on their way out. A passage carries most when long
// convoys take turns in it, so the two are far apart. The last few robots are not worth waiting for.
const (
	filledShare  = 0.25 // a drain begins
	drainedShare = 0.04 // it ends
)

// addDrains begins to drain the pockets at which some robots are stalled, if they have filled up.
func (u *Untangler) addDrains(stalled []int32, meter *mapf.Meter) {
	seen := map[*pocket]bool{nil: true}
	for _, i := range stalled {
		if meter.Late() {
			return
		}
		p := u.pocketAhead(i)
		if seen[p] || slices.Contains(u.remedies.Drains, p.mouth) {
			continue
		}
		seen[p] = true
		if robots, share := u.leavingRobots(p); robots > crowd && share >= filledShare {
			u.remedies.Drains = append(u.remedies.Drains, p.mouth)
		}
	}
}

// leavingRobots counts the robots that want to leave a pocket, and returns the share of its cells that they hold.
func (u *Untangler) leavingRobots(p *pocket) (robots int, share float64) {
	for c := range p.cells {
		if i, occupied := u.robotOn[c]; occupied && p.leaves(&u.given.Routes[i]) {
			robots++
		}
	}
	return robots, float64(robots) / float64(len(p.cells))
}

// runDrains makes the robots that are bound for a draining pocket give way to all others.
// One that has to leave such a pocket first does not, or two could wait for each other.
func (u *Untangler) runDrains() {
	var kept []mapf.Cell
	var pockets []*pocket
	for _, mouth := range u.remedies.Drains {
		p := u.pocketAt(mouth)
		if _, share := u.leavingRobots(p); share > drainedShare {
			kept = append(kept, mouth)
			pockets = append(pockets, p)
		}
	}
	u.remedies.Drains = kept

	for i := range int32(len(u.routes)) {
		route := &u.given.Routes[i]
		enters := func(p *pocket) bool { return p.enters(route) }
		leaves := func(p *pocket) bool { return p.leaves(route) }
		if slices.ContainsFunc(pockets, enters) && !slices.ContainsFunc(pockets, leaves) && !u.steered[i] {
			u.giveWay(i)
		}
	}
}

// giveWay makes robot i idle, which puts it last in every order.
func (u *Untangler) giveWay(i int32) {
	if !u.DriveOn {
		u.reroute(i, []mapf.Cell{u.routes[i].Start})
	}
	u.routes[i].Idle = true
	u.steered[i] = true
}
