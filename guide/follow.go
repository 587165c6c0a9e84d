package guide

import (
	"context"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// Follow returns the flows of a demand whose robots all take their cheapest ways under some costs.
// It shows the load of a guide that was not made from flows. With 0 threads it uses one for each core.
func Follow(ctx context.Context, costs mapf.Costs, demand Demand, threads int) (*Flows, error) {
	const sampledRounds = 100
	if err := demand.Validate(); err != nil {
		return nil, err
	}
	g := demand.Grid
	guide, err := mapf.NewGuide(g, costs)
	if err != nil {
		return nil, err
	}
	flows := &Flows{Grid: g, Robots: demand.Robots, Moves: make([][4]float32, g.Size())}
	if len(demand.Legs) == 0 {
		return flows, nil
	}
	router := newRouter(demand, threads)
	for round := range sampledRounds {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		flows.blend(router.route(guide, round), 1/float32(round+1))
	}
	return flows, nil
}
