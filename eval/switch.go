package eval

import (
	"context"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// OnBackbone reports whether a solver plans priority orders on the RH-PP
// backbone. Only those solvers read Orders and SwitchAt.
func OnBackbone(solver string) bool {
	return slices.Contains([]string{"rl", "rhpp", "dq", "shortest-first"}, solver)
}

// switcher is the paper's RH-PP → RL-RH-PP (section 6.1): one planner, which is
// given random orders before a planning step and its own from then on.
type switcher struct {
	backbone *rhpp.Solver
	own      rhpp.Orderer
	at       int
}

// withSwitch applies a spec's SwitchAt to a solver on the backbone.
func withSwitch(solver mapf.Solver, at int) mapf.Solver {
	if backbone, ok := solver.(*rhpp.Solver); ok && at > 0 {
		return &switcher{backbone, backbone.Orderer, at}
	}
	return solver
}

// ready returns the backbone, with the orderer whose turn it is.
func (s *switcher) ready(p *mapf.Problem) *rhpp.Solver {
	if s.backbone.Orderer = s.own; p.Time/p.Period < s.at {
		s.backbone.Orderer = rhpp.Random()
	}
	return s.backbone
}

func (s *switcher) Solve(ctx context.Context, p *mapf.Problem) (*mapf.Plan, error) {
	return s.ready(p).Solve(ctx, p)
}
