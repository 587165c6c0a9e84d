package memory

import "math"

// The factors in this file are fitted to the peak resident memory of small runs.

// Grid is the estimate for a map of so many cells.
func Grid(cells int) Part {
	return Part{Bytes: 70 * float64(cells), Use: "the map", Lower: "the size of --map"}
}

// Fleet is what the memory of a simulation depends on.
type Fleet struct {
	Rows, Cols            int
	Robots                int
	Window, Period, Steps int
	Reveal                int // the goals that a robot knows, or 0 for those of a period
	Guided, Turning       bool
}

func (f Fleet) cells() float64 { return float64(f.Rows * f.Cols) }

func (f Fleet) meanTrip() float64 { return float64(f.Rows+f.Cols) / 3 }

// routeGoals returns the goals of a typical route.
func (f Fleet) routeGoals() float64 {
	return max(float64(f.Reveal), 1+float64(f.Period)/f.meanTrip())
}

// Tables is the estimate for the distances to the goals that the fleet meets in some episodes on one map.
func (f Fleet) Tables(episodes int) Part {
	const (
		cache     = 1600 << 20 // the tables that a grid keeps, and those that it has just dropped
		heldCells = 1.5e9      // above so many robots × cells, each robot holds only a patch
		patch     = 80 * kB
	)
	robots, cells := float64(f.Robots), f.cells()
	bytesFor := func(goals float64) float64 {
		distinct := -cells * math.Expm1(-goals/cells)
		return 2 * cells * distinct
	}
	held := robots * f.routeGoals()
	goals := held + robots*float64(episodes)*(1+float64(f.Steps)/f.meanTrip())
	cached := min(bytesFor(goals), cache)
	bytes := max(cached, bytesFor(held))
	if robots*cells > heldCells {
		bytes = cached + held*patch
	}
	switch { // a guide has tables of its own, and costs for each cell
	case f.Turning: // there is always one, with a table for each facing
		bytes += min(4*bytesFor(goals), cache) + 100*cells
	case f.Guided:
		bytes += cached + 100*cells
	}
	return Part{Bytes: bytes, Use: "the distances to goals", Lower: "--agents or the size of --map"}
}

// Planning is the estimate for one simulation, and a planner that searches on so many threads. PIBT needs none.
func (f Fleet) Planning(searchers int) Part {
	longestPath := (f.routeGoals() + 2) * f.meanTrip()
	depth := min(float64(f.Window), longestPath)
	forecast := min(depth, 20)
	if f.Guided {
		forecast = min(depth, 48)
	}
	traffic := 4 * (forecast + 1) * f.cells()
	words := float64((f.Rows + 2) * ((f.Cols + 63) / 64)) // of a bitboard
	reservations := 64 * depth * words
	fronts := depth * f.routeGoals() * (350 + 8*words) // a search has one for each time and goal
	paths := float64(f.Robots) * (500 + 24*depth + 40*f.routeGoals())

	bytes := 100*kB + 3*paths
	if searchers > 0 {
		bytes += traffic + float64(searchers)*(traffic+reservations+fronts+30*f.cells()+paths)
	}
	lower := "--threads, --window, --period or the size of --map"
	if f.Reveal > 1 {
		lower = "--reveal, " + lower
	}
	return Part{Bytes: bytes, Use: "the planner", Lower: lower}
}
