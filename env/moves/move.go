package moves

import (
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Move is what one robot does in one step. A robot that has to turn, and does
// not face the way of its move, makes a quarter turn towards it instead.
type Move = uint8

// The moves, in POGEMA's order.
const (
	Wait Move = iota
	Up
	Down
	Left
	Right

	moveCount = 5
)

var (
	names = [moveCount]string{"nowhere", "up", "down", "left", "right"}
	// directions holds the direction of each move, which is also its index among the costs of a guide.
	directions = [moveCount]mapf.Direction{mapf.Wait, mapf.Up, mapf.Down, mapf.Left, mapf.Right}
)

// Toward returns the move in a direction.
func Toward(d mapf.Direction) Move {
	return [4]Move{mapf.Up: Up, mapf.Right: Right, mapf.Down: Down, mapf.Left: Left}[d]
}

// Check returns an error unless there is a known move for each of so many robots.
func Check(moves []Move, robots int) error {
	if len(moves) != robots {
		return bad.Input("%d moves for %d robots", len(moves), robots)
	}
	for i, move := range moves {
		if move >= moveCount {
			return bad.Input("robot %d: a move is a number from 0 to 4, not %d", i, move)
		}
	}
	return nil
}

// pose is a robot's cell and facing. The facing counts only if robots have to turn.
type pose struct {
	cell   mapf.Cell
	facing mapf.Direction
}

func poseOf(route *mapf.Route) pose { return pose{route.Start, route.Facing} }

// after returns the pose to which a move leads. If the map forbids the move it returns the same pose, and false.
func (p pose) after(g *mapf.Grid, move Move, turning bool) (next pose, allowed bool) {
	direction := directions[move]
	switch {
	case move == Wait:
		return p, true
	case turning && direction != p.facing:
		return pose{p.cell, p.facing.Towards(direction)}, true
	case !g.Exits(p.cell).Has(direction):
		return p, false
	}
	cols := mapf.Cell(g.Cols())
	offset := [moveCount]mapf.Cell{Up: -cols, Down: cols, Left: -1, Right: 1}[move]
	return pose{p.cell + offset, p.facing}, true
}

// moveTo returns the move that leads to the next pose.
func (p pose) moveTo(g *mapf.Grid, next pose) Move {
	switch {
	case next.cell != p.cell:
		return Toward(g.Direction(p.cell, next.cell))
	case next.facing != p.facing:
		return Toward(next.facing)
	}
	return Wait
}
