package rhpp

import (
	"math/rand/v2"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// Order lists every robot once, the highest priority first.
type Order = []int32

// An Orderer proposes priority orders. One goroutine uses it at a time.
type Orderer interface {
	// View says how much of an observation Orders reads.
	View() View
	// Orders fills each of orders, which have one entry for each robot. It
	// draws all its randomness from rng, and must not keep obs.
	Orders(obs *Observation, rng *rand.Rand, orders []Order) error
}

// View selects the parts of an observation that are computed.
type View struct {
	PathLength int  // r: the cells in each robot's row of Paths
	Features   bool // whether Values is filled
	// GuideFeatures adds to the robot features those that say what the guide knows. It needs Features, but no guide.
	GuideFeatures bool
	// TurningFeatures adds to those the ones about facings. It needs GuideFeatures, but no turning.
	TurningFeatures bool
}

// RobotWidth returns how many numbers of a row of features are about the robot. Those of its path follow.
func (v View) RobotWidth() int {
	switch {
	case !v.Features:
		return 0
	case v.GuideFeatures && v.TurningFeatures:
		return RobotFeatures + GuideFeatures + TurningFeatures
	case v.GuideFeatures:
		return RobotFeatures + GuideFeatures
	}
	return RobotFeatures
}

// FeatureWidth returns the length of one robot's row of features.
func (v View) FeatureWidth() int {
	if !v.Features {
		return 0
	}
	return v.RobotWidth() + v.PathLength*StepFeatures
}

// Observation is what an Orderer knows about a planning step.
type Observation struct {
	View
	Robots     int
	Rows, Cols int // of the map

	// Lengths holds the length of each robot's shortest route through its goals.
	Lengths []int32
	// Paths is the paper's observation: Robots × PathLength cells. A row is the
	// robot's shortest route from where it stands, cut off or padded with its last goal.
	Paths []mapf.Cell
	// Values holds Robots × FeatureWidth numbers, roughly within [-1, 1], that
	// mean the same on any map. A row has RobotFeatures numbers about the robot,
	// then GuideFeatures and TurningFeatures more if the View asks for them, and
	// then StepFeatures for each cell of its path.
	Values []float32
}

// The number of features of each kind. New ones are only ever appended, so a
// policy that reads the first few keeps its meaning.
const (
	RobotFeatures   = 41
	GuideFeatures   = 18
	TurningFeatures = 10
	StepFeatures    = 8
)

// NewOrders returns room for k orders of the given number of robots.
func NewOrders(k, robots int) []Order {
	orders := make([]Order, k)
	for i := range orders {
		orders[i] = make(Order, robots)
	}
	return orders
}
