package task

import (
	"math/rand/v2"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// An Assigner hands out goals.
type Assigner interface {
	// Next returns a robot's next goal, or false if there is none left for it.
	Next(r *Request) (goal mapf.Cell, ok bool)
}

// Request asks for one robot's next goal.
type Request struct {
	Robot, Robots int
	// Issued and FleetIssued count the goals given so far to this robot and to all.
	Issued, FleetIssued int
	// Last is the robot's latest goal, or its start if it has had none.
	Last mapf.Cell
	// Loaded says whether the robot carries a case after its latest goal. Next may change it.
	Loaded bool
	// Heading counts, for each cell, the unfinished goals on it.
	Heading []int32
	// Rand depends only on the run's seed, Robot and Issued, so every solver meets the same tasks.
	Rand *rand.Rand
}

func pick(rng *rand.Rand, cells []mapf.Cell) mapf.Cell { return cells[rng.IntN(len(cells))] }
