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
	Guided                bool
}

func (f Fleet) cells() float64 { return float64(f.Rows * f.Cols) }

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
	meanTrip := float64(f.Rows+f.Cols) / 3
	goals := robots * float64(episodes) * (1 + float64(f.Steps)/meanTrip)
	cached := min(bytesFor(goals), cache)
	bytes := max(cached, bytesFor(robots))
	if robots*cells > heldCells {
		bytes = cached + robots*patch
	}
	if f.Guided { // a guide has tables of its own, and costs for each cell
		bytes += cached + 100*cells
	}
	return Part{Bytes: bytes, Use: "the distances to goals", Lower: "--agents or the size of --map"}
}

// Planning is the estimate for one simulation, and a planner that searches on so many threads. PIBT needs none.
func (f Fleet) Planning(searchers int) Part {
	depth := float64(min(f.Window, f.Period+f.Rows+f.Cols)) // a window ends with the longest path
	forecast := min(depth, 20)
	if f.Guided {
		forecast = min(depth, 48)
	}
	traffic := 4 * (forecast + 1) * f.cells()
	reservations := 64 * depth * float64((f.Rows+2)*((f.Cols+63)/64))
	paths := float64(f.Robots) * (500 + 24*depth)

	bytes := 100*kB + 3*paths
	if searchers > 0 {
		bytes += traffic + float64(searchers)*(traffic+reservations+30*f.cells()+paths)
	}
	return Part{Bytes: bytes, Use: "the planner", Lower: "--threads, --window, --period or the size of --map"}
}
