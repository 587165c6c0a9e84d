package eval

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/rlrhpp/rlrhpp/baseline/oneshot"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/env/task"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/format"
)

// instanceSource makes the instances of a OneShot.
type instanceSource struct {
	OneShot
	fleets    []int
	warehouse *layout.Warehouse // nil for random grids
	grid      *mapf.Grid        // nil if each instance has its own
	scenario  *format.Scenario  // nil if starts and goals are generated
}

func (s OneShot) open() (instanceSource, error) {
	source := instanceSource{OneShot: s, fleets: s.Agents}
	if s.Map == "" {
		return source, nil
	}
	warehouse, err := load.MapWith(s.Map, load.Reading{MapFormat: s.MapFormat, CellSize: s.CellSize})
	if err != nil {
		return source, err
	}
	source.warehouse, source.grid = warehouse, warehouse.Grid
	robots := 0 // all of the scenario
	if len(s.Agents) > 0 {
		robots = slices.Max(s.Agents)
	}
	if s.Scen != "" {
		if err := load.Scenario(warehouse, s.Scen, robots); err != nil {
			return source, err
		}
	}
	source.scenario = scenarioOf(warehouse)
	switch {
	case source.scenario == nil && robots == 0:
		return source, errNoInstance
	case source.scenario == nil:
		return source, nil
	case robots > len(source.scenario.Starts):
		const tooFew = "%s: it has %d robots, fewer than the %d asked for"
		return source, bad.Input(tooFew, s.Map, len(source.scenario.Starts), robots)
	case robots == 0:
		source.fleets = []int{len(source.scenario.Starts)}
	}
	source.Scen = cmp.Or(s.Scen, s.Map)
	return source, nil
}

// scenarioOf returns the robots that a scenario or the map's own file has placed, or nil.
func scenarioOf(w *layout.Warehouse) *format.Scenario {
	lists, ok := w.Tasks.(*task.Lists)
	if !ok {
		return nil
	}
	return &format.Scenario{Starts: w.Starts, Goals: slices.Concat(lists.Goals...)}
}

// instance returns the instance of a seed. That of a smaller fleet has the first robots of a larger one.
func (s instanceSource) instance(robots int, instanceSeed uint64) (oneshot.Instance, error) {
	if s.scenario != nil {
		return oneshot.Instance{Grid: s.grid, Starts: s.scenario.Starts[:robots], Goals: s.scenario.Goals[:robots]}, nil
	}
	const stream = 1 // the solver has the seed's own
	rng := seed.New(instanceSeed, stream).Rand
	if s.grid != nil {
		return denseInstance(rng, s.grid, robots, s.Radius)
	}
	g, err := randomGrid(rng, s.Size, s.Obstacles)
	if err != nil {
		return oneshot.Instance{}, err
	}
	return denseInstance(rng, g, robots, s.Radius)
}

// randomGrid returns a square grid with a share of its cells blocked.
func randomGrid(rng *rand.Rand, size int, obstacles float64) (*mapf.Grid, error) {
	roles := slices.Repeat([]mapf.Role{mapf.Travel}, size*size)
	for _, c := range rng.Perm(len(roles))[:int(obstacles*float64(len(roles)))] {
		roles[c] = mapf.Blocked
	}
	var rows []string
	for row := range slices.Chunk(roles, size) {
		rows = append(rows, string(row))
	}
	return mapf.NewGrid(rows, nil)
}

// denseInstance is the generator of Bnaya and Felner (2014), which favours
// conflicts. It draws each start and goal from the largest connected part of
// the map, with a chance in proportion to 1 + the cell's density coefficient.
func denseInstance(rng *rand.Rand, g *mapf.Grid, robots, radius int) (oneshot.Instance, error) {
	cells := layout.LargestPart(g)
	if robots > len(cells) {
		err := bad.Input("%d robots do not fit on the %d connected cells of the map", robots, len(cells))
		return oneshot.Instance{}, err
	}
	used := make([]bool, g.Size())
	greatestDensity := 2 * radius * (radius + 1)
	// draw takes a cell out of a pool, by rejection sampling.
	draw := func(pool []mapf.Cell) (drawn mapf.Cell, rest []mapf.Cell) {
		for {
			i := rng.IntN(len(pool))
			cell := pool[i]
			threshold := rng.IntN(1 + greatestDensity)
			if density(g, used, cell, radius) >= threshold {
				used[cell] = true
				pool[i] = pool[0]
				return cell, pool[1:]
			}
		}
	}
	instance := oneshot.Instance{Grid: g, Starts: make([]mapf.Cell, robots), Goals: make([]mapf.Cell, robots)}
	freeStarts, freeGoals := cells, slices.Clone(cells)
	for i := range robots {
		instance.Starts[i], freeStarts = draw(freeStarts)
		instance.Goals[i], freeGoals = draw(freeGoals)
	}
	return instance, nil
}

// density counts the other cells within a Manhattan distance of c that are blocked or used.
func density(g *mapf.Grid, used []bool, c mapf.Cell, radius int) (count int) {
	row, col := g.Place(c)
	for r := max(0, row-radius); r <= min(g.Rows()-1, row+radius); r++ {
		reach := radius - max(r-row, row-r)
		for near := g.At(r, max(0, col-reach)); near <= g.At(r, min(g.Cols()-1, col+reach)); near++ {
			if near != c && (used[near] || !g.Free(near)) {
				count++
			}
		}
	}
	return count
}
