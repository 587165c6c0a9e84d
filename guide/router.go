package guide

import (
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// originsPerGoal is the most legs that are routed to each goal of a round.
const originsPerGoal = 32

// bundle is the paths of some legs to one goal. One table of the goal serves them all.
type bundle []mapf.Path

func (b bundle) eachMove(visit func(from, to mapf.Cell)) {
	for _, path := range b {
		for t := 1; t < len(path); t++ {
			if path[t-1] != path[t] {
				visit(path[t-1], path[t])
			}
		}
	}
}

// router routes samples of a demand's legs.
type router struct {
	legs    []Leg
	origins map[mapf.Cell][]mapf.Cell // by goal
	bundles []bundle
	threads int
	turning bool
}

func newRouter(demand Demand, threads int) *router {
	// A larger map has more edges to fill, but its tables take longer.
	goalsPerRound := min(8+demand.Grid.Size()/500, 64)
	r := &router{
		legs:    demand.Legs,
		origins: map[mapf.Cell][]mapf.Cell{},
		bundles: make([]bundle, goalsPerRound),
		threads: parallel.Threads(threads),
		turning: demand.Turning,
	}
	for _, leg := range demand.Legs {
		r.origins[leg.To] = append(r.origins[leg.To], leg.From)
	}
	return r
}

// route returns the cheapest paths of one round's legs. They are valid until the next call.
func (r *router) route(guide *mapf.Guide, round int) []bundle {
	if r.turning {
		guide = guide.WithTurning()
	}
	parallel.For(len(r.bundles), r.threads, func(_, i int) {
		rng := seed.New(uint64(round), uint64(i))
		goals := []mapf.Cell{r.legs[rng.IntN(len(r.legs))].To}
		origins := r.origins[goals[0]]
		r.bundles[i] = make(bundle, min(len(origins), originsPerGoal))
		for k := range r.bundles[i] {
			route := mapf.Route{Start: origins[rng.IntN(len(origins))], Goals: goals}
			if r.turning {
				route.Facing = mapf.Direction(rng.IntN(4))
			}
			r.bundles[i][k] = guide.Extend(&route, nil, mapf.Unbounded)
		}
	})
	return r.bundles
}
