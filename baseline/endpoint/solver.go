package endpoint

import (
	"context"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/mapf/search"
)

// robot is one robot at the current time step.
type robot struct {
	path mapf.Path // from now on; the robot stays on its last cell
	goal mapf.Cell // or mapf.NoCell if it has no task
	aim  mapf.Cell // the goal for which the path was planned, or mapf.NoCell
}

func (r *robot) end() mapf.Cell { return r.path[len(r.path)-1] }

// method is what sets the two solvers apart.
type method interface {
	// begin starts a run, or says why the fleet does not fit on the map.
	begin(g *mapf.Grid, robots []robot) error
	// stops returns the cells that robot i is to visit, the last for good, or nil if its path is to stay as it is.
	stops(robots []robot, i int) []mapf.Cell
}

type solver struct {
	method method
	limit  mapf.Limit

	grid   *mapf.Grid
	robots []robot
	queue  []int // the robots, those whose path is oldest first
	table  *search.Table
	wave   search.Wave
	plan   mapf.Plan
}

func (s *solver) Solve(ctx context.Context, p *mapf.Problem) (*mapf.Plan, error) {
	meter := p.StartMeter(ctx, s.limit)
	if err := s.adopt(p); err != nil {
		return nil, err
	}
	s.plan = mapf.Plan{Paths: make([]mapf.Path, len(s.robots))}
	for i, r := range s.robots {
		s.plan.Paths[i] = mapf.Path{r.path[0]}
	}
	done := make([]int, len(s.robots))
	for range p.Period {
		s.assign(p, done)
		s.replan(&meter)
		s.advance(done)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	for i, r := range s.robots {
		s.plan.Paths[i] = append(s.plan.Paths[i], r.path[1:]...)
	}
	return &s.plan, nil
}

// assign gives each robot its next goal, after those that it has done.
func (s *solver) assign(p *mapf.Problem, done []int) {
	for i := range s.robots {
		route := &p.Routes[i]
		s.robots[i].goal = mapf.NoCell
		if !route.Idle && done[i] < len(route.Goals) {
			s.robots[i].goal = route.Goals[done[i]]
		}
	}
}

// advance adds one step of every robot to the plan, and counts the goals that it reaches.
func (s *solver) advance(done []int) {
	for i := range s.robots {
		r := &s.robots[i]
		r.path = r.path[min(1, len(r.path)-1):]
		s.plan.Paths[i] = append(s.plan.Paths[i], r.path[0])
		if r.path[0] == r.goal {
			r.aim = mapf.NoCell
			done[i]++
		}
	}
}

// adopt checks a problem, and begins a new run unless it continues the last one.
func (s *solver) adopt(p *mapf.Problem) error {
	g := p.Grid
	if g != s.grid {
		if err := checkWellFormed(g); err != nil {
			return err
		}
		s.grid = g
		s.table = search.NewTable(g, mapf.Unbounded)
		s.robots = nil
	}
	if err := checkGoals(p); err != nil {
		return err
	}
	asPlanned := func(r robot, route mapf.Route) bool { return r.path[0] == route.Start }
	if p.Time > 0 && (slices.EqualFunc(s.robots, p.Routes, asPlanned) || s.resume(p)) {
		return nil
	}
	robots := make([]robot, len(p.Routes))
	queue := make([]int, len(p.Routes))
	for i := range robots {
		robots[i] = robot{path: mapf.Path{p.Routes[i].Start}, aim: mapf.NoCell}
		queue[i] = i
	}
	if err := s.method.begin(g, robots); err != nil {
		return err
	}
	s.robots, s.queue = robots, queue
	return nil
}

// replan gives a new path to each robot that needs one. A robot that gets none
// keeps the one it has, which is safe, and tries again at the next step.
func (s *solver) replan(meter *mapf.Meter) {
	var waiting, served []int
	for _, i := range s.queue {
		routed := s.route(i, meter)
		if routed {
			served = append(served, i)
		} else {
			waiting = append(waiting, i)
		}
	}
	s.queue = slices.Concat(waiting, served)
}

// route plans robot i around all other robots, and reports whether it has a new path.
func (s *solver) route(i int, meter *mapf.Meter) (ok bool) {
	if s.plan.TimedOut {
		return false
	}
	stops := s.method.stops(s.robots, i)
	if stops == nil {
		return false
	}
	if meter.Spent() {
		s.plan.TimedOut = true
		return false
	}
	meter.Spend(1)
	s.table.Reset(mapf.Unbounded)
	for other := range s.robots {
		if other != i {
			s.table.Park(s.robots[other].path)
		}
	}
	r := &s.robots[i]
	route := mapf.NewRoute(s.grid, r.path[0], stops...)
	route.Stay = true
	path, _, ok := s.wave.Find(s.table, nil, &route, nil)
	if ok {
		r.path = path
		r.aim = r.goal
	}
	return ok
}

// nearest returns the cell nearest to a place among those that pass a test, or mapf.NoCell.
func nearest(g *mapf.Grid, cells []mapf.Cell, place mapf.Cell, passes func(mapf.Cell) bool) mapf.Cell {
	field := g.DistanceTo(place)
	best, least := mapf.NoCell, mapf.Unreachable+1
	for _, c := range cells {
		if d := field.From(c); d < least && passes(c) {
			best, least = c, d
		}
	}
	return best
}
