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
	// down and right hold the rows and the columns that each move adds.
	down  = [moveCount]mapf.Cell{Up: -1, Down: 1}
	right = [moveCount]mapf.Cell{Left: -1, Right: 1}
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
	if turning && move != Wait && direction != p.facing {
		return pose{p.cell, p.facing.Towards(direction)}, true
	}
	// A policy's moves are hard to predict, so arithmetic stands in for branches.
	open := (g.Exits(p.cell) | 1<<mapf.Wait) >> direction & 1
	p.cell += mapf.Cell(open) * (down[move]*mapf.Cell(g.Cols()) + right[move])
	return p, open == 1
}

// moveTo returns the move that leads to the next pose.
func (p pose) moveTo(g *mapf.Grid, next pose) Move {
	if next.facing != p.facing {
		return Toward(next.facing)
	}
	move := Toward(g.Direction(p.cell, next.cell))
	if next.cell == p.cell {
		move = Wait
	}
	return move
}
