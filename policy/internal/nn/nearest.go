package nn

import (
	"math"
	"slices"

	"github.com/rlrhpp/rlrhpp/rhpp"
)

// A neighbour is a distance and a robot, packed so that they sort in that order:
//
//	bit 63        32 31         0
//	   |  distance  |   robot   |
type neighbour uint64

// nobody sorts after every neighbour.
const nobody neighbour = math.MaxUint64

func newNeighbour(distance, robot int32) neighbour { return neighbour(distance)<<32 | neighbour(robot) }

func (n neighbour) distance() uint32 { return uint32(n >> 32) }
func (n neighbour) robot() int       { return int(uint32(n)) }

type place struct{ row, col, robot int32 }

// A finder finds near robots by sorting the fleet into square buckets.
type finder struct {
	side, rows, cols int     // of a bucket, and of the grid of buckets
	ends             []int32 // of each bucket in places, after a leading zero
	robots, places   []place // by robot, and by bucket
}

// find appends, for each robot, itself and then the keys-1 others that are
// nearest by Manhattan distance at time index t. Ties go to the lower number.
func (f *finder) find(found []neighbour, obs *rhpp.Observation, t, keys int) []neighbour {
	f.sort(obs, t, keys)
	found = slices.Grow(found, obs.Robots*keys)
	for _, from := range f.robots {
		found = append(found, newNeighbour(0, from.robot))
		if keys > 1 {
			found = found[:len(found)+keys-1]
			f.search(found[len(found)-keys+1:], from)
		}
	}
	return found
}

// sort is a counting sort of the robots by bucket. Bucket b is counted in ends[b+2],
// so the running sums leave its start in ends[b+1], which placing its robots moves to its end.
func (f *finder) sort(obs *rhpp.Observation, t, keys int) {
	// A bucket holds half of the wanted robots on average, so that the nine round a robot mostly suffice.
	f.side = 1 + int(math.Sqrt(float64(obs.Rows)*float64(obs.Cols)*float64(keys)/float64(2*obs.Robots)))
	f.rows, f.cols = (obs.Rows+f.side-1)/f.side, (obs.Cols+f.side-1)/f.side
	f.ends = append(f.ends[:0], make([]int32, f.rows*f.cols+2)...)
	f.robots = f.robots[:0]
	cols := int32(obs.Cols)
	for robot := range obs.Robots {
		cell := obs.Paths[robot*obs.PathLength+t]
		f.robots = append(f.robots, place{row: cell / cols, col: cell % cols, robot: int32(robot)})
		f.ends[f.bucket(f.robots[robot])+2]++
	}
	for i := 1; i < len(f.ends); i++ {
		f.ends[i] += f.ends[i-1]
	}
	f.places = append(f.places[:0], f.robots...)
	for _, p := range f.robots {
		next := &f.ends[f.bucket(p)+1]
		f.places[*next] = p
		*next++
	}
}

func (f *finder) bucket(p place) int { return int(p.row)/f.side*f.cols + int(p.col)/f.side }

// search fills best, widening a square of buckets until nothing outside it can be as near.
func (f *finder) search(best []neighbour, from place) {
	row, col := int(from.row)/f.side, int(from.col)/f.side
	inRow, inCol := int(from.row)-row*f.side, int(from.col)-col*f.side
	toNextBucket := min(inRow+1, inCol+1, f.side-inRow, f.side-inCol)
	for reach := 1; ; reach *= 2 {
		for i := range best {
			best[i] = nobody
		}
		left, right := max(col-reach, 0), min(col+reach+1, f.cols)
		for r := max(row-reach, 0); r < min(row+reach+1, f.rows); r++ {
			keepNearest(best, from, f.places[f.ends[r*f.cols+left]:f.ends[r*f.cols+right]])
		}
		nearestOutside := reach*f.side + toNextBucket
		if best[len(best)-1].distance() < uint32(nearestOutside) {
			return
		}
	}
}

// keepNearest inserts into best, which is sorted, the places that belong there.
func keepNearest(best []neighbour, from place, places []place) {
	for _, p := range places {
		distance := max(p.row-from.row, from.row-p.row) + max(p.col-from.col, from.col-p.col)
		n := newNeighbour(distance, p.robot)
		if n >= best[len(best)-1] || p.robot == from.robot {
			continue
		}
		// Each place keeps the nearer of the two, and the farther moves on.
		for i, old := range best {
			best[i], n = min(old, n), max(old, n)
		}
	}
}
