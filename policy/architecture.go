package policy

import (
	"cmp"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// Input names what a network reads of an observation.
type Input string

const (
	// Cells is the paper's input: a learned vector for each cell of one map size.
	Cells Input = "cells"
	// Features is numbers that mean the same on any map.
	Features Input = "features"
)

// Architecture is the shape of an actor or a critic.
type Architecture struct {
	Input      Input `yaml:"input" json:"input" msgpack:"input" help:"cells (the paper's) or features"`
	PathLength int   `yaml:"path_length" json:"path_length" msgpack:"path_length" help:"r: the steps read of each path"`
	Dim        int   `yaml:"dim" json:"dim" msgpack:"dim" help:"d: the width of an embedding"`
	Heads      int   `yaml:"heads" json:"heads" msgpack:"heads" help:"the attention heads"`
	Layers     int   `yaml:"layers" json:"layers" msgpack:"layers" help:"the encoder layers"`
	// Without Temporal or Spatial, an MLP takes the place of that attention.
	Temporal bool `yaml:"temporal" json:"temporal" msgpack:"temporal" help:"false puts an MLP in place of temporal attention"`
	Spatial  bool `yaml:"spatial" json:"spatial" msgpack:"spatial" help:"false puts an MLP in place of spatial attention"`
	// Neighbours limits spatial attention to so many nearest robots, with a
	// learned bias for their distance. Zero means all robots, and no bias.
	Neighbours int `yaml:"neighbours" json:"neighbours" msgpack:"neighbours" help:"limit spatial attention to so many nearest robots; 0 for all"`
	// Shortcut adds to the actor's logits a score that is linear in each robot's
	// features and embedding.
	Shortcut bool `yaml:"shortcut" json:"shortcut" msgpack:"shortcut" help:"add to the logits a score that is linear in each robot's features"`
	// GuideFeatures lets a Features network read those of rhpp.View.GuideFeatures. It still runs without a guide.
	GuideFeatures bool `yaml:"guide_features,omitempty" json:"guide_features,omitempty" msgpack:"guide_features,omitempty" help:"also read the features that say what the guide knows"`
	// TurningFeatures does the same for rhpp.View.TurningFeatures.
	TurningFeatures bool `yaml:"turning_features,omitempty" json:"turning_features,omitempty" msgpack:"turning_features,omitempty" help:"with guide_features: also read the features about facings"`
	// Convolution selects the encoder of Yan and Wu. It needs Temporal, and takes the place of Spatial.
	Convolution bool `yaml:"convolution,omitempty" json:"convolution,omitempty" msgpack:"convolution,omitempty" help:"Yan and Wu's encoder: a 3D convolution in place of spatial attention, which must be off"`

	// Rows and Cols are the map size of a Cells network. ForMap sets them.
	Rows int `yaml:"-" json:"rows,omitempty" msgpack:"rows"`
	Cols int `yaml:"-" json:"cols,omitempty" msgpack:"cols"`
	// A Features network reads the first so many features of each kind. Zero
	// becomes all that there are when the network is made.
	RobotFeatures int `yaml:"-" json:"robot_features,omitempty" msgpack:"robot_features"`
	StepFeatures  int `yaml:"-" json:"step_features,omitempty" msgpack:"step_features"`
}

// PaperArchitecture returns the network of the paper's Table 9.
func PaperArchitecture() Architecture {
	return Architecture{Input: Cells, PathLength: 40, Dim: 32, Heads: 4, Layers: 2, Temporal: true, Spatial: true}
}

// ForMap returns the architecture for training on a map of the given size,
// which matters to Cells input only.
func (a Architecture) ForMap(rows, cols int) Architecture {
	if a.Input == Cells {
		a.Rows, a.Cols = rows, cols
	}
	return a
}

// CheckMap returns an error if a network cannot run on a map of the given size.
func (a Architecture) CheckMap(rows, cols int) error {
	if a.Input == Cells && (rows != a.Rows || cols != a.Cols) {
		const format = "the policy has cells input for a %dx%d map, and cannot run on a %dx%d one"
		return bad.Input(format, a.Rows, a.Cols, rows, cols)
	}
	if a.Convolution && float64(rows)*float64(cols)*float64(a.PathLength*a.Dim) > maxVolume {
		const format = "a %dx%d map is too large for a convolution with path_length %d and dim %d"
		return bad.Input(format, rows, cols, a.PathLength, a.Dim)
	}
	return nil
}

// View returns the least that an observation must hold.
func (a Architecture) View() rhpp.View {
	return rhpp.View{
		PathLength: a.PathLength, Features: a.Input == Features,
		GuideFeatures: a.GuideFeatures, TurningFeatures: a.TurningFeatures,
	}
}

// mostRobotFeatures returns how many there are for the network to read.
func (a Architecture) mostRobotFeatures() int {
	return rhpp.View{Features: true, GuideFeatures: a.GuideFeatures, TurningFeatures: a.TurningFeatures}.RobotWidth()
}

const (
	// maxEmbedding bounds the weights of a Cells network's embedding.
	maxEmbedding = 1 << 24
	// maxVolume bounds the numbers that a convolution reads: cells × path_length × dim.
	maxVolume = 1 << 26
)

// Validate returns an error that names the first setting that is out of range.
func (a Architecture) Validate() error {
	if a.Input != Cells && a.Input != Features {
		return bad.Input("input must be cells or features, not %q", a.Input)
	}
	err := cmp.Or(
		checkRange("path_length", a.PathLength, 1, 256),
		checkRange("dim", a.Dim, 2, 256),
		checkRange("heads", a.Heads, 1, 32),
		checkRange("layers", a.Layers, 1, 12),
		checkRange("neighbours", a.Neighbours, 0, 256),
		checkRange("rows", a.Rows, 0, maxEmbedding),
		checkRange("cols", a.Cols, 0, maxEmbedding),
		checkRange("robot_features", a.RobotFeatures, 0, a.mostRobotFeatures()),
		checkRange("step_features", a.StepFeatures, 0, rhpp.StepFeatures),
	)
	switch {
	case err != nil:
		return err
	case a.GuideFeatures && a.Input != Features:
		return bad.Input("guide_features adds to the features, so input must be features")
	case a.TurningFeatures && !a.GuideFeatures:
		return bad.Input("turning_features come after those of the guide, so guide_features must be true")
	case a.Convolution && (a.Spatial || !a.Temporal):
		return bad.Input("convolution replaces spatial attention, so spatial must be false and temporal true")
	case a.Dim%2 != 0 || a.Dim%a.Heads != 0:
		return bad.Input("dim must be even and a multiple of heads, not %d with %d heads", a.Dim, a.Heads)
	case int64(a.Rows)*int64(a.Cols)*int64(a.Dim) > maxEmbedding:
		return bad.Input("a %dx%d map is too large for cells input with dim %d: use features", a.Rows, a.Cols, a.Dim)
	}
	return nil
}

func checkRange(name string, value, low, high int) error {
	if value < low || value > high {
		return bad.Input("%s must be from %d to %d, not %d", name, low, high, value)
	}
	return nil
}

// complete validates the architecture and records what its input depends on.
func (a Architecture) complete() (Architecture, error) {
	if err := a.Validate(); err != nil {
		return a, err
	}
	if a.Input == Features {
		a.Rows, a.Cols = 0, 0
		a.RobotFeatures = cmp.Or(a.RobotFeatures, a.mostRobotFeatures())
		a.StepFeatures = cmp.Or(a.StepFeatures, rhpp.StepFeatures)
		return a, nil
	}
	a.RobotFeatures, a.StepFeatures = 0, 0
	if a.Rows == 0 || a.Cols == 0 {
		return a, bad.Input("cells input needs the size of the map")
	}
	return a, nil
}
