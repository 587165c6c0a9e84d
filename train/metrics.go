package train

import (
	"fmt"
	"io"
	"math"
	"path/filepath"

	"gonum.org/v1/gonum/stat"

	"github.com/rlrhpp/rlrhpp/internal/output/chart"
	"github.com/rlrhpp/rlrhpp/train/internal/runfolder"
)

// Metrics describe one iteration. A figure that was not measured is NaN.
type Metrics struct {
	Iteration int     // from 1; the generations of a guide model come first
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

	// Only a generation has these.
	PairGap    float64 // the mean size of the log ratio of a pair's tasks
	GuideRatio float64 // the model's tasks over the hand rule's on the validation seeds; the mean over the mix
}

// unmeasured returns the metrics of an iteration before anything is measured.
func unmeasured(iteration int) Metrics {
	nan := math.NaN()
	return Metrics{
		Iteration: iteration,
		Reward:    nan, Cost: nan, Failed: nan, Stalled: nan,
		PolicyLoss: nan, ValueLoss: nan, Entropy: nan, ApproxKL: nan, ClipFrac: nan,
		ExplainedVariance: nan, GradNorm: nan,
		ValidationTPA: nan, RandomTPA: nan, PairGap: nan, GuideRatio: nan,
	}
}

// columns returns the figures that every run logs.
func (m *Metrics) columns() []runfolder.Column {
	return []runfolder.Column{
		{Group: "charts", Name: "steps", Value: float64(m.Steps)},
		{Name: "seconds", Value: m.Seconds},
		{Group: "charts", Name: "SPS", Value: m.SPS},
		{Group: "rollout", Name: "reward", Value: m.Reward},
		{Group: "rollout", Name: "cost", Value: m.Cost},
		{Group: "rollout", Name: "failed", Value: m.Failed},
		{Group: "rollout", Name: "stalled", Value: m.Stalled},
		{Group: "rollout", Name: "task_rate", Value: m.TaskRate},
		{Group: "losses", Name: "policy_loss", Value: m.PolicyLoss},
		{Group: "losses", Name: "value_loss", Value: m.ValueLoss},
		{Group: "losses", Name: "entropy", Value: m.Entropy},
		{Group: "losses", Name: "approx_kl", Value: m.ApproxKL},
		{Group: "losses", Name: "clipfrac", Value: m.ClipFrac},
		{Group: "losses", Name: "explained_variance", Value: m.ExplainedVariance},
		{Group: "losses", Name: "grad_norm", Value: m.GradNorm},
		{Group: "charts", Name: "learning_rate", Value: m.LearningRate},
		{Group: "validation", Name: "validation_tpa", Value: m.ValidationTPA},
		{Group: "validation", Name: "random_tpa", Value: m.RandomTPA},
	}
}

// columns returns the figures that this run logs of its latest iteration.
func (t *Trainer) columns(m Metrics) []runfolder.Column {
	columns := m.columns()
	if t.config.GuideIterations == 0 {
		return columns
	}
	columns = append(columns,
		runfolder.Column{Group: "rollout", Name: "pair_gap", Value: m.PairGap},
		runfolder.Column{Group: "validation", Name: "guide_ratio", Value: m.GuideRatio},
	)
	for i, fleet := range t.config.Mix {
		name := fmt.Sprintf("guide_ratio_%s_%d", filepath.Base(fleet.Map), fleet.Agents)
		column := runfolder.Column{Group: "validation", Name: name, Value: math.NaN()}
		if t.guideRatios != nil {
			column.Value = t.guideRatios[i]
		}
		columns = append(columns, column)
	}
	return columns
}

func (t *Trainer) metricsLayout() runfolder.Layout {
	const title = "Throughput on the validation seeds"
	drawPolicy := func(w io.Writer, points []chart.Point, latest func(string) float64) error {
		return chart.LearningCurve(w, title, points, latest("random_tpa"))
	}
	drawGuide := func(w io.Writer, points []chart.Point, _ func(string) float64) error {
		return chart.GuideCurve(w, title, points)
	}
	curves := []runfolder.Curve{{File: runfolder.CurveFile, Column: "validation_tpa", Draw: drawPolicy}}
	if t.config.GuideIterations > 0 {
		curves = append(curves, runfolder.Curve{File: runfolder.GuideCurveFile, Column: "guide_ratio", Draw: drawGuide})
	}
	return runfolder.Layout{Columns: t.columns(Metrics{}), Curves: curves}
}

// describe fills in the figures of a rollout and of the passes over it.
func (m *Metrics) describe(steps []*step, sum losses, period int) {
	n := float64(len(steps))
	m.Reward, m.Cost, m.Failed, m.Stalled = 0, 0, 0, 0
	for _, s := range steps {
		m.Reward += s.result.Reward / n
		m.Cost += s.result.Cost / n
		m.Failed += s.result.Failed / n
		m.Stalled += s.result.Stalled / n
		m.TaskRate += float64(s.result.Tasks) / float64(s.obs.Robots*period) / n
	}
	m.PolicyLoss = sum.policy / sum.steps
	m.Entropy = sum.entropy / sum.steps
	m.ApproxKL = sum.totalKL / sum.ratios
	m.ClipFrac = sum.clippedRatios / sum.ratios
	if sum.value > 0 { // there is a critic
		m.ValueLoss = sum.value / sum.steps
		m.ExplainedVariance = explainedVariance(steps)
	}
}

// explainedVariance is the share of the targets' variance that the critic's values account for.
func explainedVariance(steps []*step) float64 {
	var targets, misses []float64
	for _, s := range steps {
		targets = append(targets, s.target)
		misses = append(misses, s.target-s.value)
	}
	return 1 - stat.PopVariance(misses, nil)/stat.PopVariance(targets, nil)
}
