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

func (h *histogram) add(d time.Duration) {
	d = max(d, 0)
	shift := max(bits.Len64(uint64(d))-octaveBits-1, 0)
	h.counts[shift<<octaveBits+int(d>>shift)]++
	if h.total++; h.total == 1 {
		h.min = d
	}
	h.min, h.max = min(h.min, d), max(h.max, d)
}

// quantile returns the least duration that the share q of all durations do not exceed.
func (h *histogram) quantile(q float64) time.Duration {
	left := int(math.Ceil(q * float64(h.total)))
	for bucket, count := range h.counts {
		if left -= int(count); left <= 0 {
			shift := max(bucket>>octaveBits-1, 0)
			middle := time.Duration(bucket-shift<<octaveBits)<<shift + 1<<shift/2
			return min(max(middle, h.min), h.max)
		}
	}
	return h.max
}
