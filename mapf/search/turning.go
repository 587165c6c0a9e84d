package search

import (
	"math/bits"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// The search for a robot that has to turn takes no turns as steps of their own. A wait widens the robot's
// bearing, and a move must lie within it. So a robot that drives straight on has two successors, not four.

// bearings counts those that a robot can have: four of one direction, four of three, and that of all.
const bearings = 9

var bearingNumbers = [mapf.AnyFacing + 1]uint8{
	0b1111: 0,
	0b0001: 1, 0b0010: 2, 0b0100: 3, 0b1000: 4,
	0b1110: 5, 0b1101: 6, 0b1011: 7, 0b0111: 8,
}

// numberOf returns a number below bearings. That of mapf.AnyFacing, the only bearing without turning, is 0.
func numberOf(b mapf.Bearing) int { return int(bearingNumbers[b&mapf.AnyFacing]) }

// stepsOf returns the steps that a bearing allows, as the bits of Table.stepsFrom.
func stepsOf(b mapf.Bearing) uint { return uint(b) | 1<<waitStep }

// after returns the bearing after a step.
func after(b mapf.Bearing, step uint) mapf.Bearing {
	if step == waitStep {
		return b.AfterWait()
	}
	return mapf.Direction(step).Bearing()
}

// expandTurning is expand for a robot that has to turn.
func (w *weighted) expandTurning(i int32, m *moment, halvings uint8) {
	s := w.queue.states[i]
	leg, tolls := w.legs[s.done], &w.guide.Tolls()[s.cell]
	meeting := int(m.discounts.Meeting(uint32(tolls.Meeting)) >> halvings)
	pose := w.guide.BestPose(leg.potential, s.cell, s.bearing)
	w.queue.makeRoom()
	for steps := w.table.stepsFrom(s.cell, m.gates) & stepsOf(s.bearing); steps != 0; steps = withoutLowest(steps) {
		step := uint(bits.TrailingZeros(steps))
		to, bearing := s.cell+w.offsets[step&7], after(s.bearing, step)
		detour := leg.potential.Detour(pose, w.guide.BestPose(leg.potential, to, bearing), tolls.Moves[step])
		if detour >= mapf.NoWay {
			continue
		}
		if step == waitStep && to == leg.finish {
			detour = 0 // as in expand
		}
		cost := w.queue.least + int(m.discounts.Move(detour))
		if m.tallies != nil {
			cost += min(meeting*m.met(s.cell, to, step), maxSoftCost)
		}
		next := stage{time: s.time + 1, done: s.done + uint16(oneIf(to == leg.finish)), bearing: bearing}
		w.queue.add(state{cell: to, stage: next, parent: i}, cost)
	}
}
