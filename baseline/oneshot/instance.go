package oneshot

import (
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Instance gives each robot a start and a goal of its own.
type Instance struct {
	Grid          *mapf.Grid
	Starts, Goals []mapf.Cell
}

func (in Instance) validate() error {
	starts, goals := len(in.Starts), len(in.Goals)
	if starts == 0 || starts != goals {
		return bad.Input("an instance needs robots with one goal each, but has %d starts and %d goals", starts, goals)
	}
	if err := checkCells(in.Grid, "start", in.Starts); err != nil {
		return err
	}
	return checkCells(in.Grid, "goal", in.Goals)
}

// checkCells makes sure that the robots' starts, or their goals, are free and all different.
func checkCells(g *mapf.Grid, what string, cells []mapf.Cell) error {
	holder := map[mapf.Cell]int{}
	for robot, cell := range cells {
		if !g.Free(cell) {
			return bad.Input("the %s of robot %d is %s, which is not free", what, robot, g.Name(cell))
		}
		if other, taken := holder[cell]; taken {
			name := g.Name(cell)
			return bad.Input("robots %d and %d have the same %s, %s, so no plan exists", other, robot, what, name)
		}
		holder[cell] = robot
	}
	return nil
}

// problem returns the instance as a problem without a window, in which every robot parks on its goal.
func (in Instance) problem(seed uint64, meter *mapf.Meter) (*mapf.Problem, error) {
	const bytesPerDistance = 2
	g := in.Grid
	if err := afford("the distance tables", bytesPerDistance*g.Size()*len(in.Goals)); err != nil {
		return nil, err
	}
	p := &mapf.Problem{Grid: g, Window: mapf.Unbounded, Seed: seed}
	for robot, start := range in.Starts {
		if meter.Late() {
			return nil, errSpent
		}
		goal := in.Goals[robot]
		route := mapf.NewRoute(g, start, goal)
		route.Stay = true
		if route.Length() >= mapf.Unreachable {
			return nil, bad.Input("robot %d has no way from %s to %s", robot, g.Name(start), g.Name(goal))
		}
		p.Routes = append(p.Routes, route)
	}
	return p, nil
}
