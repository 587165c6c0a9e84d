package train

import (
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

// policyMatch is a scenario under the config's own settings.
func (t *Trainer) policyMatch(s scenario) match {
	return match{
		warehouse: s.warehouse,
		guide:     s.guide,
		episode:   t.config.envConfig(s.Fleet).Episode,
		options:   t.config.Options,
		orders:    t.config.ValidationOrders,
	}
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
