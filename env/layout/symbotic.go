package layout

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Symbotic is a case store: dead-end aisles above an open deck, and dead-end
// docks below it, the outbound ones on the left.
type Symbotic struct {
	Aisles int
	// The heights of its bands, from the top: solid wall, aisles, deck, docks, and home cells behind the docks.
	Wall, AisleLength, Deck, DockLength, Parking int

	Switch    bool // swap inbound and outbound
	Alternate bool // interleave them
}

// Grid draws the layout.
func (s Symbotic) Grid() (*mapf.Grid, error) {
	if s.Aisles < 3 || min(s.AisleLength, s.Deck, s.DockLength) < 1 || min(s.Wall, s.Parking) < 0 {
		return nil, bad.Input("too small for three aisles, a deck and two docks, which need %d rows and 7 columns",
			s.otherRows()+1)
	}
	cols := 2*s.Aisles + 1
	var rows []string
	// band adds rows with a free cell in every so many columns.
	band := func(height, first, spacing int, role func(n int) mapf.Role) {
		line := slices.Repeat([]mapf.Role{mapf.Blocked}, cols)
		for col := first; col < cols-first; col += spacing {
			line[col] = role(col / spacing)
		}
		rows = append(rows, slices.Repeat([]string{string(line)}, height)...)
	}
	all := func(role mapf.Role) func(int) mapf.Role { return func(int) mapf.Role { return role } }

	band(s.Wall, 0, 1, all(mapf.Blocked))
	band(s.AisleLength, 1, 2, all(mapf.Aisle))
	band(s.Deck, 0, 1, all(mapf.Travel))
	band(s.DockLength, 1, 3, func(n int) mapf.Role { return s.dock(n, cols/3) })
	band(s.Parking, 1, 3, all(mapf.Home))
	return mapf.NewGrid(rows, nil)
}

// dock returns the role of the n-th of some docks, from the left.
func (s Symbotic) dock(n, docks int) mapf.Role {
	outbound := n < docks/2
	if s.Alternate {
		outbound = n%2 == 1
	}
	if outbound != s.Switch {
		return mapf.Outbound
	}
	return mapf.Inbound
}

func (s Symbotic) fit(rows, cols int) design {
	s.Aisles = (cols - 1) / 2
	s.AisleLength = rows - s.otherRows()
	return s
}

// otherRows returns the height of all bands but the aisles.
func (s Symbotic) otherRows() int { return s.Wall + s.Deck + s.DockLength + s.Parking }
