package oneshot

import (
	"fmt"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// maxBytes bounds each of the two things that grow with the map: the distance tables, and the reservation table.
const maxBytes = 4 * gibibyte

const gibibyte = 1 << 30

// afford returns the reason for not building something of so many bytes, if there is one.
func afford(what string, bytes int) error {
	if bytes > maxBytes {
		size := float64(bytes) / gibibyte
		return fmt.Errorf("%s would take %.1f GiB, over the memory limit of %d GiB", what, size, maxBytes/gibibyte)
	}
	return nil
}

// affordTable returns the reason for not searching a reservation table of some steps, if there is one.
func affordTable(g *mapf.Grid, steps int) error {
	const bytesPerWord = 48 // five bitboards in the table, and one in the search
	strips := (g.Cols() + 63) / 64
	words := strips * (g.Rows() + 2)
	return afford("the reservation table", steps*words*bytesPerWord)
}

// longest returns the length of the longest route.
func longest(p *mapf.Problem) (steps int) {
	for i := range p.Routes {
		steps = max(steps, p.Routes[i].Length())
	}
	return steps
}
