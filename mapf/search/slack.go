package search

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// With slack, a robot takes each cell from some steps before it comes until as many after it has left. The paths
// that respect such a table are k-robust (Atzmon et al., 2018), and no search needs to know. Nor is any edge
// closed, since robots that keep so far apart cannot swap. The margins of two robots may overlap, so they are counted.

// ResetFor is Reset for the window and the slack of a problem.
func (t *Table) ResetFor(p *mapf.Problem) {
	t.Reset(p.Window)
	t.slack = p.Slack
}

// cover adds to the count of each cell and time that a path takes, and frees those that no path takes any more.
func (t *Table) cover(path mapf.Path, count int16) {
	end := min(len(path)-1, t.window)
	if end < 0 {
		return
	}
	last := min(end+t.slack, t.window)
	t.reach(last)
	size := t.grid.Size()
	if have, need := len(t.covers), (last+1)*size; need > have {
		t.covers = slices.Grow(t.covers, need-have)[:need]
		clear(t.covers[have:])
	}
	for visit, c := range path[:end+1] {
		word, mask := t.locate(c)
		for time := max(visit-t.slack, 1); time <= min(visit+t.slack, last); time++ {
			covers, gate := &t.covers[time*size+int(c)], &t.steps[time][word]
			*covers += count
			gate.free &^= mask
			if *covers == 0 {
				gate.free |= mask
			}
		}
	}
}
