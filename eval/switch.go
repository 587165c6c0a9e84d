package eval

import (
	"context"

	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// switcher is the paper's RH-PP → RL-RH-PP (section 6.1): one planner, which is
// given random orders before a planning step and its own from then on.
type switcher struct {
	backbone *rhpp.Solver
	own      rhpp.Orderer
	at       int // the first planning step with its own orders
}

func newSwitcher(backbone *rhpp.Solver, at int) *switcher {
	return &switcher{backbone: backbone, own: backbone.Orderer, at: at}
}

// orderer returns the orderer whose turn it is.
func (s *switcher) orderer(p *mapf.Problem) rhpp.Orderer {
	if planningStep(p) < s.at {
		return rhpp.Random()
	}
	return s.own
}

func (s *switcher) Solve(ctx context.Context, p *mapf.Problem) (*mapf.Plan, error) {
	s.backbone.Orderer = s.orderer(p)
	return s.backbone.Solve(ctx, p)
}

// planningStep returns the number of a problem in its episode, from 0.
func planningStep(p *mapf.Problem) int { return p.Time / p.Period }
