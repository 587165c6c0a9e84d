package eval

import (
	"context"
	"strings"

	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// guided reports whether the spec names a guide.
func (s Spec) guided() bool { return s.Guide != "" && s.Guide != guide.None }

func (s Spec) validateGuide() error {
	if !s.guided() {
		return nil
	}
	return s.checkTakesGuide()
}

func (s Spec) checkTakesGuide() error {
	if DescribeSolver(s.Solver).TakesGuide {
		return nil
	}
	takers := SolversWhere(func(row SolverInfo) bool { return row.TakesGuide })
	return bad.Input("%s takes no guide: choose from %s", s.Solver, strings.Join(takers, ", "))
}

func (r Run) guide(ctx context.Context) (*mapf.Guide, error) {
	if r.Guide != nil && r.Solver == nil {
		return r.Guide, r.Spec.checkTakesGuide()
	}
	if r.Guide != nil {
		return r.Guide, nil
	}
	request := load.GuideRequest{Name: r.Spec.Guide, Robots: r.Spec.Agents, Threads: r.Spec.Threads}
	return load.Guide(ctx, r.Warehouse, request)
}
