// Package memory refuses work that would not fit in memory, before that work begins.
//
// Memory belongs to the process, and so does the allowance. The command sets it. A
// program that uses our packages as a library has none, and so nothing is refused.
package memory

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
)

const (
	kB = 1e3
	mB = 1e6
	gB = 1e9
	// program is what the command takes before it does anything.
	program = 25 * mB
)

// Allowance is the memory that the process may use. The zero value is no limit.
type Allowance struct {
	Bytes float64
	From  string // what sets it, for messages
}

// Parse reads an allowance such as 8GB, 512MiB or unlimited.
func Parse(text string) (Allowance, error) {
	size := strings.ToLower(strings.TrimSpace(text))
	if size == "unlimited" {
		return Allowance{}, nil
	}
	units := map[string]float64{"m": mB, "mb": mB, "mib": 1 << 20, "g": gB, "gb": gB, "gib": 1 << 30}
	unit := strings.TrimLeft(size, "0123456789.")
	number, err := strconv.ParseFloat(strings.TrimSuffix(size, unit), 64)
	bytes := number * units[strings.TrimSpace(unit)]
	if err != nil || bytes == 0 {
		return Allowance{}, bad.Input("--memory is a size such as 8GB or 500MB, or unlimited, not %q", text)
	}
	return Allowance{Bytes: bytes, From: "--memory"}, nil
}

var allowed atomic.Pointer[Allowance]

// Allow sets the allowance of the process.
func Allow(a Allowance) { allowed.Store(&a) }

// Part is the estimate for one use of memory. Its bytes are a float, which no product of settings overflows.
type Part struct {
	Bytes float64
	Use   string // what they hold
	Lower string // the flags that they grow with
}

// Times returns the part for so many copies.
func (p Part) Times(copies int) Part {
	p.Bytes *= float64(copies)
	return p
}

// Sum returns the bytes of all parts.
func Sum(parts []Part) (bytes float64) {
	for _, part := range parts {
		bytes += part.Bytes
	}
	return bytes
}

// Check returns a bad-input error if the parts together are over the allowance. It names the flags of the largest.
func Check(parts ...Part) error {
	total := program + Sum(parts)
	a := allowed.Load()
	if a == nil || a.Bytes == 0 || total <= a.Bytes || len(parts) == 0 {
		return nil
	}
	largest := slices.MaxFunc(parts, func(p, q Part) int { return cmp.Compare(p.Bytes, q.Bytes) })
	const format = "this needs about %s of memory, and %s allows %s; the largest part is %s: " +
		"lower %s, or try anyway with --memory unlimited"
	return bad.Input(format, size(total), a.From, size(a.Bytes), largest.Use, largest.Lower)
}

func size(bytes float64) string {
	if bytes < gB {
		return fmt.Sprintf("%.0f MB", bytes/mB)
	}
	return fmt.Sprintf("%.1f GB", bytes/gB)
}
