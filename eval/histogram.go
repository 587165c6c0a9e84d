package eval

import (
	"math"
	"math/bits"
	"time"
)

// octaveBits gives each doubling of time 64 buckets, so the middle of a bucket
// is within 0.8% of all that it holds.
const octaveBits = 6

// histogram gives quantiles of any number of durations in constant memory.
type histogram struct {
	counts   [64 << octaveBits]uint32
	total    int
	min, max time.Duration
}

// bucketOf keeps the 7 highest bits of a duration, as a floating-point number would:
//
//	d       1xxxxxx......   the dots are the shift bits that are dropped
//	bucket  64*shift + 1xxxxxx
//
// Below 128 ns nothing is dropped, and each duration is its own bucket.
func bucketOf(d time.Duration) int {
	shift := max(bits.Len64(uint64(d))-(octaveBits+1), 0)
	return shift<<octaveBits + int(d>>shift)
}

// middleOf returns the middle of the durations in a bucket.
func middleOf(bucket int) time.Duration {
	shift := max(bucket>>octaveBits-1, 0)
	highBits := time.Duration(bucket - shift<<octaveBits)
	width := time.Duration(1) << shift
	return highBits*width + width/2
}

func (h *histogram) add(d time.Duration) {
	d = max(d, 0)
	if h.total == 0 {
		h.min = d
	}
	h.min, h.max = min(h.min, d), max(h.max, d)
	h.counts[bucketOf(d)]++
	h.total++
}

// quantile returns the least duration that the share q of all durations do not exceed.
func (h *histogram) quantile(q float64) time.Duration {
	left := int(math.Ceil(q * float64(h.total)))
	for bucket, count := range h.counts {
		left -= int(count)
		if left <= 0 {
			return min(max(middleOf(bucket), h.min), h.max)
		}
	}
	return h.max
}
