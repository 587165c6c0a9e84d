package policy

import (
	"time"

	"github.com/rlrhpp/rlrhpp/policy/internal/kernel"
)

// MeasureKernels times the network's matrix products on one core, for about the given
// time in all. It reports each under a name that ends with the instruction set in
// use, beside the most that the core can do. The names may change between releases.
func MeasureKernels(duration time.Duration, report func(name string, gflops, peakGFLOPS float64)) {
	rates, peak := kernel.Rates(duration)
	for _, rate := range rates {
		report(rate.Name+", "+kernel.Name(), rate.GFLOPS, peak)
	}
}
