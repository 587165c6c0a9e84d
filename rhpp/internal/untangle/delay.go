package untangle

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/compute/catchup"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// resumePins pins the robots anew to what is left of their solutions, if one of them was delayed in the last period.
// If one has left its path, there are no pins.
func (u *Untangler) resumePins() {
	p, last := u.given, u.remedies.LastPins
	if !slices.ContainsFunc(last, u.late) {
		return
	}
	var robots []int32
	var planned []mapf.Path
	var at []mapf.Cell
	for _, pin := range last {
		robots = append(robots, pin.Robot)
		planned = append(planned, mapf.Pad(slices.Clone(pin.Path), p.Period)) // one that is done is not behind
		at = append(at, p.Routes[pin.Robot].Start)
	}
	rests, _ := catchup.Resume(planned, p.Period, at, mapf.NewChecker(p.Grid))
	u.remedies.Pins = nil
	for k, rest := range u.stretch(robots, rests) {
		if path := withoutFinalWaits(rest); len(path) > 1 {
			u.remedies.Pins = append(u.remedies.Pins, Pin{Robot: robots[k], Path: path})
		}
	}
}

// late reports whether the robot of a pin of the last period has missed a move or a turn.
func (u *Untangler) late(pin Pin) bool {
	route := &u.given.Routes[pin.Robot]
	rest := pin.Path[min(u.given.Period, len(pin.Path)-1):]
	return rest[0] != route.Start || !u.given.Guide.CanFollow(route, rest)
}

// readmit gives back their admission to robots that a delay has kept from their goals.
// Otherwise they would have to leave the aisle, a few steps short, and queue again.
func (u *Untangler) readmit() {
	for k := range u.remedies.Gates {
		gate := &u.remedies.Gates[k]
		for _, arrival := range gate.Arrivals {
			route := &u.given.Routes[arrival.Robot]
			if route.Start != arrival.End && route.Goals[0] == arrival.Goal {
				gate.Admitted = append(gate.Admitted, arrival.Robot)
			}
		}
	}
}
