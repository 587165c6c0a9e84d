package train

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/config"
	"github.com/rlrhpp/rlrhpp/internal/input/packed"
	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/train/internal/runfolder"
)

// Resume goes on with the run in a folder, with the settings in its last
// checkpoint. If change is not nil it may alter those that leave the weights of
// each iteration as they would have been: Iterations, Threads and ReportSeeds.
func Resume(dir string, change func(*Config)) (*Trainer, error) {
	folder, err := runfolder.Open(dir)
	if err != nil {
		return nil, pointToBest(dir, err)
	}
	t, err := restore(folder.Path(runfolder.LastFile), change)
	if err != nil {
		_ = folder.Close()
		return nil, pointToBest(dir, err)
	}
	t.folder = folder
	if err := t.beginFolder(); err != nil {
		_ = t.Close()
		return nil, err
	}
	return t, nil
}

// pointToBest adds to an error how to go on, if the folder's last checkpoint is lost and its best is not.
func pointToBest(dir string, err error) error {
	lastPath, bestPath := filepath.Join(dir, runfolder.LastFile), filepath.Join(dir, runfolder.BestFile)
	if _, lost := policy.Load(lastPath); lost == nil {
		return err
	}
	best, unreadable := policy.Load(bestPath)
	if unreadable != nil || best.Training == nil {
		return err
	}
	const advice = "%w; %s is intact, from iteration %d: copy it to %s, and resume from there"
	return fmt.Errorf(advice, err, bestPath, best.Training.Iteration, lastPath)
}

// restore returns the trainer that a checkpoint file holds, without a folder.
func restore(path string, change func(*Config)) (*Trainer, error) {
	last, err := policy.Load(path)
	if err != nil {
		return nil, err
	}
	training := last.Training
	if training == nil {
		return nil, bad.Input("%s holds only weights: start a new run from them with --init", path)
	}
	c, err := resumedConfig(path, training.Config, change)
	if err != nil {
		return nil, err
	}
	if done := training.Iteration - c.GuideIterations; c.Iterations < done {
		return nil, bad.Input("iterations is the total, and %d are done: it cannot be %d", done, c.Iterations)
	}
	scenarios, err := loadScenarios(c)
	if err != nil {
		return nil, err
	}
	t, err := newTrainer(c, scenarios, last)
	if err != nil {
		return nil, err
	}
	t.actorAdam, t.criticAdam = training.Actor, training.Critic
	t.iteration = training.Iteration
	if err := t.restoreProgress(training.State); err != nil {
		return nil, bad.Input("%s: %w", path, err)
	}
	return t, nil
}

func resumedConfig(path, text string, change func(*Config)) (Config, error) {
	stored := DefaultConfig()
	if err := config.Decode(path, []byte(text), &stored); err != nil {
		return Config{}, err
	}
	if change == nil {
		return stored, nil
	}
	changed := stored
	change(&changed)
	// With the settings that may change copied over, no difference may be left.
	stored.Iterations = changed.Iterations
	stored.Threads = changed.Threads
	stored.ReportSeeds = changed.ReportSeeds
	if fmt.Sprint(changed) != fmt.Sprint(stored) {
		const rule = "a resumed run can change only iterations, threads and report_seeds"
		return Config{}, bad.Input("%s: for anything else start a new run with --init %s", rule, path)
	}
	return stored, nil
}

func (t *Trainer) restoreProgress(state []byte) error {
	p, playing := &t.progress, t.playing()
	err := packed.Decode(state, p)
	switch {
	case p.Version > progressVersion: // which would explain an error
		const format = "its training state has version %d, and this release reads up to %d"
		return fmt.Errorf(format, p.Version, progressVersion)
	case err != nil:
		return fmt.Errorf("its training state is damaged: %w", err)
	case len(p.Episodes) != len(playing) || len(p.Snapshots) != len(playing):
		return fmt.Errorf("its training state is not that of %d environments", len(playing))
	case (p.Guide != nil) != (t.config.GuideIterations > 0), p.Guide != nil && !p.Guide.fits(len(t.scenarios)):
		return errors.New("its training state is not that of its guide")
	}
	if err := t.guideEnvironments(); err != nil {
		return err
	}
	for i := range playing {
		t.envs[i].episodes = p.Episodes[i]
		if err := t.envs[i].RestoreKeepingGuide(p.Snapshots[i]); err != nil {
			return err
		}
	}
	return nil
}
