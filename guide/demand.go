package guide

import (
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Demand is the traffic for which a guide is made.
type Demand struct {
	Grid   *mapf.Grid
	Robots int
	// Legs are a sample of the robots' journeys. Only their mix matters, not their number.
	Legs []Leg
	// Turning says that the robots have to turn, so that they prefer straight ways.
	Turning bool
}

// Leg is a journey from one goal to the next.
type Leg struct{ From, To mapf.Cell }

// Validate returns an error that names the first fault of the demand.
func (d Demand) Validate() error {
	for i, leg := range d.Legs {
		for _, c := range []mapf.Cell{leg.From, leg.To} {
			if !d.Grid.Free(c) {
				return bad.Input("leg %d has an end on %s, which is not free", i, d.Grid.Name(c))
			}
		}
	}
	return limit.Range("agents", d.Robots, 1, limit.Robots)
}

// Crowding returns the share of a map's free cells that a fleet takes.
func Crowding(g *mapf.Grid, robots int) float32 {
	return min(1, float32(robots)/float32(max(1, g.FreeCount())))
}
