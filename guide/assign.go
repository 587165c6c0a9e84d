package guide

import (
	"context"

	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Flows say where a fleet drives.
type Flows struct {
	Grid   *mapf.Grid
	Robots int
	// Moves holds, for each cell, the robots that leave it in each direction in an average step.
	Moves [][4]float32
}

// Through returns the robots that pass a cell in an average step.
func (f *Flows) Through(c mapf.Cell) float32 {
	moves := &f.Moves[c]
	return moves[0] + moves[1] + moves[2] + moves[3]
}

const (
	// rounds is the number of rounds of an assignment.
	rounds = 300
	// originsPerGoal is the most legs that are routed to each goal of a round.
	originsPerGoal = 32
	// moving is the share of a fleet that is taken to move in a step.
	moving = 0.9
	// laneRounds is the number of rounds in which lanes are favoured. Opposite flows would sort themselves
	// out without that, but into a patchwork. The rounds that follow undo the lanes that do not pay.
	laneRounds = 90
	// memory is the number of rounds over which flows are averaged in the first half of an
	// assignment, while they still shift. In the second half they are averaged over more and more.
	memory = 16
)

// Assign finds flows by traffic assignment, with no simulation: the method of successive averages.
// Each round routes some legs under the costs that the flows so far cause, and moves the flows a
// little towards those routes. The result depends on the demand alone. With 0 threads it uses one for each core.
func Assign(ctx context.Context, demand Demand, threads int) (*Flows, error) {
	if err := demand.Validate(); err != nil {
		return nil, err
	}
	g := demand.Grid
	flows := &Flows{Grid: g, Robots: demand.Robots, Moves: make([][4]float32, g.Size())}
	if len(demand.Legs) == 0 {
		return flows, nil
	}
	router := newRouter(demand, threads)
	costs := Plain(g, demand.Robots)
	rule := ruleFor(Crowding(g, demand.Robots))
	for round := range rounds {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		rule.price(flows, costs.Moves)
		if round < laneRounds {
			addLanes(g, costs.Moves, 1)
		}
		guide, err := mapf.NewGuide(g, costs)
		if err != nil {
			return nil, err
		}
		averaged := min(round+1, memory+max(0, round-rounds/2))
		flows.blend(router.route(guide, round), 1/float32(averaged))
	}
	return flows, nil
}

// blend moves the flows by some share towards those of a fleet that drove only the given bundles.
func (f *Flows) blend(bundles []bundle, share float32) {
	var steps float32
	for _, b := range bundles {
		for _, path := range b {
			steps += float32(len(path)-1) / float32(len(b))
		}
	}
	for c := range f.Moves {
		for d := range f.Moves[c] {
			f.Moves[c][d] *= 1 - share
		}
	}
	for _, b := range bundles {
		perPath := share * moving * float32(f.Robots) / steps / float32(len(b))
		for _, path := range b {
			for t := 1; t < len(path); t++ {
				if from, to := path[t-1], path[t]; from != to {
					f.Moves[from][f.Grid.Direction(from, to)] += perPath
				}
			}
		}
	}
}

// bundle is the paths of some legs to one goal. One table of the goal serves them all.
type bundle []mapf.Path

// router routes samples of a demand's legs.
type router struct {
	legs    []Leg
	origins map[mapf.Cell][]mapf.Cell // by goal
	bundles []bundle
	threads int
}

func newRouter(demand Demand, threads int) *router {
	// A larger map has more edges to fill, but its tables take longer.
	goalsPerRound := min(8+demand.Grid.Size()/500, 64)
	r := &router{
		legs:    demand.Legs,
		origins: map[mapf.Cell][]mapf.Cell{},
		bundles: make([]bundle, goalsPerRound),
		threads: parallel.Threads(threads),
	}
	for _, leg := range demand.Legs {
		r.origins[leg.To] = append(r.origins[leg.To], leg.From)
	}
	return r
}

// route returns the cheapest paths of one round's legs. They are valid until the next call.
func (r *router) route(guide *mapf.Guide, round int) []bundle {
	parallel.For(len(r.bundles), r.threads, func(_, i int) {
		rng := seed.New(uint64(round), uint64(i), 0)
		goals := []mapf.Cell{r.legs[rng.IntN(len(r.legs))].To}
		origins := r.origins[goals[0]]
		r.bundles[i] = make(bundle, min(len(origins), originsPerGoal))
		for k := range r.bundles[i] {
			route := mapf.Route{Start: origins[rng.IntN(len(origins))], Goals: goals}
			r.bundles[i][k] = guide.Extend(&route, nil, mapf.Unbounded)
		}
	})
	return r.bundles
}
