package train

import (
	"cmp"
	"context"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// A match is all that an episode needs but an orderer and a seed.
type match struct {
	warehouse *layout.Warehouse
	guide     *mapf.Guide
	episode   env.Episode
	options   rhpp.Options
	orders    int // K
}

// policyMatch is how a policy is validated, and how the final report is played.
func (t *Trainer) policyMatch(s scenario) match {
	return match{
		warehouse: s.warehouse,
		guide:     s.guide,
		episode:   t.config.envConfig(s.Fleet).Episode,
		options:   t.config.Options,
		orders:    t.config.ValidationOrders,
	}
}

// guideMatch is how a guide model is trained and validated.
func (t *Trainer) guideMatch(s scenario) match {
	m := t.policyMatch(s)
	m.episode.Steps = cmp.Or(s.GuideSteps, t.config.GuideSteps, t.config.Steps)
	m.orders = 1
	return m
}

// handRuleMatch is guideMatch with the hand rule in place of the model.
func (t *Trainer) handRuleMatch(s scenario) match {
	s.guide = s.handRule
	return t.guideMatch(s)
}

// matches returns one match of some kind for each scenario.
func (t *Trainer) matches(kind func(scenario) match) (all []match) {
	for _, s := range t.scenarios {
		all = append(all, kind(s))
	}
	return all
}

// begin returns a simulator at the start of an episode.
func (m match) begin(seed uint64) (*env.Simulator, error) {
	sim, err := env.NewSimulator(m.warehouse, m.episode)
	if err != nil {
		return nil, err
	}
	if err := sim.SetGuide(m.guide); err != nil {
		return nil, err
	}
	return sim, sim.Reset(seed)
}

// play returns the tasks that are done in an episode.
func (m match) play(ctx context.Context, orderer rhpp.Orderer, seed uint64) (int, error) {
	sim, err := m.begin(seed)
	if err != nil {
		return 0, err
	}
	planner, err := rhpp.NewPlanner(m.options, 1)
	if err != nil {
		return 0, err
	}
	err = sim.Play(ctx, &rhpp.Solver{Planner: planner, Orderer: orderer, K: m.orders}, nil)
	return sim.Finished(), err
}
