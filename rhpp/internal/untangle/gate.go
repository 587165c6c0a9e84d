package untangle

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

const (
	// callRadius is the distance from a mouth within which robots are admitted.
	callRadius = 18
	// newGates bounds the gates that one planning step adds.
	newGates = 4
)

// aisle is a dead end that does not branch: its cells, from the mouth inwards. That of index k has depth k+1.
type aisle []mapf.Cell

// aisleAt returns the aisle of a mouth, or nil if the dead end branches or has one-way edges.
func aisleAt(g *mapf.Grid, mouth mapf.Cell) aisle {
	deadEnds := g.DeadEnds()
	from := deadEnds.WayOut(mouth)
	if from == mapf.NoCell || deadEnds.Mouth(mouth) != mouth {
		return nil
	}
	var cells aisle
	for at := mouth; g.Degree(at) <= 2 && g.CanMove(from, at) && g.CanMove(at, from); {
		cells = append(cells, at)
		if g.Degree(at) == 1 {
			return cells
		}
		k := slices.IndexFunc(g.Next(at), func(c mapf.Cell) bool { return c != from })
		if k < 0 {
			break
		}
		from, at = at, g.Next(at)[k]
	}
	return nil
}

// gateOf returns the gate of the dead end that holds a cell, or nil.
func (u *Untangler) gateOf(c mapf.Cell) *Gate {
	if mouth := u.deadEnds.Mouth(c); mouth != mapf.NoCell {
		for k := range u.remedies.Gates {
			if u.remedies.Gates[k].Mouth == mouth {
				return &u.remedies.Gates[k]
			}
		}
	}
	return nil
}

// toMouth returns the steps from a cell outside a dead end to the mouth, for a robot whose next goal is inside.
func (u *Untangler) toMouth(route *mapf.Route, from mapf.Cell) int {
	return route.Field(0).From(from) - u.deadEnds.Depth(route.Goals[0]) + 1
}

// addGates puts gates on the aisles in which, or in front of which, some robots are stalled.
// Those that are already on their way in make the first batch.
func (u *Untangler) addGates(stalled []int32, meter *mapf.Meter) {
	most := len(u.remedies.Gates) + newGates
	refused := map[mapf.Cell]bool{mapf.NoCell: true}
	for _, i := range stalled {
		if len(u.remedies.Gates) == most || meter.Late() {
			return
		}
		mouth := u.lockedMouth(i)
		if refused[mouth] || u.gateOf(mouth) != nil {
			continue
		}
		cells := aisleAt(u.grid, mouth)
		locked := u.stalls[i].Steps >= longPatience || u.headOn(cells)
		if cells == nil || !locked || u.freeBay(i, mouth, nil) == mapf.NoCell {
			refused[mouth] = true
			continue
		}
		gate := Gate{Mouth: mouth}
		for _, c := range cells {
			if robot, occupied := u.robotOn[c]; occupied && u.goesIn(robot) {
				gate.Admitted = append(gate.Admitted, robot)
			}
		}
		u.remedies.Gates = append(u.remedies.Gates, gate)
	}
}

// lockedMouth returns the mouth of the dead end that may be what stalls robot i, or mapf.NoCell.
func (u *Untangler) lockedMouth(i int32) mapf.Cell {
	route := &u.routes[i]
	if mouth := u.deadEnds.Mouth(route.Start); mouth != mapf.NoCell {
		return mouth
	}
	if u.stalls[i].Steps >= longPatience && u.toMouth(route, route.Start) <= callRadius {
		return u.deadEnds.Mouth(route.Goals[0])
	}
	return mapf.NoCell
}

// goesIn reports whether robot i, which is in a dead end, has its goal further in.
func (u *Untangler) goesIn(i int32) bool {
	at, goal := u.routes[i].Start, u.routes[i].Goals[0]
	return u.deadEnds.Mouth(goal) == u.deadEnds.Mouth(at) && u.deadEnds.Depth(goal) > u.deadEnds.Depth(at)
}

// headOn reports whether a robot that does not go in has one that does between itself and the mouth.
func (u *Untangler) headOn(cells aisle) bool {
	entering := false
	for _, c := range cells {
		robot, occupied := u.robotOn[c]
		if occupied && entering && !u.goesIn(robot) {
			return true
		}
		entering = entering || occupied && u.goesIn(robot)
	}
	return false
}

// runGates admits robots, sends those inside where they have to go, and makes the others wait.
func (u *Untangler) runGates() {
	callers := map[mapf.Cell][]int32{} // by mouth, the robots whose next goal is behind it
	for i := range u.routes {
		route := &u.routes[i]
		gate := u.gateOf(route.Goals[0])
		if gate != nil && !route.Idle && u.toMouth(route, route.Start) <= callRadius {
			callers[gate.Mouth] = append(callers[gate.Mouth], int32(i))
		}
	}
	sent := map[int32]bool{}
	var kept []Gate
	for _, gate := range u.remedies.Gates {
		b := batch{Untangler: u, gate: &gate, aisle: aisleAt(u.grid, gate.Mouth)}
		if b.run(callers[gate.Mouth], sent) {
			kept = append(kept, gate)
		}
	}
	u.remedies.Gates = kept

	bays := map[mapf.Cell]bool{}
	for i := range int32(len(u.routes)) {
		if !sent[i] && u.routes[i].Pinned == nil {
			u.hold(i, bays)
			u.showOut(i)
		}
	}
}
