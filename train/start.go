package train

import (
	"context"
	"fmt"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/memory"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/train/internal/evolution"
	"github.com/rlrhpp/rlrhpp/train/internal/runfolder"
)

// Start begins a run in a folder that holds no other. If init is not nil, the run
// starts from its weights, and takes its architecture in place of the config's. With the
// guide "learned" it starts from its guide model too, if it has one.
func Start(dir string, c Config, init *policy.Checkpoint) (*Trainer, error) {
	scenarios, err := loadScenarios(c)
	if err != nil {
		return nil, err
	}
	return start(dir, c, scenarios, init)
}

// Summaries says what was read, in a line for each entry of the mix.
func (t *Trainer) Summaries() (lines []string) {
	for _, s := range t.scenarios {
		lines = append(lines, load.Summary(s.warehouse, s.Agents))
	}
	return lines
}

func start(dir string, c Config, scenarios []scenario, init *policy.Checkpoint) (*Trainer, error) {
	t, err := newTrainer(c, scenarios, init)
	if err != nil {
		return nil, err
	}
	if c.GuideIterations > 0 {
		t.progress.Guide = &guideProgress{Scales: make([]evolution.Scale, len(scenarios))}
	} else if err := t.beginEpisodes(); err != nil {
		return nil, err
	}
	t.folder, err = runfolder.Create(dir)
	if err != nil {
		return nil, err
	}
	if err := t.beginFolder(); err != nil {
		_ = t.Close()
		return nil, err
	}
	return t, nil
}

// loadScenarios validates a config, and loads each of its maps once.
func loadScenarios(c Config) ([]scenario, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	var scenarios []scenario
	loaded := map[string]*layout.Warehouse{}
	for _, fleet := range c.fleets() {
		source := c.Source
		if len(c.Mix) > 0 {
			source = load.Source{Map: fleet.Map, Reading: c.Reading}
		}
		if loaded[fleet.Map] == nil {
			memory.Foresee(c.foreseenWork(fleet.Agents))
			warehouse, err := load.Warehouse(source)
			if err != nil {
				return nil, err
			}
			loaded[fleet.Map] = warehouse
		}
		warehouse := loaded[fleet.Map]
		fleet.Map = warehouse.Name
		scenarios = append(scenarios, scenario{Fleet: fleet, index: len(scenarios), warehouse: warehouse})
	}
	return scenarios, nil
}

// newTrainer returns a trainer without a folder, whose environments are yet to be reset.
func newTrainer(c Config, scenarios []scenario, init *policy.Checkpoint) (*Trainer, error) {
	if init != nil && init.Actor != nil {
		c.Architecture = init.Actor.Architecture()
	}
	if err := memory.Check(c.estimateMemory(scenarios)...); err != nil {
		return nil, err
	}
	t := &Trainer{config: c, scenarios: scenarios}
	if err := t.makeActor(init); err != nil {
		return nil, err
	}
	t.config.Architecture = t.actor.Architecture()
	if c.Advantage == advantageCritic {
		if err := t.makeCritic(init); err != nil {
			return nil, err
		}
	}
	if err := t.makeEnvironments(); err != nil {
		return nil, err
	}
	t.makeWorkers()
	for range c.shards() {
		t.shards = append(t.shards, t.newShard())
	}
	if err := t.chooseModel(init); err != nil {
		return nil, err
	}
	return t, t.prepareGuides(context.Background())
}

func (t *Trainer) makeActor(init *policy.Checkpoint) (err error) {
	switch {
	case init == nil:
		grid := t.scenarios[0].warehouse.Grid
		architecture := t.config.ForMap(grid.Rows(), grid.Cols())
		t.actor, err = policy.NewActor(architecture, seed.Mix(t.config.Seed, streamActor))
		return err
	case init.Actor == nil:
		return bad.Input("the checkpoint to start from has no actor")
	}
	t.actor = init.Actor.Clone()
	return nil
}

func (t *Trainer) makeCritic(init *policy.Checkpoint) (err error) {
	if init != nil && init.Critic != nil {
		t.critic = init.Critic.Clone()
		return nil
	}
	t.critic, err = policy.NewCritic(t.config.Architecture, seed.Mix(t.config.Seed, streamCritic))
	return err
}

// scenarioOf returns that of an environment. They take the scenarios in turn.
func (t *Trainer) scenarioOf(environment int) scenario {
	return t.scenarios[environment%len(t.scenarios)]
}

func (t *Trainer) makeEnvironments() error {
	c := &t.config
	if c.Iterations == 0 {
		return nil
	}
	for i := range c.Envs {
		s := t.scenarioOf(i)
		if err := c.CheckMap(s.warehouse.Grid.Rows(), s.warehouse.Grid.Cols()); err != nil {
			return fmt.Errorf("map %s: %w", s.Map, err)
		}
		e, err := env.New(s.warehouse, c.envConfig(s.Fleet))
		if err != nil {
			return err
		}
		t.envs = append(t.envs, newEnvironment(e, c.Rollout, c.Orders, s.Agents))
		t.envs[i].index = i
	}
	return nil
}

// makeWorkers makes a worker for each thread.
func (t *Trainer) makeWorkers() {
	t.workers = make([]worker, parallel.Threads(t.config.Threads))
	for i := range t.workers {
		t.workers[i].actor = t.actor.NewWorker()
		if t.critic != nil {
			t.workers[i].critic = t.critic.NewWorker()
		}
	}
}
