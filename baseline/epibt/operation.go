package epibt

import (
	"math"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// maxLength is the most steps in an operation.
const maxLength = 5

// operation is a robot's next few steps. Operations that differ only in how the robot
// turns are one: it turns for each move as early as it can, and at the end where that is cheapest.
type operation struct {
	cells  [maxLength]mapf.Cell // after each step
	cost   int32                // the sum of its detours
	facing mapf.Direction       // after the first step
}

const (
	// perToll is what a toll costs in an operation, which leaves room to break ties.
	perToll = 64
	// costUnit is what a plain step costs there.
	costUnit = perToll * mapf.TollUnit
)

// lister lists the operations of one robot at a time.
type lister struct {
	grid    *mapf.Grid
	guide   *mapf.Guide
	tolls   []mapf.Tolls
	offsets [4]mapf.Cell // from a cell to the next in each direction
	length  int

	robot *robot
	next  operation // the one that is being built
	found []operation
	keys  []uint64
}

func newLister(guide *mapf.Guide, length int) *lister {
	l := &lister{grid: guide.Grid(), guide: guide, tolls: guide.Tolls(), length: length}
	cols := mapf.Cell(l.grid.Cols())
	l.offsets = [4]mapf.Cell{mapf.Up: -cols, mapf.Right: 1, mapf.Down: cols, mapf.Left: -1}
	return l
}

// progress is a robot some steps into an operation.
type progress struct {
	at     mapf.Cell
	facing mapf.Direction
	steps  int8
	done   int8 // the goals that it has reached on the way
	cost   int32
}

// list gives a robot all its operations, the cheapest first. The salt orders those that cost the same.
func (l *lister) list(r *robot, salt uint64) {
	l.robot = r
	l.found = l.found[:0]
	l.extend(progress{at: r.at, facing: r.facing})

	// Sorting numbers is several times faster than sorting operations. A key is | cost | tie | index |.
	const tieBits, indexBits = 12, 20
	const goldenRatio = 0x9e3779b97f4a7c15 // spreads successive numbers evenly
	l.keys = l.keys[:0]
	for i := range l.found {
		tie := (salt + uint64(i)) * goldenRatio >> (64 - tieBits)
		l.keys = append(l.keys, uint64(l.found[i].cost)<<(tieBits+indexBits)|tie<<indexBits|uint64(i))
	}
	slices.Sort(l.keys)
	r.operations = r.operations[:0]
	for _, key := range l.keys {
		r.operations = append(r.operations, l.found[key%(1<<indexBits)])
	}
}

// extend finds the operations that begin as l.next does. It is called at the start, and after each move.
func (l *lister) extend(from progress) {
	if int(from.steps) == l.length {
		l.next.cost = from.cost
		l.found = append(l.found, l.next)
		return
	}
	rest := operation{cost: math.MaxInt32} // the best of those that make no further move
	exits := l.grid.Exits(from.at)
	// The robot's own facing comes first, so that it does not turn for nothing.
	for turns := range mapf.Direction(4) {
		way := (from.facing + turns) % 4
		if turns > 0 && !exits.Has(way) {
			continue
		}
		p := from
		if !l.guide.Turns() {
			p.facing = way
		}
		for int(p.steps) < l.length {
			if p.facing == way && exits.Has(way) {
				l.move(p)
			}
			p = l.step(p, p.at, p.facing.Towards(way), mapf.Wait)
		}
		if p.cost < rest.cost {
			rest = l.next
			rest.cost = p.cost
		}
	}
	l.found = append(l.found, rest)
}

// move goes on with a move forward, unless the robot's goal cannot be reached from there.
func (l *lister) move(p progress) {
	to := p.at + l.offsets[p.facing]
	if l.grid.OneWay() && l.robot.goals > 0 && l.detour(p, to, p.facing, 0) >= mapf.NoWay {
		return
	}
	l.extend(l.step(p, to, p.facing, int(p.facing)))
}

// step adds a step to l.next. Its kind is its direction, or mapf.Wait.
func (l *lister) step(p progress, to mapf.Cell, facing mapf.Direction, kind int) progress {
	r, toll := l.robot, l.tolls[p.at].Moves[kind]
	var cost int32
	switch {
	case r.goals == 0 && kind != mapf.Wait: // it may as well rest
		cost = 1
	case r.goals == 0:
	case p.done == r.goals:
		cost = l.detourBeyondGoals(p, kind)
	case to == r.targets[p.done].cell && kind == mapf.Wait: // a goal under the robot takes a wait, which is no detour
		p.done++
	case to == r.targets[p.done].cell:
		cost = int32(l.detour(p, to, facing, toll))
		p.done++
	case kind == mapf.Wait:
		cost = r.waitingCost(int32(l.detour(p, to, facing, toll)))
	default:
		cost = int32(l.detour(p, to, facing, toll))
	}
	l.next.cells[p.steps] = to
	if p.steps == 0 {
		l.next.facing = facing
	}
	// Of two equal detours the later is the better, since the next plan may find it needless.
	cost *= perToll - int32(p.steps)
	return progress{at: to, facing: facing, steps: p.steps + 1, done: p.done, cost: p.cost + cost}
}

// detourBeyondGoals prices a step after the last known goal. The next goal will most likely lie on with
// the traffic, so a robot leans a little towards that, and leaves the cell to others. Its best step
// costs nothing, or else the robot would put off its arrival.
func (l *lister) detourBeyondGoals(p progress, kind int) int32 {
	const share = 4
	tolls := &l.tolls[p.at].Moves
	price := func(kind int) int32 {
		if kind == mapf.Wait {
			return int32(tolls[kind])
		}
		return int32(tolls[kind]) - mapf.TollUnit
	}
	least := price(mapf.Wait)
	for way := mapf.Up; way <= mapf.Left; way++ {
		if l.grid.Exits(p.at).Has(way) && (way == p.facing || !l.guide.Turns()) {
			least = min(least, price(int(way)))
		}
	}
	return (price(kind) - least) / share
}

func (l *lister) detour(p progress, to mapf.Cell, facing mapf.Direction, toll uint16) uint32 {
	potential := l.robot.targets[min(p.done, l.robot.goals-1)].potential
	if l.guide.Turns() {
		return potential.Detour(l.guide.Pose(p.at, p.facing), l.guide.Pose(to, facing), toll)
	}
	return potential.Detour(p.at, to, toll)
}
