// Package wait makes one step of a fleet safe by making robots wait. It is the
// repair of RH-PP (Zheng et al., 2026, section 4.2.2), and of Local Repair A*.
package wait

import "slices"

// Move is the step that a robot means to take, between two cells. They are the same for a wait.
type Move struct{ From, To int32 }

const nobody int32 = -1

// Repair finds the robots that have to wait. It reuses its memory, so one goroutine uses it at a time.
type Repair struct {
	entering []int32 // the robot that moves onto each cell; all nobody between calls
	standing []int32 // the robots that stay where they are, by choice or not
	blocked  []int32
}

// New returns a repair for a map of so many cells.
func New(cells int) *Repair {
	return &Repair{entering: slices.Repeat([]int32{nobody}, cells)}
}

// Blocked returns the robots that cannot make their moves. If they wait, the
// moves of the others are free of conflicts.
//
// Of two robots that want one cell the earlier in order, which lists them all,
// gets it. Two that meet head on both wait. The losers of those conflicts come first
// in the result, and then the queues behind standing robots. It is valid until the next call.
func (r *Repair) Blocked(moves []Move, order []int32) []int32 {
	r.standing, r.blocked = r.standing[:0], r.blocked[:0]
	for _, robot := range order {
		move := moves[robot]
		switch {
		case move.From == move.To:
			r.standing = append(r.standing, robot)
		case r.entering[move.To] != nobody || r.headOn(moves, move):
			r.block(robot)
		default:
			r.entering[move.To] = robot
		}
	}
	// A standing robot blocks the one that meant to follow it, which then stands too.
	next := 0 // the list grows as it is read
	for next < len(r.standing) {
		cell := moves[r.standing[next]].From
		next++
		if follower := r.entering[cell]; follower != nobody {
			r.block(follower)
		}
	}
	for _, move := range moves {
		r.entering[move.To] = nobody
	}
	return r.blocked
}

// headOn reports whether the opposite of a move has been granted.
func (r *Repair) headOn(moves []Move, move Move) bool {
	other := r.entering[move.From]
	return other != nobody && moves[other].From == move.To
}

func (r *Repair) block(robot int32) {
	r.standing = append(r.standing, robot)
	r.blocked = append(r.blocked, robot)
}
