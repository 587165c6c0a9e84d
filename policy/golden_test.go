package policy

import (
	"bytes"
	"encoding/json"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/testing/must"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// goldens cover every layer. Their files in testdata stand for users'
// checkpoints, so they are never rewritten: a new case writes its own.
var goldens = map[string]Architecture{
	"v1-cells": {Input: Cells, PathLength: 2, Dim: 4, Heads: 2, Layers: 2, Temporal: true, Spatial: true},
	"v1-features": {
		Input: Features, PathLength: 2, Dim: 4, Heads: 2, Layers: 1, Temporal: true, Spatial: true,
		Neighbours: 2, Shortcut: true, RobotFeatures: 3, StepFeatures: 2,
	},
	"v1-ablation": {Input: Cells, PathLength: 2, Dim: 4, Heads: 1, Layers: 1, Shortcut: true},
	"v2-guided": {
		Input: Features, PathLength: 2, Dim: 4, Heads: 2, Layers: 1, Temporal: true, Spatial: true,
		Shortcut: true, GuideFeatures: true, RobotFeatures: 44, StepFeatures: 2,
	},
	"v3-convolution": {
		Input: Features, PathLength: 2, Dim: 4, Heads: 2, Layers: 2, Temporal: true, Convolution: true,
		RobotFeatures: 3, StepFeatures: 2,
	},
}

type goldenOutput struct {
	LogProb, Entropy []float32
	Value            float32
}

// goldenOutputOf runs a checkpoint on input that stays the same when features are appended.
func goldenOutputOf(c *Checkpoint) goldenOutput {
	obs := &rhpp.Observation{
		View: rhpp.View{PathLength: 2, Features: true}, Robots: 5, Rows: testRows, Cols: testCols,
		Paths: []int32{0, 1, 2, 1, 45, 24, 104, 103, 20, 20},
	}
	obs.GuideFeatures = c.Actor.architecture.GuideFeatures
	for robot := range obs.Robots {
		for kind, count := range []int{obs.RobotWidth(), rhpp.StepFeatures, rhpp.StepFeatures} {
			for i := range count {
				obs.Values = append(obs.Values, float32(math.Sin(float64(100*robot+10*kind+i))))
			}
		}
	}
	out := goldenOutput{make([]float32, 5), make([]float32, 5), must.Get(c.Critic.NewWorker().Value(obs))}
	must.Do(c.Actor.NewWorker().Score(obs, []rhpp.Order{{3, 0, 4, 1, 2}}, out.LogProb, out.Entropy))
	return out
}

func TestGoldenCheckpointsKeepTheirMeaning(t *testing.T) {
	for name, a := range goldens {
		path := filepath.Join("testdata", name)
		c, err := Load(path + ".ckpt")
		if errors.Is(err, fs.ErrNotExist) {
			c = trained(a)
			must.Do(c.Save(path + ".ckpt"))
			output := must.Get(json.MarshalIndent(goldenOutputOf(c), "", "  "))
			must.Do(os.WriteFile(path+".json", append(output, '\n'), 0o644))
			t.Errorf("%s was missing and has been written: commit it", path)
			continue
		}
		must.Do(err)

		var want goldenOutput
		must.Do(json.Unmarshal(must.Get(os.ReadFile(path+".json")), &want))
		got := goldenOutputOf(c)
		near := func(a, b float32) bool { return max(a-b, b-a) < 1e-5 }
		allNear := func(a, b []float32) bool { return slices.EqualFunc(a, b, near) }
		if !allNear(got.LogProb, want.LogProb) || !allNear(got.Entropy, want.Entropy) || !near(got.Value, want.Value) {
			t.Errorf("%s gives %v, want %v", name, got, want)
		}
		fresh := trained(a)
		sameTraining := reflect.DeepEqual(c.Training, fresh.Training)
		sameGuide := c.Guide == fresh.Guide && slices.Equal(c.GuideWeights(), fresh.GuideWeights())
		if c.Actor.Architecture() != a.ForMap(testRows, testCols) || !sameTraining || !sameGuide {
			t.Errorf("%s: the architecture, the training state or the guide is misread", name)
		}
		if !bytes.Equal(must.Get(c.Encode()), must.Get(os.ReadFile(path+".ckpt"))) {
			t.Errorf("%s is written with other bytes", name)
		}
	}
}
