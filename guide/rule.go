package guide

import "github.com/rlrhpp/rlrhpp/mapf"

// rule is the hand rule that turns flows into costs. Its weights are in plain steps.
//
//	a move    1 + oncoming × the flow that comes the other way + crossing × the flow that crosses it
//	            + use × the flow through its target
//	a wait    wait + use × the flow through its cell
//
// A robot in a dead end has no other way to take, so there a move costs 1.
type rule struct {
	oncoming, crossing, use, wait float32
	meeting                       float32 // the soft cost
}

// ruleFor returns the weights for a crowding. They were tuned on the built-in layouts, from 5% to 45% full.
func ruleFor(crowding float32) rule {
	return rule{
		oncoming: 3 + 6*crowding,
		crossing: 2,
		use:      0.5 + crowding,
		wait:     1 + 2.5*crowding,
		meeting:  2.3 + 2.5*crowding,
	}
}

// discount makes a robot put its detours late, where the next plan may find them needless.
// Without one it may as well wait now, plan after plan: on symbotic that costs a fifth of the tasks.
const discount = 0.997

// Plain returns the costs of a fleet's guide in which every move and wait costs 1. It has the
// hand rule's soft costs and discounts, so it is where costs from any other source begin.
func Plain(g *mapf.Grid, robots int) mapf.Costs {
	costs := mapf.Costs{
		Moves:           make([][5]float32, g.Size()),
		Meetings:        make([]float32, g.Size()),
		Discount:        discount,
		MeetingDiscount: 1,
	}
	meeting := ruleFor(Crowding(g, robots)).meeting
	for c := range mapf.Cell(g.Size()) {
		costs.Moves[c] = [5]float32{1, 1, 1, 1, 1}
		costs.Meetings[c] = meeting
	}
	return costs
}

// inDeadEnd reports whether a move has an end in a dead end.
func inDeadEnd(g *mapf.Grid, from, to mapf.Cell) bool {
	return g.DeadEnds().Depth(from) > 0 || g.DeadEnds().Depth(to) > 0
}

// Costs returns the costs that the hand rule gives the flows: the guide "flow".
func (f *Flows) Costs() mapf.Costs {
	costs := Plain(f.Grid, f.Robots)
	ruleFor(Crowding(f.Grid, f.Robots)).price(f, costs.Moves)
	return costs
}

// price sets the costs of the moves and waits.
func (r rule) price(f *Flows, moves [][5]float32) {
	g := f.Grid
	for c := range mapf.Cell(g.Size()) {
		moves[c][mapf.Wait] = r.wait
		if g.DeadEnds().Depth(c) == 0 {
			moves[c][mapf.Wait] = allowed(r.wait + r.use*f.Through(c))
		}
		for _, to := range g.Next(c) {
			d := g.Direction(c, to)
			moves[c][d] = 1
			if !inDeadEnd(g, c, to) {
				traffic := r.oncoming*f.along(to, c) + r.crossing*f.crossing(to, d) + r.use*f.Through(to)
				moves[c][d] = allowed(1 + traffic)
			}
		}
	}
}

// allowed brings a cost into the range of a guide.
func allowed(cost float32) float32 { return min(max(cost, mapf.MinCost), mapf.MaxCost) }
