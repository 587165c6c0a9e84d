package rhpp

import (
	"testing"

	"github.com/rlrhpp/rlrhpp/mapf"
)

func TestRevisingTheLastPlanRescuesABadOrderForOneSearchARobot(t *testing.T) {
	// Robot 1 can leave the dead end only if robot 0, which wants in, keeps out of its way.
	g := mapf.MustGrid(`
		..@@@
		.....
		..@@@`)
	p := &mapf.Problem{Grid: g, Window: 10, Period: 1}
	p.Routes = []mapf.Route{mapf.NewRoute(g, 7, 9, 0), mapf.NewRoute(g, 9, 5)}
	options := DefaultOptions()
	options.Promote = 0
	pl, _ := NewPlanner(options, 1)
	first, err := pl.Plan(t.Context(), p, []Order{{1, 0}})
	if err != nil {
		t.Fatal(err)
	}

	p.Time = 1
	for i, path := range first.Paths {
		p.Routes[i].Set(g, path[1], p.Routes[i].Goals)
	}
	limit := mapf.Limit{Work: 4} // the order and the revision, and no neighbourhood search
	meter := mapf.StartMeter(t.Context(), limit)
	second, err := pl.planWithin(t.Context(), p, []Order{{0, 1}}, limit, &meter)
	if err != nil {
		t.Fatal(err)
	}
	if pl.Costs()[0] < options.Beta || second.Infeasible || meter.Work() != 4 {
		t.Errorf("the order costs %v, and %d searches give %+v", pl.Costs(), meter.Work(), second)
	}
}
