package epibt

import (
	"math"
	"math/rand/v2"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// noRegion is that of a robot whose operation crosses a border. Nobody may move it.
const noRegion = -1

// regions divide the floor, so that threads can search side by side without a lock: each
// reads and writes only the cells of its region. The borders move from round to round.
type regions struct {
	ofCell  []int32
	members [][]int32 // of each region: the robots whose operations lie within it

	rowBand, colBand []int32
}

// divide draws about so many regions with about equally many robots, as bands of rows crossed with bands of columns.
func (r *regions) divide(f *fleet, count int, rng *rand.Rand) {
	rows, cols := f.grid.Rows(), f.grid.Cols()
	// Near squares have the shortest borders. Chance does the rounding,
	// so two regions lie now side by side, now one above the other.
	rowBands := int(math.Sqrt(float64(count*rows)/float64(cols)) + rng.Float64())
	rowBands = min(max(rowBands, 1), count)
	colBands := count / rowBands

	r.rowBand = append(r.rowBand[:0], make([]int32, rows)...)
	r.colBand = append(r.colBand[:0], make([]int32, cols)...)
	for i := range f.everyRobot() {
		row, col := f.grid.Place(f.robots[i].at)
		r.rowBand[row]++
		r.colBand[col]++
	}
	band(r.rowBand, rowBands, f.size(), rng)
	band(r.colBand, colBands, f.size(), rng)
	r.ofCell = r.ofCell[:0]
	for _, rowBand := range r.rowBand {
		for _, colBand := range r.colBand {
			r.ofCell = append(r.ofCell, rowBand*int32(colBands)+colBand)
		}
	}
	r.enrol(f, rowBands*colBands)
}

// band replaces the number of robots on each line with the line's band. The first band begins
// at a random line, and the last wraps round to it.
func band(lines []int32, bands, robots int, rng *rand.Rand) {
	before := rng.IntN(robots)
	for line, count := range lines {
		lines[line] = int32(before % robots * bands / robots)
		before += int(count)
	}
}

// enrol gives each robot its region.
func (r *regions) enrol(f *fleet, count int) {
	for len(r.members) < count {
		r.members = append(r.members, nil)
	}
	r.members = r.members[:count]
	for region := range r.members {
		r.members[region] = r.members[region][:0]
	}
	for i := range f.everyRobot() {
		robot := &f.robots[i]
		row, col := f.grid.Place(robot.at)
		robot.region = r.ofCell[robot.at]
		robot.inland = deepInBand(r.rowBand, row, f.length) && deepInBand(r.colBand, col, f.length)
		if robot.inland || r.holds(robot.region, robot.op.cells[:f.length]) {
			r.members[robot.region] = append(r.members[robot.region], i)
		} else {
			robot.region = noRegion
		}
	}
}

// deepInBand reports whether all lines within some reach of one are in its band.
func deepInBand(bands []int32, line, reach int) bool {
	for _, band := range bands[max(0, line-reach):min(len(bands), line+reach+1)] {
		if band != bands[line] {
			return false
		}
	}
	return true
}

// holds reports whether some cells all lie in a region.
func (r *regions) holds(region int32, cells []mapf.Cell) bool {
	for _, c := range cells {
		if r.ofCell[c] != region {
			return false
		}
	}
	return true
}
