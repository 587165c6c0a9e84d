package untangle

import (
	"cmp"
	"errors"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// State is what an Untangler carries from one planning step to the next. The zero value begins a run.
type State struct {
	Stalls   []mapf.Stall `msgpack:"stalls"` // for each robot, or for none
	Remedies Remedies     `msgpack:"remedies"`
}

// Remedies are those that are in use.
type Remedies struct {
	Alert    int32       `msgpack:"alert"`   // the steps for which patience is still short
	Respite  int32       `msgpack:"respite"` // the steps for which the fleet is spared further knots
	Pins     []Pin       `msgpack:"pins"`
	LastPins []Pin       `msgpack:"last_pins,omitempty"` // a period ago, where a late robot still is
	Setbacks []Setback   `msgpack:"setbacks"`
	Gates    []Gate      `msgpack:"gates"`
	Drains   []mapf.Cell `msgpack:"drains,omitempty"` // the mouths of the pockets that are being drained
}

// Pin binds a robot to what is left of its path in the solution of a knot.
type Pin struct {
	Robot int32     `msgpack:"robot"`
	Path  mapf.Path `msgpack:"path"`
}

// Setback records that the knot of a robot has not been solved.
type Setback struct {
	Robot    int32 `msgpack:"robot"`
	Failures int32 `msgpack:"failures"`
	Pause    int32 `msgpack:"pause"` // the planning steps until the next try
}

// Gate controls the way into one dead end.
type Gate struct {
	Mouth    mapf.Cell `msgpack:"mouth"`
	Admitted []int32   `msgpack:"admitted"`           // the robots that may go to their next goal, which is inside
	Arrivals []Arrival `msgpack:"arrivals,omitempty"` // of the last period
}

// Arrival records that an admitted robot was planned to reach its goal, and so to lose its admission.
type Arrival struct {
	Robot int32     `msgpack:"robot"`
	Goal  mapf.Cell `msgpack:"goal"`
	End   mapf.Cell `msgpack:"end"` // where it was to be at the end of the period
}

// Reset begins a run, in the memory of the last.
func (s *State) Reset() { *s = State{Stalls: s.Stalls[:0]} }

// IsZero reports whether there is nothing to store.
func (s State) IsZero() bool { return len(s.Stalls) == 0 }

// Active reports whether the state makes a solver do anything that it would not do without it.
func (s State) Active() bool { return s.Remedies.Alert > 0 || s.Remedies.inUse() }

func (r Remedies) inUse() bool { return len(r.Pins) > 0 || len(r.Gates) > 0 || len(r.Drains) > 0 }

// Clone returns a copy that no later planning step changes.
func (s State) Clone() State {
	return State{Stalls: append([]mapf.Stall(nil), s.Stalls...), Remedies: s.Remedies.clone()}
}

// clone shares the paths, the last pins and the arrivals, which never change.
func (r Remedies) clone() Remedies {
	r.Pins = slices.Clone(r.Pins)
	r.Setbacks = slices.Clone(r.Setbacks)
	r.Drains = slices.Clone(r.Drains)
	r.Gates = slices.Clone(r.Gates)
	for k := range r.Gates {
		r.Gates[k].Admitted = slices.Clone(r.Gates[k].Admitted)
	}
	return r
}

// advance lets one period pass, in which the robots follow some paths and end with some stalls.
func (r *Remedies) advance(p *mapf.Problem, paths []mapf.Path, stalls []mapf.Stall) {
	r.Alert = max(0, r.Alert-int32(p.Period))
	r.Respite = max(0, r.Respite-int32(p.Period))

	r.LastPins = slices.Clone(r.Pins)
	r.Pins = slices.DeleteFunc(r.Pins, func(pin Pin) bool { return len(pin.Path) <= p.Period+1 })
	for k := range r.Pins {
		r.Pins[k].Path = r.Pins[k].Path[p.Period:]
	}

	r.Setbacks = slices.DeleteFunc(r.Setbacks, func(s Setback) bool { return stalls[s.Robot].Steps < standstill })
	for k := range r.Setbacks {
		r.Setbacks[k].Pause = max(0, r.Setbacks[k].Pause-1)
	}

	for k := range r.Gates {
		r.Gates[k].advance(p, paths)
	}
}

// advance ends the admission of the robots that reach their goals in one period of some paths.
func (g *Gate) advance(p *mapf.Problem, paths []mapf.Path) {
	admitted := g.Admitted
	g.Admitted, g.Arrivals = admitted[:0], nil
	for _, i := range admitted {
		route, path := &p.Routes[i], paths[i][:min(p.Period+1, len(paths[i]))]
		if route.Done(path) == 0 {
			g.Admitted = append(g.Admitted, i)
		} else {
			g.Arrivals = append(g.Arrivals, Arrival{Robot: i, Goal: route.Goals[0], End: path[len(path)-1]})
		}
	}
}

// Check returns an error unless a run of some robots on g can go on from the state.
func (s State) Check(g *mapf.Grid, robots int) error {
	if len(s.Stalls) != robots && (len(s.Stalls) > 0 || s.Active()) {
		return errors.New("its stalls are those of another fleet")
	}
	unknown := func(i int32) bool { return i < 0 || int(i) >= robots }
	for _, setback := range s.Remedies.Setbacks {
		if unknown(setback.Robot) || setback.Failures < 0 || setback.Failures > mostFailures {
			return errors.New("it has an impossible knot")
		}
	}
	for _, gate := range s.Remedies.Gates {
		strangers := slices.ContainsFunc(gate.Admitted, unknown) ||
			slices.ContainsFunc(gate.Arrivals, func(a Arrival) bool { return unknown(a.Robot) })
		if !g.Free(gate.Mouth) || aisleAt(g, gate.Mouth) == nil || strangers {
			return errors.New("it has an impossible gate")
		}
	}
	for _, mouth := range s.Remedies.Drains {
		if !g.Free(mouth) || findPocket(g, mouth) == nil {
			return errors.New("it has an impossible drain")
		}
	}
	return cmp.Or(checkPins(g, s.Remedies.Pins, unknown), checkPins(g, s.Remedies.LastPins, unknown))
}

// checkPins returns an error unless the pins are those of different robots, and their paths are legal.
func checkPins(g *mapf.Grid, pins []Pin, unknown func(robot int32) bool) error {
	var paths []mapf.Path
	steps := 1
	pinned := map[int32]bool{}
	for _, pin := range pins {
		if unknown(pin.Robot) || pinned[pin.Robot] || len(pin.Path) == 0 {
			return errors.New("it has an impossible knot")
		}
		pinned[pin.Robot] = true
		paths = append(paths, pin.Path)
		steps = max(steps, len(pin.Path))
	}
	if !mapf.NewChecker(g).Legal(paths, steps) {
		return errors.New("the paths of a knot are illegal")
	}
	return nil
}
