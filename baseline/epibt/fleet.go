package epibt

import (
	"iter"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// fleet is the robots of a run, and the operations that they hold.
type fleet struct {
	settings
	grid    *mapf.Grid
	robots  []robot // the first is nobody
	order   []int32 // by rank
	table   table
	regions regions
}

func newFleet(g *mapf.Grid, robots int, s settings) *fleet {
	f := &fleet{
		settings: s,
		grid:     g,
		robots:   make([]robot, robots+1),
		table:    table{cells: make([][maxLength + 1]int32, g.Size()), length: s.length},
	}
	f.order = slices.Collect(f.everyRobot())
	for i := range f.everyRobot() {
		f.robots[i].at = mapf.NoCell
	}
	return f
}

func (f *fleet) size() int { return len(f.robots) - 1 }

func (f *fleet) everyRobot() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i := range f.size() {
			if !yield(int32(i + 1)) {
				return
			}
		}
	}
}

// place puts the robots where their routes start. One that is not where it planned to be has nothing to go on with.
func (f *fleet) place(routes []mapf.Route) {
	for i := range f.everyRobot() {
		r, route := &f.robots[i], &routes[i-1]
		if r.at != route.Start {
			r.kept = operation{cells: [maxLength]mapf.Cell{mapf.NoCell}}
		}
		r.at, r.facing, r.done = route.Start, route.Facing, 0
	}
}

// resume lets each robot hold the rest of its last operation, which is free of conflicts.
// One that cannot stops where it is, and so do all that were to pass there.
func (f *fleet) resume() {
	clear(f.table.cells)
	var stopped []int32
	for i := range f.everyRobot() {
		r := &f.robots[i]
		f.table.cells[r.at][0] = i
		if r.op == nil {
			stopped = append(stopped, i)
		} else {
			f.table.reserve(i, r.op)
		}
	}
	for k := 0; k < len(stopped); k++ {
		r := &f.robots[stopped[k]]
		for step := range f.length {
			if other := f.table.cells[r.at][step+1]; other != nobody {
				f.table.release(f.robots[other].op)
				stopped = append(stopped, other)
			}
		}
		rest := resting(r.at, f.length)
		r.op = r.find(&rest)
		f.table.reserve(stopped[k], r.op)
	}
}

// evict takes a robot out of the table, to let it choose anew.
func (f *fleet) evict(i int32) {
	f.table.release(f.robots[i].op)
	f.robots[i].busy = true
}

// readmit gives an evicted robot its old operation back.
func (f *fleet) readmit(i int32) {
	f.table.reserve(i, f.robots[i].op)
	f.robots[i].busy = false
}

// regretless reports whether every robot holds one of its best operations.
func (f *fleet) regretless() bool {
	return !slices.ContainsFunc(f.order, func(i int32) bool { return f.robots[i].regrets() })
}

func (r *robot) regrets() bool { return r.op.cost > r.operations[0].cost }
