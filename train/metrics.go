package train

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/stat"
)

// Metrics describe one iteration. A figure that was not measured is NaN.
type Metrics struct {
	Iteration int     // from 1
	Steps     int     // planning steps taken so far
	Seconds   float64 // of wall time so far
	SPS       float64 // planning steps a second in this iteration
	// The wall time of its two halves.
	RolloutSeconds, UpdateSeconds float64

	// Means over the rollout.
	Reward, Cost, Failed, Stalled float64
	TaskRate                      float64 // tasks for each robot and time step

	PolicyLoss, ValueLoss float64
	Entropy               float64 // of one choice
	ApproxKL, ClipFrac    float64
	ExplainedVariance     float64
	GradNorm              float64 // the actor's, in the last batch, before clipping
	LearningRate          float64

	// Tasks per agent on the validation seeds: with the policy, and with random orders.
	ValidationTPA, RandomTPA float64
}

// column is one figure, with its name in metrics.csv and its group in TensorBoard.
type column struct {
	group, name string
	value       float64
}

func (m *Metrics) columns() []column {
	return []column{
		{"", "iteration", float64(m.Iteration)},
		{"charts", "steps", float64(m.Steps)},
		{"", "seconds", m.Seconds},
		{"charts", "SPS", m.SPS},
		{"rollout", "reward", m.Reward},
		{"rollout", "cost", m.Cost},
		{"rollout", "failed", m.Failed},
		{"rollout", "stalled", m.Stalled},
		{"rollout", "task_rate", m.TaskRate},
		{"losses", "policy_loss", m.PolicyLoss},
		{"losses", "value_loss", m.ValueLoss},
		{"losses", "entropy", m.Entropy},
		{"losses", "approx_kl", m.ApproxKL},
		{"losses", "clipfrac", m.ClipFrac},
		{"losses", "explained_variance", m.ExplainedVariance},
		{"losses", "grad_norm", m.GradNorm},
		{"charts", "learning_rate", m.LearningRate},
		{"validation", "validation_tpa", m.ValidationTPA},
		{"validation", "random_tpa", m.RandomTPA},
	}
}

func (m *Metrics) header() (names []string) {
	for _, c := range m.columns() {
		names = append(names, c.name)
	}
	return names
}

func (c column) text() string {
	switch {
	case math.IsNaN(c.value):
		return ""
	case c.value == math.Trunc(c.value):
		return strconv.FormatFloat(c.value, 'f', 0, 64)
	}
	return strconv.FormatFloat(c.value, 'g', 6, 64)
}

// describe fills in the figures of a rollout and of the passes over it.
func (m *Metrics) describe(steps []*step, sum losses, period int) {
	n := float64(len(steps))
	var targets, misses []float64
	for _, s := range steps {
		m.Reward += s.result.Reward / n
		m.Cost += s.result.Cost / n
		m.Failed += s.result.Failed / n
		m.Stalled += s.result.Stalled / n
		m.TaskRate += float64(s.result.Tasks) / float64(s.obs.Robots*period) / n
		targets, misses = append(targets, s.target), append(misses, s.target-s.value)
	}
	m.PolicyLoss, m.Entropy = sum.policy/sum.steps, sum.entropy/sum.steps
	m.ApproxKL, m.ClipFrac = sum.totalKL/sum.ratios, sum.clippedRatios/sum.ratios
	m.ValueLoss, m.ExplainedVariance = math.NaN(), math.NaN()
	if sum.value > 0 { // there is a critic
		m.ValueLoss, m.ExplainedVariance = sum.value/sum.steps, 1-stat.PopVariance(misses, nil)/stat.PopVariance(targets, nil)
	}
}
