package env

import (
	"errors"
	"fmt"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// checkTurns returns the facings of the robots along a plan whose moves are legal, or the first
// rule of turning that it breaks within some steps. Without turning there are none.
func (s *Simulator) checkTurns(plan *mapf.Plan, steps int) ([][]mapf.Direction, error) {
	if !s.episode.Turning {
		return nil, nil
	}
	facings := plan.Facings
	if facings == nil {
		facings = s.impliedFacings(plan.Paths)
	}
	if len(facings) != len(plan.Paths) {
		return nil, errors.New("it does not have facings for each robot")
	}
	for i, path := range plan.Paths {
		if len(facings[i]) == 0 || facings[i][0] != s.state.Robots[i].Facing {
			return nil, fmt.Errorf("time %d: the facings of robot %d do not begin with its own", s.state.Time, i)
		}
		for t := 1; t <= steps; t++ {
			before, after := mapf.FacingAt(facings[i], t-1), mapf.FacingAt(facings[i], t)
			err := s.warehouse.Grid.CheckTurn(i, mapf.At(path, t-1), mapf.At(path, t), before, after, s.state.Time+t)
			if err != nil {
				return nil, err
			}
		}
	}
	return facings, nil
}

func (s *Simulator) impliedFacings(paths []mapf.Path) [][]mapf.Direction {
	if s.facings == nil {
		s.facings = make([][]mapf.Direction, len(paths))
	}
	for i, path := range paths {
		s.facings[i] = s.problem.Guide.Facings(&s.problem.Routes[i], path, s.facings[i])
	}
	return s.facings
}
