package train

import (
	"fmt"
	"math"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/internal/input/packed"
	"github.com/rlrhpp/rlrhpp/policy"
)

const progressVersion = 1

// progress is the trainer's own part of a checkpoint.
type progress struct {
	Version   int      `msgpack:"version"`
	Seconds   float64  `msgpack:"seconds"`
	Rewards   moments  `msgpack:"rewards"`
	RandomTPA float64  `msgpack:"random_tpa"`
	BestTPA   float64  `msgpack:"best_tpa"`
	Episodes  []uint64 `msgpack:"episodes"`  // for each lane
	Snapshots [][]byte `msgpack:"snapshots"` // for each lane
}

// save records a finished iteration. The last checkpoint is written last, so a
// crash at any point leaves a folder from which Resume repeats the iteration.
func (t *Trainer) save(m Metrics) error {
	t.iteration++
	if err := t.folder.record(m); err != nil {
		return err
	}
	if !math.IsNaN(m.ValidationTPA) && m.ValidationTPA >= t.progress.BestTPA {
		t.progress.BestTPA = m.ValidationTPA
		if err := t.saveCheckpoint(bestFile); err != nil {
			return err
		}
	}
	return t.saveCheckpoint(lastFile)
}

func (t *Trainer) saveCheckpoint(name string) error {
	p := t.progress
	p.Version, p.Episodes, p.Snapshots = progressVersion, nil, nil
	for _, lane := range t.lanes {
		snapshot, err := lane.env.Snapshot()
		if err != nil {
			return err
		}
		p.Episodes, p.Snapshots = append(p.Episodes, lane.episodes), append(p.Snapshots, snapshot)
	}
	state, err := msgpack.Marshal(p)
	if err != nil {
		return err
	}
	text, err := config.Encode(t.config)
	if err != nil {
		return err
	}
	training := &policy.Training{Actor: t.actorAdam, Critic: t.criticAdam, Iteration: t.iteration, Seed: t.config.Seed, Config: string(text), State: state}
	return (&policy.Checkpoint{Actor: t.actor, Critic: t.critic, Training: training}).Save(t.folder.path(name))
}

// Resume goes on with the run in a folder, with the settings in its last
// checkpoint. If change is not nil it may alter those that leave the weights of
// each iteration as they would have been: Iterations, Threads and ReportSeeds.
func Resume(dir string, change func(*Config)) (*Trainer, error) {
	f, err := openFolder(dir)
	if err != nil {
		return nil, err
	}
	t, err := restore(f.path(lastFile), change)
	if err != nil {
		_ = f.close()
		return nil, err
	}
	t.folder = f
	return t.open()
}

func restore(path string, change func(*Config)) (*Trainer, error) {
	last, err := policy.Load(path)
	if err != nil {
		return nil, err
	}
	if last.Training == nil {
		return nil, bad.Input("%s holds only weights: start a new run from them with --init", path)
	}
	c, err := resumedConfig(path, last.Training.Config, change)
	if err != nil {
		return nil, err
	}
	if done := last.Training.Iteration; c.Iterations < done {
		return nil, bad.Input("iterations is the total, and %d are done: it cannot be %d", done, c.Iterations)
	}
	sites, err := loadSites(c)
	if err != nil {
		return nil, err
	}
	t, err := newTrainer(c, sites, last)
	if err != nil {
		return nil, err
	}
	t.actorAdam, t.criticAdam, t.iteration = last.Training.Actor, last.Training.Critic, last.Training.Iteration
	if err := t.restoreProgress(last.Training.State); err != nil {
		return nil, bad.Input("%s: %w", path, err)
	}
	return t, nil
}

func resumedConfig(path, text string, change func(*Config)) (Config, error) {
	stored := DefaultConfig()
	if err := config.Decode(path, []byte(text), &stored); err != nil || change == nil {
		return stored, err
	}
	changed := stored
	change(&changed)
	stored.Iterations, stored.Threads, stored.ReportSeeds = changed.Iterations, changed.Threads, changed.ReportSeeds
	if fmt.Sprint(changed) != fmt.Sprint(stored) {
		return stored, bad.Input("a resumed run can change only iterations, threads and report_seeds: for anything else start a new run with --init %s", path)
	}
	return stored, nil
}

func (t *Trainer) restoreProgress(state []byte) error {
	p := &t.progress
	switch err := packed.Decode(state, p); {
	case p.Version > progressVersion:
		return fmt.Errorf("its training state has version %d, and this release reads up to %d", p.Version, progressVersion)
	case err != nil:
		return fmt.Errorf("its training state is damaged: %w", err)
	case len(p.Episodes) != len(t.lanes) || len(p.Snapshots) != len(t.lanes):
		return fmt.Errorf("its training state is not that of %d environments", len(t.lanes))
	}
	for i := range t.lanes {
		t.lanes[i].episodes = p.Episodes[i]
		if err := t.lanes[i].env.Restore(p.Snapshots[i]); err != nil {
			return err
		}
	}
	return nil
}
