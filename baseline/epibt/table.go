package epibt

import "github.com/rlrhpp/rlrhpp/mapf"

// Robots are numbered from 1 here, so that an empty table is all zeros.
const (
	nobody  int32 = 0
	several int32 = -1
)

// table says which robot is on each cell: now, and after each step of its operation.
type table struct {
	cells  [][maxLength + 1]int32
	length int // of every operation
}

func (t *table) reserve(robot int32, op *operation) {
	for step, c := range op.cells[:t.length] {
		t.cells[c][step+1] = robot
	}
}

func (t *table) release(op *operation) { t.reserve(nobody, op) }

// crossed returns the robot that an operation from a cell would meet or swap with. It may be nobody, or several.
func (t *table) crossed(from mapf.Cell, op *operation) int32 {
	crossed := nobody
	for step, to := range op.cells[:t.length] {
		if met := t.cells[to][step+1]; met != nobody && met != crossed {
			if crossed != nobody {
				return several
			}
			crossed = met
		}
		oncoming := t.cells[to][step]
		if oncoming == t.cells[from][step+1] && oncoming != nobody && oncoming != crossed {
			if crossed != nobody {
				return several
			}
			crossed = oncoming
		}
		from = to
	}
	return crossed
}
