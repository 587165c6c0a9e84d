package train

import (
	"math"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/rlrhpp/rlrhpp/policy"
	"github.com/rlrhpp/rlrhpp/train/internal/runfolder"
)

const progressVersion = 1

// progress is the trainer's own part of a checkpoint.
type progress struct {
	Version   int      `msgpack:"version"`
	Seconds   float64  `msgpack:"seconds"`
	Rewards   moments  `msgpack:"rewards"`
	RandomTPA float64  `msgpack:"random_tpa"`
	BestTPA   float64  `msgpack:"best_tpa"`
	Episodes  []uint64 `msgpack:"episodes"`  // for each environment
	Snapshots [][]byte `msgpack:"snapshots"` // for each environment, without its guide, which is made again

	Guide *guideProgress `msgpack:"guide,omitempty"` // nil unless the run trains a guide model
}

// beginFolder brings the folder in line with the trainer.
func (t *Trainer) beginFolder() error {
	if err := t.saveCheckpoint(runfolder.LastFile); err != nil {
		return err
	}
	text, err := t.config.encode()
	if err != nil {
		return err
	}
	return t.folder.Begin(text, t.metricsLayout(), t.iteration)
}

// save records a finished iteration. The last checkpoint is written last, so a
// crash at any point leaves a folder from which Resume repeats the iteration.
func (t *Trainer) save(m Metrics) error {
	if err := t.folder.Record(m.Iteration, t.columns(m)); err != nil {
		return err
	}
	best := t.noteValidation(m)
	if best {
		if err := t.saveCheckpoint(runfolder.BestFile); err != nil {
			return err
		}
	}
	return t.saveCheckpoint(runfolder.LastFile)
}

// noteValidation reports whether an iteration has the best validation so far, and if so
// remembers it. PPO trains under the best guide model, so any policy beats a model alone.
func (t *Trainer) noteValidation(m Metrics) (best bool) {
	p := &t.progress
	switch {
	case !math.IsNaN(m.ValidationTPA) && m.ValidationTPA >= p.BestTPA:
		p.BestTPA = m.ValidationTPA
		return true
	case p.Guide != nil && !math.IsNaN(m.GuideRatio) && m.GuideRatio >= p.Guide.BestRatio:
		p.Guide.BestRatio = m.GuideRatio
		p.Guide.BestWeights = t.model.Weights()
		return true
	}
	return false
}

func (t *Trainer) saveCheckpoint(name string) error {
	state, err := t.encodeProgress()
	if err != nil {
		return err
	}
	text, err := t.config.encode()
	if err != nil {
		return err
	}
	checkpoint := policy.Checkpoint{
		Actor:  t.actor,
		Critic: t.critic,
		Guide:  t.config.guideName(),
		Training: &policy.Training{
			Actor:     t.actorAdam,
			Critic:    t.criticAdam,
			Iteration: t.iteration,
			Seed:      t.config.Seed,
			Config:    string(text),
			State:     state,
		},
	}
	if t.model != nil {
		checkpoint.SetGuideWeights(t.model.Weights())
	}
	return checkpoint.Save(t.folder.Path(name))
}

func (t *Trainer) encodeProgress() ([]byte, error) {
	p := t.progress
	p.Version = progressVersion
	playing := t.playing()
	p.Episodes = make([]uint64, len(playing))
	p.Snapshots = make([][]byte, len(playing))
	for i, e := range playing {
		state, err := e.state()
		if err != nil {
			return nil, err
		}
		p.Episodes[i] = state.Episodes
		p.Snapshots[i] = state.Snapshot
	}
	return msgpack.Marshal(p)
}

// Best returns the checkpoint with the best validation so far, or the last one if there has been no validation.
func (t *Trainer) Best() (*policy.Checkpoint, error) {
	if !t.folder.Has(runfolder.BestFile) {
		return policy.Load(t.folder.Path(runfolder.LastFile))
	}
	return policy.Load(t.folder.Path(runfolder.BestFile))
}
