package load

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Summary says in one line what was read: each file with its format and the order
// of its coordinates, the size of the map, and the fleets that are to run on it, if any.
func Summary(w *layout.Warehouse, fleets ...int) string {
	line := "Read " + origin(w)
	if len(fleets) == 0 {
		return line + "."
	}
	var sizes []string
	for _, robots := range fleets[:len(fleets)-1] {
		sizes = append(sizes, strconv.Itoa(robots))
	}
	sizes = append(sizes, count(fleets[len(fleets)-1], "robot"))
	line += ": " + strings.Join(sizes, ", ")
	if !w.FixedStarts {
		line += " on random starts"
	}
	return line + "."
}

func origin(w *layout.Warehouse) string {
	if w.Origin != "" {
		return w.Origin
	}
	return fmt.Sprintf("%s (built-in layout, %s)", w.Name, size(w.Grid))
}

// addOrigin records one more file that was read for a warehouse whose map is loaded.
func addOrigin(w *layout.Warehouse, path, content string) {
	w.Origin = fmt.Sprintf("%s, %s (%s)", origin(w), path, content)
}

// setOrigin records the file that holds a warehouse's map.
func setOrigin(w *layout.Warehouse, format string) {
	w.Origin = fmt.Sprintf("%s (%s, %s)", w.Name, format, size(w.Grid))
}

func size(g *mapf.Grid) string { return count(g.Rows(), "row") + " by " + count(g.Cols(), "column") }

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
