package memory

import "sync/atomic"

// Work estimates what is to be done on a map of some size.
type Work func(rows, cols int) []Part

var foreseen atomic.Pointer[Work]

// Foresee names the work that will follow once a map is loaded, or with nil none.
// A huge map takes seconds to load, and CheckMap can then refuse it as soon as its size is known.
func Foresee(work Work) { foreseen.Store(&work) }

// quickCells is the size up to which a map loads at once, so that the exact estimate can wait for it.
const quickCells = 500_000

// CheckMap is Check for a map that is about to be loaded.
func CheckMap(rows, cols int) error {
	parts := []Part{Grid(rows * cols)}
	if work := foreseen.Load(); work != nil && *work != nil && rows*cols > quickCells {
		parts = append(parts, (*work)(rows, cols)...)
	}
	return Check(parts...)
}
