package rhpp

import "github.com/rlrhpp/rlrhpp/mapf"

// These bring a measurement to the scale of a feature.

func flag(set bool) float32 {
	if set {
		return 1
	}
	return 0
}

// squash maps an amount from 0 up into [0, 1), with half going to one half.
func squash[T int | int32 | float32](amount T, half float32) float32 {
	return float32(amount) / (float32(amount) + half)
}

// inSteps converts a cost from the units of a guide.
func inSteps(guide *mapf.Guide, cost int) float32 { return ratio(cost, guide.Unit()) }

// tollInSteps converts a toll to steps.
func tollInSteps[T uint16 | uint32](toll T) float32 { return float32(toll) / mapf.TollUnit }

// ratio returns part / whole, or part if whole is 0.
func ratio(part, whole int) float32 { return float32(part) / float32(max(whole, 1)) }
