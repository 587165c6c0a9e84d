// Package testmap makes small seeded maps and problems for property tests, and
// finds the public data that some tests read.
package testmap

import (
	"math/rand/v2"
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// allExits has the bit of each of the four directions.
const allExits mapf.Exits = 0b1111

// Random returns a grid with about a quarter of its cells blocked, so with dead
// ends, and if asked some one-way edges. Every free cell can reach every other.
func Random(rng *rand.Rand, rows, cols int, oneWay bool) *mapf.Grid {
	for {
		letters := make([]byte, rows*cols)
		exits := make([]mapf.Exits, rows*cols)
		for c := range letters {
			letters[c] = "@..."[rng.IntN(4)]
			exits[c] = allExits
			if oneWay && rng.IntN(3) == 0 {
				exits[c] &^= 1 << rng.IntN(4) // close one direction
			}
		}
		hub := mapf.Cell(rng.IntN(len(letters)))
		letters[hub] = '.'
		g := build(letters, cols, exits)
		for _, c := range g.Cells() {
			if max(g.Distance(c, hub), g.Distance(hub, c)) == mapf.Unreachable {
				letters[c] = '@'
			}
		}
		g = build(letters, cols, exits)
		if len(g.Cells()) > max(1, len(letters)/4) {
			return g
		}
	}
}

func build(letters []byte, cols int, exits []mapf.Exits) *mapf.Grid {
	var rows []string
	for row := range slices.Chunk(letters, cols) {
		rows = append(rows, string(row))
	}
	g, err := mapf.NewGrid(rows, exits)
	if err != nil {
		panic(err)
	}
	return g
}

// Problem puts up to the given number of robots on distinct cells, each with
// random goals, repeats included, that take longer than the period.
func Problem(rng *rand.Rand, g *mapf.Grid, robots, window, period int) *mapf.Problem {
	cells := g.Cells()
	seed.Shuffle(rng, cells)
	p := &mapf.Problem{Grid: g, Window: window, Period: period, Seed: rng.Uint64()}
	for _, start := range cells[:min(robots, len(cells))] {
		var route mapf.Route
		for route.Length() <= period {
			route.Set(g, start, append(route.Goals, cells[rng.IntN(len(cells))]))
		}
		p.Routes = append(p.Routes, route)
	}
	return p
}

// RandomGuide returns a guide whose costs are all different, and in places far apart.
func RandomGuide(rng *rand.Rand, g *mapf.Grid) *mapf.Guide {
	costs := mapf.Costs{Discount: 1 - rng.Float64()/10, MeetingDiscount: 1 - rng.Float64()/10}
	cost := func() float32 {
		return mapf.MinCost + float32(min(rng.ExpFloat64(), 4)*[]float64{1, 1, 1, 5}[rng.IntN(4)])
	}
	for range g.Size() {
		costs.Moves = append(costs.Moves, [5]float32{cost(), cost(), cost(), cost(), cost()})
		costs.Meetings = append(costs.Meetings, cost())
	}
	guide, err := mapf.NewGuide(g, costs)
	if err != nil {
		panic(err)
	}
	return guide
}
