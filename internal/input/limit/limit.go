// Package limit states how large an input may be. The limits lie well above real
// use, and are checked before memory is allocated.
package limit

import "github.com/rlrhpp/rlrhpp/internal/input/bad"

// The limits on a run.
const (
	Cells      = 4096 * 4096
	Robots     = 200_000
	Steps      = 100_000_000
	Period     = 10_000
	Slack      = 20
	Orders     = 10_000
	Promotions = 1_000
	PathLength = 1_024
	Threads    = 1_024
	// TaskPool bounds the tasks in a pool for each robot.
	TaskPool = 100
	// TraceCells bounds robots × (steps + 1) in a trace.
	TraceCells = 200_000_000
)

// The limits on files.
const (
	FileBytes  = 256 << 20
	TraceBytes = 2<<30 - 1
	YAMLBytes  = 32 << 20
	// YAMLItems bounds the lines and list items of a YAML file, each of which costs a node in memory.
	YAMLItems = 4_000_000
	YAMLDepth = 32
	// Goals bounds the goals in a file of tasks.
	Goals = 20_000_000
	// Pixels bounds a picture of a floor.
	Pixels = 8192 * 8192
)

// The limits on a replay.
const (
	// ReplayCells bounds robots × (steps + 1) in a page, which a browser must hold.
	ReplayCells = 50_000_000
	// ReplaySide bounds the rows and the columns of its map, and the width and height of a GIF.
	ReplaySide = 16_384
	// GIFPixels bounds the pixels of all frames together.
	GIFPixels = 1_000_000_000
)

// Range returns a bad-input error unless the setting of that name lies from low to high.
func Range[T int | float64](name string, value, low, high T) error {
	if value >= low && value <= high {
		return nil
	}
	return bad.Input("%s is %v, but must be from %v to %v", name, value, low, high)
}
