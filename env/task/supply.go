package task

import (
	"math/rand/v2"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// A Supplier is a rule that can also fill a Pool, with tasks that are for any robot.
type Supplier interface {
	// Errands returns those of the task with an ID, or nil if the tasks end before it. The caller does not
	// change them. The random stream depends only on the run's seed and the ID.
	Errands(id int, rng *rand.Rand) []mapf.Cell
}

// Errands implements Supplier: a task is a job.
func (d *RoundRobin) Errands(id int, _ *rand.Rand) []mapf.Cell {
	if len(d.Jobs) == 0 || id >= len(d.Jobs) && !d.Repeat {
		return nil
	}
	return d.Jobs[id%len(d.Jobs)]
}

// Errands implements Supplier: a task is one goal.
func (q Queue) Errands(id int, _ *rand.Rand) []mapf.Cell {
	if id >= len(q) {
		return nil
	}
	return q[id : id+1]
}

// Errands implements Supplier: a task leads from one cell to another.
func (cells Uniform) Errands(_ int, rng *rand.Rand) []mapf.Cell {
	if len(cells) < 2 {
		return nil
	}
	from := rng.IntN(len(cells))
	to := (from + 1 + rng.IntN(len(cells)-1)) % len(cells)
	return []mapf.Cell{cells[from], cells[to]}
}

// Errands implements Supplier: a task stores a case or ships one, with equal chances.
func (s *Symbotic) Errands(_ int, rng *rand.Rand) []mapf.Cell {
	if rng.IntN(2) == 0 {
		return []mapf.Cell{pick(rng, s.Inbound), pick(rng, s.Aisles)}
	}
	return []mapf.Cell{pick(rng, s.Aisles), pick(rng, s.Outbound)}
}

// Errands implements Supplier: a task takes a parcel from a station to a chute.
func (s *Sorting) Errands(_ int, rng *rand.Rand) []mapf.Cell {
	return []mapf.Cell{pick(rng, s.Stations), pick(rng, s.Chutes)}
}
