package train

import (
	"context"
	"fmt"

	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/policy"
)

// chooseModel sets the guide model that the run starts from, if its guide has one.
func (t *Trainer) chooseModel(init *policy.Checkpoint) (err error) {
	switch {
	case t.config.Guide != guide.MethodLearned:
	case init != nil && len(init.GuideWeights()) > 0:
		t.model, err = init.GuideModel()
	case t.config.GuideIterations > 0:
		t.model = guide.UntrainedModel(seed.Mix(t.config.Seed, streamGuideModel))
	default:
		t.model = guide.ShippedFor(t.config.Turning)
	}
	return err
}

// prepareGuides gives each scenario its guide. Where a model is to be trained, it gives them what that needs.
func (t *Trainer) prepareGuides(ctx context.Context) error {
	for i := range t.scenarios {
		s := &t.scenarios[i]
		if err := t.prepareGuide(ctx, s); err != nil {
			return fmt.Errorf("the guide for %d robots on %s: %w", s.Agents, s.Map, err)
		}
	}
	if t.config.GuideIterations == 0 {
		if t.model != nil {
			t.modelInUse = t.model.Weights()
		}
		return nil
	}
	for _, s := range t.scenarios {
		// A fleet that cannot start is refused now, before the run has a folder.
		m, err := t.matchOf(t.handRuleGame(s))
		if err != nil {
			return err
		}
		if _, err := m.begin(firstValidationSeed); err != nil {
			return err
		}
	}
	return nil
}

func (t *Trainer) prepareGuide(ctx context.Context, s *scenario) (err error) {
	c := &t.config
	if c.GuideIterations == 0 {
		request := load.GuideRequest{
			Name: c.Guide, Robots: s.Agents, Turning: c.Turning, Model: t.model, Threads: c.Threads,
		}
		s.guide, err = load.Guide(ctx, s.warehouse, request)
		return err
	}
	demand := s.warehouse.Demand(s.Agents)
	demand.Turning = c.Turning
	flows, err := guide.Assign(ctx, demand, c.Threads)
	if err != nil {
		return err
	}
	s.survey = flows.Survey()
	s.handRule, err = mapf.NewGuide(s.warehouse.Grid, flows.Costs())
	return err
}

// guideOf returns the guide that a model with some weights makes for a surveyed scenario.
func (s scenario) guideOf(weights []float32) (*mapf.Guide, error) {
	model, err := guide.NewModel(weights)
	if err != nil {
		return nil, err
	}
	costs, err := model.Costs(s.survey)
	if err != nil {
		return nil, err
	}
	return mapf.NewGuide(s.warehouse.Grid, costs)
}

// useModel gives each surveyed scenario the guide of a model with some weights.
func (t *Trainer) useModel(weights []float32) (err error) {
	for i := range t.scenarios {
		s := &t.scenarios[i]
		s.guide, err = s.guideOf(weights)
		if err != nil {
			return err
		}
	}
	t.modelInUse = weights
	return nil
}
