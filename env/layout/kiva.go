package layout

import (
	"strings"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Kiva is a fulfilment centre: rows of shelves with endpoints on both sides,
// between two blocks of home cells.
type Kiva struct {
	ShelfRows, ShelfCols, ShelfLength int
}

// kivaHomes is the piece of a row that crosses a block of home cells.
const kivaHomes = ".rr.rr."

// Grid draws the layout.
func (k Kiva) Grid() (*mapf.Grid, error) {
	if min(k.ShelfRows, k.ShelfCols, k.ShelfLength) < 1 {
		leastCols := 2*len(kivaHomes) + max(k.ShelfLength, 1)
		return nil, bad.Input("too small for one shelf, which needs 5 rows and %d columns", leastCols)
	}
	line := func(letter string) string {
		return kivaHomes + strings.Repeat(strings.Repeat(letter, k.ShelfLength)+".", k.ShelfCols) + kivaHomes[1:]
	}
	endpoints, shelves := line("e"), line("@")
	street := strings.Repeat(".", len(shelves))
	rows := []string{street}
	for range k.ShelfRows {
		rows = append(rows, endpoints, shelves, endpoints, street)
	}
	return mapf.NewGrid(rows, nil)
}

func (k Kiva) fit(rows, cols int) design {
	k.ShelfRows = (rows - 1) / 4
	k.ShelfCols = (cols + 1 - 2*len(kivaHomes)) / (k.ShelfLength + 1)
	return k
}
