package oneshot

import (
	"errors"

	"github.com/rlrhpp/rlrhpp/baseline/internal/cbs"
	"github.com/rlrhpp/rlrhpp/baseline/internal/pbs"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// CBS returns Conflict-Based Search, whose sum of costs is at most suboptimality
// times the least. It is optimal at 1, and ECBS above.
func CBS(suboptimality float64) Solver {
	return Solver{func(p *mapf.Problem, meter *mapf.Meter) (answer, error) {
		search := cbs.Searcher{Suboptimality: suboptimality}
		paths, solved := search.Search(p, meter)
		switch {
		case solved:
			return answer{paths: paths, optimal: suboptimality <= 1}, nil
		case search.OutOfMemory():
			return answer{}, errMemory
		case meter.Spent():
			return answer{}, errSpent
		}
		return answer{}, errors.New("no plan exists: every branch of the constraint tree failed")
	}}
}

// PBS returns Priority-Based Search.
func PBS() Solver {
	return Solver{func(p *mapf.Problem, meter *mapf.Meter) (answer, error) {
		if err := affordTable(p.Grid, longest(p)); err != nil {
			return answer{}, err
		}
		paths, solved := new(pbs.Search).Search(p, meter)
		switch {
		case solved:
			return answer{paths: paths}, nil
		case meter.Spent():
			return answer{}, errSpent
		}
		return answer{}, errors.New("every branch of the priority tree failed")
	}}
}
