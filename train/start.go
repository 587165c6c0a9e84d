package train

import (
	"fmt"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/env/layout"
	"github.com/rlrhpp/rlrhpp/env/load"
	"github.com/rlrhpp/rlrhpp/internal/compute/parallel"
	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/policy"
)

// Start begins a run in a folder that holds no other. If init is not nil, the run
// starts from its weights, and takes its architecture in place of the config's.
func Start(dir string, c Config, init *policy.Checkpoint) (*Trainer, error) {
	sites, err := loadSites(c)
	if err != nil {
		return nil, err
	}
	return start(dir, c, sites, init)
}

func start(dir string, c Config, sites []site, init *policy.Checkpoint) (*Trainer, error) {
	t, err := newTrainer(c, sites, init)
	for i := 0; err == nil && i < c.Envs; i++ {
		err = t.beginEpisode(i)
	}
	if err == nil {
		t.folder, err = createFolder(dir)
	}
	if err != nil {
		return nil, err
	}
	return t.open()
}

// open brings the folder in line with the trainer.
func (t *Trainer) open() (*Trainer, error) {
	err := t.saveCheckpoint(lastFile)
	if err == nil {
		err = t.folder.begin(t.config, t.iteration)
	}
	if err != nil {
		_ = t.Close()
		return nil, err
	}
	return t, nil
}

func loadSites(c Config) ([]site, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	var sites []site
	loaded := map[string]*layout.Warehouse{}
	for _, fleet := range c.fleets() {
		source := c.Source
		if len(c.Mix) > 0 {
			source = load.Source{Map: fleet.Map}
		}
		if loaded[fleet.Map] == nil {
			warehouse, err := load.Warehouse(source)
			if err != nil {
				return nil, err
			}
			loaded[fleet.Map] = warehouse
		}
		sites = append(sites, site{Fleet{loaded[fleet.Map].Name, fleet.Agents}, loaded[fleet.Map]})
	}
	return sites, nil
}

func newTrainer(c Config, sites []site, init *policy.Checkpoint) (*Trainer, error) {
	t := &Trainer{config: c, sites: sites}
	if err := t.makeNetworks(init); err != nil {
		return nil, err
	}
	for i := range c.Envs {
		s := sites[i%len(sites)]
		if err := t.config.CheckMap(s.warehouse.Grid.Rows(), s.warehouse.Grid.Cols()); err != nil {
			return nil, fmt.Errorf("map %s: %w", s.Map, err)
		}
		e, err := env.New(s.warehouse, t.config.envConfig(s.Fleet))
		if err != nil {
			return nil, err
		}
		t.lanes = append(t.lanes, newLane(e, c.Rollout, c.Orders, s.Agents))
	}

	t.workers, t.shards = make([]worker, parallel.Threads(c.Threads)), make([]shard, min(c.Batch, maxShards))
	for i := range t.workers {
		if t.workers[i].actor = t.actor.NewWorker(); t.critic != nil {
			t.workers[i].critic = t.critic.NewWorker()
		}
	}
	for i := range t.shards {
		if t.shards[i].actor = make([]float32, len(t.actor.Weights())); t.critic != nil {
			t.shards[i].critic = make([]float32, len(t.critic.Weights()))
		}
	}
	return t, nil
}

func (t *Trainer) makeNetworks(init *policy.Checkpoint) (err error) {
	c, g := &t.config, t.sites[0].warehouse.Grid
	switch {
	case init == nil:
		if t.actor, err = policy.NewActor(c.ForMap(g.Rows(), g.Cols()), seed.Mix(c.Seed, streamActor)); err != nil {
			return err
		}
	case init.Actor == nil:
		return bad.Input("the checkpoint to start from has no actor")
	default:
		t.actor = init.Actor.Clone()
	}
	c.Architecture = t.actor.Architecture()

	switch {
	case c.Advantage != advantageCritic:
	case init != nil && init.Critic != nil:
		t.critic = init.Critic.Clone()
	default:
		t.critic, err = policy.NewCritic(c.Architecture, seed.Mix(c.Seed, streamCritic))
	}
	return err
}
