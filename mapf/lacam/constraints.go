package lacam

// cursor is the paper's low-level search: a breadth-first walk of a node's constraint tree.
//
// A constraint of depth d fixes the moves of the first d robots in the node's order.
// The constraints of one depth are the numbers of d digits, where each digit picks one of
// a robot's moves. So the walk is a counter, and needs no queue.
type cursor struct {
	depth  int32
	turn   uint32 // random: rotates the moves, so that no direction always comes first
	number uint64
}

// exhausted reports whether every successor of the node has been generated.
func (n *node) exhausted() bool { return int(n.constraints.depth) > len(n.order) }

// constrain fixes the moves of n's next constraint, and advances to the one after it.
func (g *generator) constrain(n *node) {
	c := &n.constraints
	digits, turn := c.number, uint64(c.turn)
	last := true // of its depth
	for _, i := range n.order[:c.depth] {
		var room [6]place
		moves := g.moves(i, n.places[i], room[:0])
		base := uint64(len(moves))
		digit := digits % base
		move := moves[(digit+turn)%base]
		g.movers[i].Next = move.cell()
		g.next[i] = move
		last = last && digit == base-1
		digits /= base
		turn /= base
	}
	c.number++
	if last {
		c.depth++
		c.number = 0
	}
}

// moves appends the places that robot i can take in one step.
func (g *generator) moves(i int32, from place, moves []place) []place {
	moves = append(moves, from)
	for _, c := range g.floor.Next(from.cell()) {
		moves = append(moves, placeOf(c, from.finished()))
	}
	if r := g.robots[i]; r.parks() && from.cell() == r.Goal {
		moves = append(moves, placeOf(r.Goal, true))
	}
	return moves
}
