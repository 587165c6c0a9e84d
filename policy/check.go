package policy

import (
	"errors"
	"fmt"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/policy/internal/nn"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// checkObservation makes sure that obs has all that a network reads.
func (a Architecture) checkObservation(n *nn.Network, obs *rhpp.Observation) error {
	if err := a.CheckMap(obs.Rows, obs.Cols); err != nil {
		return err
	}
	switch {
	case obs.Robots < 1:
		return bad.Input("the observation has no robots")
	case obs.PathLength < a.PathLength:
		const format = "the policy reads paths of length %d, but those observed have %d"
		return bad.Input(format, a.PathLength, obs.PathLength)
	case a.GuideFeatures && !obs.GuideFeatures:
		return bad.Input("the policy reads the guide features, but the observation has none: set guide_features")
	case a.TurningFeatures && !obs.TurningFeatures:
		return bad.Input("the policy reads the turning features, but the observation has none: set turning_features")
	}
	if a.Input == Features {
		if !obs.Features || len(obs.Values) != obs.Robots*obs.FeatureWidth() {
			const format = "the policy reads features, but the observation has %d values for %d robots"
			return bad.Input(format, len(obs.Values), obs.Robots)
		}
		if !n.Finite(obs.Values) {
			return errors.New("the observation has a feature that is not finite")
		}
	}
	findsNeighbours := a.Spatial && a.Neighbours > 0
	if a.Input == Cells || findsNeighbours || a.Convolution {
		return checkPaths(obs)
	}
	return nil
}

func checkPaths(obs *rhpp.Observation) error {
	if len(obs.Paths) != obs.Robots*obs.PathLength {
		const format = "the observation has %d cells for %d paths of length %d"
		return bad.Input(format, len(obs.Paths), obs.Robots, obs.PathLength)
	}
	cells := max(obs.Rows, 0) * max(obs.Cols, 0)
	for _, cell := range obs.Paths {
		if cell < 0 || int(cell) >= cells {
			return bad.Input("the observation has cell %d, which is not on its %dx%d map", cell, obs.Rows, obs.Cols)
		}
	}
	return nil
}

// checkLengths makes sure that each order and each result has room for every robot.
func checkLengths(robots int, orders []rhpp.Order, results ...[]float32) error {
	if len(orders) == 0 {
		return bad.Input("there must be at least one order")
	}
	for i, order := range orders {
		if len(order) != robots {
			return bad.Input("order %d has %d entries for %d robots", i, len(order), robots)
		}
	}
	for _, result := range results {
		if result != nil && len(result) != len(orders)*robots {
			return fmt.Errorf("a result has room for %d choices, not %d", len(result), len(orders)*robots)
		}
	}
	return nil
}

// checkPermutations makes sure that each order lists every robot once. Seen has an entry for each robot.
func checkPermutations(orders []rhpp.Order, seen []bool) error {
	for i, order := range orders {
		clear(seen)
		for _, robot := range order {
			if robot < 0 || int(robot) >= len(seen) || seen[robot] {
				return bad.Input("order %d has robot %d twice or out of range", i, robot)
			}
			seen[robot] = true
		}
	}
	return nil
}
