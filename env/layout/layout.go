package layout

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/internal/input/memory"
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
	// Weighted says that the map's file, whose path is Name, has edge weights. They count only as a guide.
	Weighted bool
	// Origin says, for people, which files it was read from and as what. It is empty for a built-in layout.
	Origin string
	// League is nil unless the warehouse is a problem of the League of Robot Runners.
	League *League
}

// League is what a problem of the League of Robot Runners says about its rules.
type League struct {
	// Pooled says that tasks wait in a pool, as from 2024 on.
	Pooled bool
	// Reveal is the number of goals that a robot knows, or of tasks in the pool for each robot.
	Reveal float64
	// Ticks is the number of ticks in an action, from 2026 on. It is 0 if the problem has whole steps and no delays.
	Ticks int
	// Delay is the chance that a delay begins during an action. It lasts from MinDelay to MaxDelay actions.
	Delay              float64
	MinDelay, MaxDelay int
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
	{name: "amazon", design: Kiva{ShelfRows: 4, ShelfCols: 3, ShelfLength: 10}},
	{name: "kiva", design: Kiva{ShelfRows: 8, ShelfCols: 3, ShelfLength: 10}, starts: []mapf.Role{mapf.Home}},
	{name: "sorting", design: Sorting{ChuteRows: 11, ChuteCols: 25}},
	{name: "symbotic", design: Symbotic{Aisles: 19, AisleLength: 20, Deck: 5, DockLength: 5, Parking: 3}},
	{
		name:   "symbotic-short",
		design: Symbotic{Aisles: 19, Wall: 5, AisleLength: 15, Deck: 5, DockLength: 5, Parking: 3},
	},
	{name: "symbotic-long", design: Symbotic{Aisles: 19, AisleLength: 23, Deck: 5, DockLength: 5}},
	{
		name:   "symbotic-switch",
		design: Symbotic{Aisles: 19, AisleLength: 20, Deck: 5, DockLength: 5, Parking: 3, Switch: true},
	},
	{
		name:   "symbotic-alternate",
		design: Symbotic{Aisles: 19, AisleLength: 20, Deck: 5, DockLength: 5, Parking: 3, Alternate: true},
	},
	{name: "clutter", design: clutter{rows: 30, cols: 30}},
	{name: "rooms", design: rooms{rows: 5, cols: 5, side: 5, door: 1, loops: 0.7}},
	{name: "labyrinth", design: rooms{rows: 10, cols: 10, side: 2, door: 2, loops: 0.15}},
}

// Names lists the built-in layouts.
func Names() []string {
	var names []string
	for _, e := range catalogue {
		names = append(names, e.name)
	}
	return names
}

// sized matches a layout's name, and its rows and columns if it ends in a size.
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
	kind, rowsText, colsText := parts[1], parts[2], parts[3]
	e := catalogue[slices.Index(Names(), kind)]
	if rowsText != "" {
		rows, _ := strconv.Atoi(rowsText) // the pattern allows only digits, and few enough
		cols, _ := strconv.Atoi(colsText)
		if rows*cols > limit.Cells {
			return nil, bad.Input("map %s has more than the limit of %d cells", name, limit.Cells)
		}
		if err := memory.CheckMap(rows, cols); err != nil {
			return nil, err
		}
		e.design = e.design.fit(rows, cols)
	}
	g, err := e.design.Grid()
	if err != nil {
		return nil, fmt.Errorf("map %s: %w", name, err)
	}
	return newWarehouse(name, g, e.starts)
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
			return newWarehouse(name, g, e.starts)
		}
	}
	return newWarehouse(name, g, nil)
}

// newWarehouse applies the rules of ForGrid. Starts, unless nil, are the roles on which robots start instead.
func newWarehouse(name string, g *mapf.Grid, starts []mapf.Role) (*Warehouse, error) {
	part := LargestPart(g)
	if len(part) < 2 {
		return nil, bad.Input("map %s has no two free cells that can reach each other", name)
	}
	with := func(roles ...mapf.Role) []mapf.Cell {
		hasOtherRole := func(c mapf.Cell) bool { return !slices.Contains(roles, g.Role(c)) }
		return slices.DeleteFunc(slices.Clone(part), hasOtherRole)
	}
	aisles, endpoints := with(mapf.Aisle), with(mapf.Endpoint)
	inbound, outbound := with(mapf.Inbound), with(mapf.Outbound)
	work := with(mapf.Aisle, mapf.Inbound, mapf.Outbound, mapf.Endpoint)

	w := &Warehouse{Name: name, Grid: g, Starts: part, Tasks: task.Uniform(part)}
	switch {
	case len(aisles) > 0 && len(inbound) > 0 && len(outbound) > 0:
		w.Tasks = &task.Symbotic{Grid: g, Aisles: aisles, Inbound: inbound, Outbound: outbound}
		w.Starts = with(mapf.Travel, mapf.Home, mapf.Endpoint, mapf.Inbound, mapf.Outbound)
	case len(endpoints) > 0 && len(inbound) > 0:
		w.Tasks = &task.Sorting{Grid: g, Chutes: endpoints, Stations: inbound}
	case len(work) > 1 && len(work) < len(part):
		w.Tasks = task.Uniform(work)
		w.Starts = with(mapf.Travel, mapf.Home)
	}
	if starts != nil {
		w.Starts = with(starts...)
	}
	return w, nil
}
