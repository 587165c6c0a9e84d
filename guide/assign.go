package guide

import (
	"context"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// The course of an assignment, in rounds.
const (
	// Until patternEnd a pattern of lanes is favoured. Opposite flows would sort themselves out
	// without one, but into a patchwork. The rounds that follow undo the lanes that do not pay.
	patternEnd = 90
	// At trialEnd the better pattern is chosen. Until then the flows still shift, and are
	// averaged over the last few rounds, and from then on over more and more.
	trialEnd    = 130
	trialMemory = 16
	rounds      = 300
	// pricedRounds is the number of rounds whose legs are priced to compare the patterns.
	pricedRounds = 12
)

// keepRightGain is the share by which keeping right must be cheaper than alternating lanes. It is
// far better in winding passages, but where the two are close, alternating lanes measured better.
const keepRightGain = 0.03

// Assign finds flows by traffic assignment, with no simulation: the method of successive averages.
// Each round routes some legs under the costs that the flows so far cause, and moves the flows a
// little towards those routes. The result depends on the demand alone. With 0 threads it uses one for each core.
func Assign(ctx context.Context, demand Demand, threads int) (*Flows, error) {
	if err := demand.Validate(); err != nil {
		return nil, err
	}
	best := newAssignment(demand, threads, addLanes)
	if len(demand.Legs) == 0 {
		return best.flows, nil
	}
	keepRight := newAssignment(demand, threads, addKeepRight)
	var costs [2]float32
	for i, a := range []*assignment{best, keepRight} {
		if err := a.runUntil(ctx, trialEnd); err != nil {
			return nil, err
		}
		costs[i] = a.legCost()
	}
	if costs[1] < (1-keepRightGain)*costs[0] {
		best = keepRight
	}
	return best.flows, best.runUntil(ctx, rounds)
}

// assignment is a traffic assignment that is under way.
type assignment struct {
	flows      *Flows
	round      int
	addPattern func(g *mapf.Grid, moves [][5]float32, cost float32)
	router     *router
	costs      mapf.Costs
	guide      *mapf.Guide // of the last round
}

func newAssignment(demand Demand, threads int, addPattern func(*mapf.Grid, [][5]float32, float32)) *assignment {
	return &assignment{
		flows:      &Flows{Grid: demand.Grid, Robots: demand.Robots, Moves: make([][4]float32, demand.Grid.Size())},
		addPattern: addPattern,
		router:     newRouter(demand, threads),
		costs:      Plain(demand.Grid, demand.Robots),
	}
}

func (a *assignment) runUntil(ctx context.Context, end int) (err error) {
	g := a.flows.Grid
	rule := ruleFor(Crowding(g, a.flows.Robots))
	for ; a.round < end; a.round++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		rule.price(a.flows, a.costs.Moves)
		if a.round < patternEnd {
			a.addPattern(g, a.costs.Moves, 1)
		}
		a.guide, err = mapf.NewGuide(g, a.costs)
		if err != nil {
			return err
		}
		averaged := min(a.round+1, trialMemory+max(0, a.round-trialEnd))
		a.flows.blend(a.router.route(a.guide, a.round), 1/float32(averaged))
	}
	return nil
}

// legCost returns the summed cost of a fixed sample of legs.
func (a *assignment) legCost() (sum float32) {
	for round := range pricedRounds {
		for _, b := range a.router.route(a.guide, round) {
			b.eachMove(func(from, to mapf.Cell) {
				sum += a.costs.Moves[from][a.flows.Grid.Direction(from, to)] / float32(len(b))
			})
		}
	}
	return sum
}
