package cbs

import "github.com/rlrhpp/rlrhpp/mapf"

// point is a place in a frame that is mirrored so that both robots of a
// rectangle move only towards greater coordinates. A step then adds 1 to their sum.
type point [2]int

// frame holds the sign of the rows and of the columns.
type frame [2]int

func (f frame) point(g *mapf.Grid, c mapf.Cell) point {
	row, col := g.Place(c)
	return point{f[0] * row, f[1] * col}
}

// rectangle is an area that two robots cross in step, plans[i] along axis i. If
// both reach their far sides without delay they collide, whichever ways they take.
type rectangle struct {
	frame
	plans     [2]*plan
	starts    [2]int // the times from which the robots head into the area
	near, far point  // its corners
	offset    int    // the time at a point, less the sum of its coordinates
	cardinal  int
}

// run is the part of a path round a conflict that only advances in a frame.
type run struct {
	starts []int // its times up to the conflict at which the robot is forced, the earliest first
	end    point // its last forced point after the conflict, or else its last point
	forced bool  // whether end is
}

func (t *tree) runOf(p *plan, f frame, time int) run {
	g := t.finder.problem.Grid
	forced := t.finder.forced(p)
	advances := func(time int) bool {
		from, to := f.point(g, p.path[time-1]), f.point(g, p.path[time])
		return to[0]+to[1] > from[0]+from[1]
	}
	// Only a robot with one goal is known, by its cell and time alone, to have passed a forced cell.
	midway := forced != nil && len(t.finder.problem.Routes[p.robot].Goals) == 1
	first := time
	for first > 0 && advances(first) {
		first--
	}
	var r run
	for ; first < time; first++ {
		if first == 0 || midway && forced[first] {
			r.starts = append(r.starts, first)
		}
	}
	end := len(p.path)
	if p.rules.earliest > 0 {
		end-- // a costlier path may wait on the goal at the last time, having come any way
	}
	for last := time; last < end && (last == time || advances(last)); last++ {
		if isForced := forced != nil && forced[last]; isForced || !r.forced {
			r.end, r.forced = f.point(g, p.path[last]), isForced
		}
	}
	return r
}

// findRectangle returns the most cardinal rectangle round the meeting of two robots on a cell.
func (t *tree) findRectangle(a, b *plan, time int) (best rectangle, ok bool) {
	g := t.finder.problem.Grid
	for _, f := range [...]frame{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}} {
		runA := t.runOf(a, f, time)
		if runA.starts == nil {
			continue
		}
		runB := t.runOf(b, f, time)
		at := f.point(g, a.path[time])
		r := rectangle{frame: f, offset: time - at[0] - at[1]}
		r.far = point{min(runA.end[0], runB.end[0]), min(runA.end[1], runB.end[1])}
		r.plans = [2]*plan{a, b}
		runs := [2]run{runA, runB}
		for range 2 { // either robot may be the one that crosses the rows
			crossed := r.fit(g, runs, time)
			if crossed && (!ok || r.cardinal > best.cardinal) {
				best, ok = r, true
			}
			r.plans[0], r.plans[1] = r.plans[1], r.plans[0]
			runs[0], runs[1] = runs[1], runs[0]
		}
	}
	return best, ok
}

// fit completes a rectangle from the runs of its robots, and reports whether they cross in it.
func (r *rectangle) fit(g *mapf.Grid, runs [2]run, time int) bool {
	r.cardinal = 0
	for axis, p := range r.plans {
		if !r.crosses(g, p.path, axis, time) {
			return false
		}
		if runs[axis].forced && runs[axis].end[1-axis] == r.far[1-axis] {
			r.cardinal++
		}
	}
	for _, first := range runs[0].starts {
		for _, second := range runs[1].starts {
			p, q := r.point(g, r.plans[0].path[first]), r.point(g, r.plans[1].path[second])
			if p[0] <= q[0] && p[1] >= q[1] {
				r.starts = [2]int{first, second}
				r.near = point{q[0], p[1]}
				return r.near != r.far
			}
		}
	}
	return false
}

// crosses reports whether a path, from a time on, comes to the far side of an axis on time and within the corner.
func (r *rectangle) crosses(g *mapf.Grid, path mapf.Path, axis, time int) bool {
	for ; time <= r.offset+r.far[0]+r.far[1]; time++ {
		if r.point(g, path[time])[axis] == r.far[axis] {
			return true
		}
	}
	return false
}

// splitRectangle bans each robot in turn from being on its far side on time.
func (t *tree) splitRectangle(r rectangle) (branches [2]branch) {
	g := t.finder.problem.Grid
	for axis, p := range r.plans {
		// A robot on a cell of its diagram has come through the forced cell at its start.
		midway := r.starts[axis] > 0 && t.finder.diagram(p)
		var barrier []ban
		for at := r.far; at[1-axis] >= r.near[1-axis]; at[1-axis]-- {
			cell := g.At(r.frame[0]*at[0], r.frame[1]*at[1])
			time := r.offset + at[0] + at[1]
			if g.Free(cell) && (!midway || t.finder.inDiagram(cell, time)) {
				barrier = append(barrier, banCell(cell, time, time))
			}
		}
		branches[axis] = branch{robot: p.robot, rules: p.rules.with(barrier...)}
	}
	return branches
}
