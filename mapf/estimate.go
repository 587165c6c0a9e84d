package mapf

import "slices"

const (
	// exactCells is the most free cells for which Estimates are exact. Their table then takes 18 MB with turning.
	exactCells = 1500
	// exactGrain is the tolls in one unit of that table, which thus reaches to 8,191 plain steps.
	exactGrain = 4
	// landmarks is the number of landmarks on a larger map. The costs of one cell fill a cache line.
	landmarks = 16
	// noWayCost stands for the cost of a way that does not exist. It leaves room for sums.
	noWayCost = 1 << 28
)

// Estimates say in constant time what the cheapest way between any two cells costs under a guide, in tolls.
// They are for those who compare very many ways, and cannot afford a Potential for each.
//
// On a small map they are exact, to an eighth of a step. On a larger one they are the lower
// bounds that some landmarks give (Goldberg and Harrelson, 2005), and turns are not counted.
type Estimates struct {
	guide *Guide
	// One of these two is set.
	exact      [][]uint16         // by goal, and then by cell or pose
	toLandmark [][landmarks]int32 // by cell
}

// Estimates returns those of the guide. They are computed on first use.
func (g *Guide) Estimates() *Estimates { return g.estimates() }

func (g *Guide) newEstimates() *Estimates {
	d := dijkstras.Get().(*dijkstra)
	defer dijkstras.Put(d)
	if cells := g.grid.Cells(); len(cells) > exactCells {
		return &Estimates{guide: g, toLandmark: d.searchLandmarks(g, cells)}
	}
	search := d.search
	if g.Turns() {
		search = d.searchPoses
	}
	exact := make([][]uint16, g.grid.Size())
	for _, goal := range g.grid.Cells() {
		costs := search(g, goal)
		exact[goal] = make([]uint16, len(costs))
		for from, cost := range costs {
			exact[goal][from] = uint16(min(cost/exactGrain, 1<<16-1))
		}
	}
	return &Estimates{guide: g, exact: exact}
}

// searchLandmarks returns the costs from each cell to some of the cells, each as far as can be from those before it.
func (d *dijkstra) searchLandmarks(g *Guide, cells []Cell) [][landmarks]int32 {
	toLandmark := make([][landmarks]int32, g.grid.Size())
	toNearest := slices.Repeat([]int{farthest}, g.grid.Size())
	landmark := cells[len(cells)/2]
	for l := range landmarks {
		costs := d.search(g, landmark)
		most := 0
		for _, c := range cells {
			toLandmark[c][l] = int32(min(costs[c], noWayCost))
			toNearest[c] = min(toNearest[c], costs[c])
			if toNearest[c] > most && toNearest[c] != farthest {
				landmark, most = c, toNearest[c]
			}
		}
	}
	return toLandmark
}

// Facing returns the cost from a cell to a goal, for a robot that faces some way. That counts only if the guide Turns.
func (e *Estimates) Facing(from Cell, facing Direction, goal Cell) int {
	switch {
	case e.exact == nil:
		return e.bound(from, goal)
	case e.guide.Turns():
		return exactGrain * int(e.exact[goal][e.guide.Pose(from, facing)])
	}
	return exactGrain * int(e.exact[goal][from])
}

// Between returns the cost from a cell to a goal, for a robot that faces the best way.
func (e *Estimates) Between(from, goal Cell) int {
	if e.exact == nil || !e.guide.Turns() {
		return e.Facing(from, Up, goal)
	}
	first := e.guide.Pose(from, Up)
	return exactGrain * int(slices.Min(e.exact[goal][first:first+4]))
}

// bound is the triangle inequality: the way to a landmark costs no more than the way there through the goal.
func (e *Estimates) bound(from, goal Cell) int {
	a, b := &e.toLandmark[from], &e.toLandmark[goal]
	var most int32
	for l := range landmarks {
		most = max(most, a[l]-b[l])
	}
	return max(int(most), e.guide.cheapest*e.guide.grid.Manhattan(from, goal))
}
