// Package layout generates the warehouses of the papers, at any size, and gives
// any other map its starts and its task rule.
package layout

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Warehouse is all that a simulation needs besides a fleet size and a seed. Any
// number of simulations may share one.
type Warehouse struct {
	Name string
	Grid *mapf.Grid
	// Starts are the distinct cells from which the robots' starts are drawn.
	Starts []mapf.Cell
	// FixedStarts puts robot i on Starts[i] instead.
	FixedStarts bool
	Tasks       task.Assigner
}

// design is the parameters of one layout.
type design interface {
	// fit returns the largest design of the same kind within a size.
	fit(rows, cols int) design
	Grid() (*mapf.Grid, error)
}

type entry struct {
	name   string
	design design
	starts []mapf.Role // nil for the usual ones
}

var catalogue = []entry{
	{"amazon", Kiva{ShelfRows: 4, ShelfCols: 3, ShelfLength: 10}, nil},
	{"kiva", Kiva{ShelfRows: 8, ShelfCols: 3, ShelfLength: 10}, []mapf.Role{mapf.Home}},
	{"sorting", Sorting{ChuteRows: 11, ChuteCols: 25}, nil},
	{"symbotic", Symbotic{Aisles: 19, AisleLength: 20, Deck: 5, DockLength: 5, Parking: 3}, nil},
	{"symbotic-short", Symbotic{Aisles: 19, Wall: 5, AisleLength: 15, Deck: 5, DockLength: 5, Parking: 3}, nil},
	{"symbotic-long", Symbotic{Aisles: 19, AisleLength: 23, Deck: 5, DockLength: 5}, nil},
	{"symbotic-switch", Symbotic{Aisles: 19, AisleLength: 20, Deck: 5, DockLength: 5, Parking: 3, Switch: true}, nil},
	{"symbotic-alternate", Symbotic{Aisles: 19, AisleLength: 20, Deck: 5, DockLength: 5, Parking: 3, Alternate: true}, nil},
}

// Names lists the built-in layouts.
func Names() []string {
	var names []string
	for _, e := range catalogue {
		names = append(names, e.name)
	}
	return names
}

var sized = regexp.MustCompile(`^(.*?)(?:-(\d{1,9})x(\d{1,9}))?$`)

// Known reports whether a name is one for Named.
func Known(name string) bool {
	parts := sized.FindStringSubmatch(name)
	return parts != nil && slices.Contains(Names(), parts[1])
}

// Named generates a built-in layout. A name that ends in a size, such as
// "amazon-33x68", gives the largest layout of its kind within those rows and columns.
func Named(name string) (*Warehouse, error) {
	if !Known(name) {
		return nil, bad.Choice("map", name, Names()...)
	}
	parts := sized.FindStringSubmatch(name)
	e := catalogue[slices.Index(Names(), parts[1])]
	if parts[2] != "" {
		rows, _ := strconv.Atoi(parts[2])
		cols, _ := strconv.Atoi(parts[3])
		if rows*cols > limit.Cells {
			return nil, bad.Input("map %s has more than the limit of %d cells", name, limit.Cells)
		}
		e.design = e.design.fit(rows, cols)
	}
	g, err := e.design.Grid()
	if err != nil {
		return nil, fmt.Errorf("map %s: %w", name, err)
	}
	return furnish(name, g, e.starts)
}

// ForGrid gives any map its starts and tasks. A map equal to a built-in layout
// gets that layout's. Otherwise the roles in its largest connected part decide:
//
//	aisles, inbound and outbound   task.Symbotic   starts outside the aisles
//	endpoints and inbound          task.Sorting    starts anywhere
//	two or more other work cells   task.Uniform    starts on travel and home cells
//	none of these                  task.Uniform    starts and goals anywhere
func ForGrid(name string, g *mapf.Grid) (*Warehouse, error) {
	for _, e := range catalogue {
		if e.starts == nil {
			continue
		}
		if builtIn, err := e.design.Grid(); err == nil && builtIn.Equal(g) {
			return furnish(name, g, e.starts)
		}
	}
	return furnish(name, g, nil)
}

func furnish(name string, g *mapf.Grid, starts []mapf.Role) (*Warehouse, error) {
	part := LargestPart(g)
	if len(part) < 2 {
		return nil, bad.Input("map %s has no two free cells that can reach each other", name)
	}
	with := func(roles ...mapf.Role) []mapf.Cell {
		return slices.DeleteFunc(slices.Clone(part), func(c mapf.Cell) bool { return !slices.Contains(roles, g.Role(c)) })
	}
	aisles, inbound, outbound, endpoints := with(mapf.Aisle), with(mapf.Inbound), with(mapf.Outbound), with(mapf.Endpoint)
	work := with(mapf.Aisle, mapf.Inbound, mapf.Outbound, mapf.Endpoint)

	w := &Warehouse{Name: name, Grid: g, Starts: part, Tasks: task.Uniform(part)}
	switch {
	case len(aisles) > 0 && len(inbound) > 0 && len(outbound) > 0:
		w.Tasks = &task.Symbotic{Grid: g, Aisles: aisles, Inbound: inbound, Outbound: outbound}
		w.Starts = with(mapf.Travel, mapf.Home, mapf.Endpoint, mapf.Inbound, mapf.Outbound)
	case len(endpoints) > 0 && len(inbound) > 0:
		w.Tasks = &task.Sorting{Grid: g, Chutes: endpoints, Stations: inbound}
	case len(work) > 1 && len(work) < len(part):
		w.Tasks, w.Starts = task.Uniform(work), with(mapf.Travel, mapf.Home)
	}
	if starts != nil {
		w.Starts = with(starts...)
	}
	return w, nil
}
