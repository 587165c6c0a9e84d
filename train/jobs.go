package train

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/env"
	"github.com/rlrhpp/rlrhpp/rhpp"
	"github.com/rlrhpp/rlrhpp/train/internal/remote"
)

// This file has what travels between a trainer (spread.go) and its remote workers (work.go).

// The kinds of job, with what each takes and gives.
const (
	kindRollout  = "rollout"  // an envState, and a playedRollout
	kindValue    = "value"    // a sentObservation, and the critic's value
	kindGradient = "gradient" // a shardJob, and a sentShard
	kindGame     = "game"     // a game, and its tasks
)

// runState is all that a job depends on, besides itself and the files that the config names.
type runState struct {
	Config    []byte // YAML
	Iteration int
	Model     remote.Numbers[float32] // the weights from which the scenarios' guides are made, if any
	Networks  []byte                  // a checkpoint with those that the jobs need, if any
}

// envState is an environment between two rollouts.
type envState struct {
	Index    int
	Episodes uint64
	Snapshot []byte
}

type playedRollout struct {
	Steps []playedStep
	End   envState
}

type playedStep struct {
	Step   sentStep
	Result env.Result
	After  *sentObservation
}

// sentStep is what the losses read of a step.
type sentStep struct {
	Observation sentObservation
	Orders      remote.Numbers[int32] // end to end
	LogProb     remote.Numbers[float32]
	Advantages  remote.Numbers[float64]
	Target      float64
}

func sendStep(s *step) sentStep {
	return sentStep{
		Observation: *sendObservation(&s.obs),
		Orders:      slices.Concat(s.orders...),
		LogProb:     s.logProb,
		Advantages:  s.advantages,
		Target:      s.target,
	}
}

func (s sentStep) step() *step {
	return &step{
		obs:        *s.Observation.observation(),
		orders:     slices.Collect(slices.Chunk(rhpp.Order(s.Orders), s.Observation.Robots)),
		logProb:    s.LogProb,
		advantages: s.Advantages,
		target:     s.Target,
	}
}

// sentObservation is what the networks read of an observation.
type sentObservation struct {
	View               rhpp.View
	Robots, Rows, Cols int
	Paths              remote.Numbers[int32]
	Values             remote.Numbers[float32]
}

// sendObservation returns nil for nil.
func sendObservation(o *rhpp.Observation) *sentObservation {
	if o == nil {
		return nil
	}
	return &sentObservation{
		View: o.View, Robots: o.Robots, Rows: o.Rows, Cols: o.Cols, Paths: o.Paths, Values: o.Values,
	}
}

// observation returns nil for nil.
func (o *sentObservation) observation() *rhpp.Observation {
	if o == nil {
		return nil
	}
	return &rhpp.Observation{
		View: o.View, Robots: o.Robots, Rows: o.Rows, Cols: o.Cols, Paths: o.Paths, Values: o.Values,
	}
}

type shardJob struct {
	Steps  []sentStep
	Weight float64
}

type sentShard struct {
	Actor, Critic remote.Numbers[float32]

	Steps, Policy, Value, Entropy  float64
	Ratios, ClippedRatios, TotalKL float64
}

func sendShard(s shard) sentShard {
	l := s.losses
	return sentShard{
		Actor: s.actor, Critic: s.critic,
		Steps: l.steps, Policy: l.policy, Value: l.value, Entropy: l.entropy,
		Ratios: l.ratios, ClippedRatios: l.clippedRatios, TotalKL: l.totalKL,
	}
}

func (s sentShard) shard() shard {
	return shard{actor: s.Actor, critic: s.Critic, losses: losses{
		steps: s.Steps, policy: s.Policy, value: s.Value, entropy: s.Entropy,
		ratios: s.Ratios, clippedRatios: s.ClippedRatios, totalKL: s.TotalKL,
	}}
}
