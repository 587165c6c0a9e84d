package joint

import (
	"testing"

	"github.com/rlrhpp/rlrhpp/mapf"
)

func TestOptimaWorkedOutByHand(t *testing.T) {
	// The cells of the top row are 0 to 3, and the pocket is 5.
	g := mapf.MustGrid(`
		....
		@.@@`)
	visit := func(start, goal mapf.Cell) mapf.Route { return mapf.NewRoute(g, start, goal) }
	park := func(start, goal mapf.Cell) mapf.Route {
		route := visit(start, goal)
		route.Stay = true
		return route
	}
	for name, c := range map[string]struct {
		routes           []mapf.Route
		leaving, onFloor int
	}{
		"a robot pays until it is back on its goal": {[]mapf.Route{park(3, 0), park(1, 1)}, 3 + 3, 3 + 3},
		"one goal for two":                          {[]mapf.Route{park(0, 1), park(3, 1)}, None, None},
		"a visitor must be let out of a dead end":   {[]mapf.Route{visit(2, 3), park(1, 3)}, 1 + 2, 1 + 6},
		"a robot without a goal makes way for free": {[]mapf.Route{park(3, 0), {Start: 2}}, 3, 3},
	} {
		p := &mapf.Problem{Grid: g, Routes: c.routes, Window: mapf.Unbounded}
		if leaving, onFloor := Optimum(p), OptimumOnFloor(p); leaving != c.leaving || onFloor != c.onFloor {
			t.Errorf("%s: got %d and %d, want %d and %d", name, leaving, onFloor, c.leaving, c.onFloor)
		}
	}
}
