// Package seed derives independent random streams from one seed, so that a
// result does not depend on which thread computes it, or when.
package seed

import "math/rand/v2"

// Mix returns a seed that depends on s and on each key, in order.
func Mix(s uint64, keys ...uint64) uint64 {
	s = scramble(s)
	for _, key := range keys {
		s = scramble(s ^ key)
	}
	return s
}

// scramble is one step of SplitMix64.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Rand is a generator that can be reseeded without allocating.
type Rand struct {
	*rand.Rand
	source rand.PCG
}

// New returns the stream of s and keys.
func New(s uint64, keys ...uint64) *Rand {
	r := new(Rand)
	r.Rand = rand.New(&r.source)
	r.Reset(s, keys...)
	return r
}

// Reset starts the stream of s and keys.
func (r *Rand) Reset(s uint64, keys ...uint64) {
	s = Mix(s, keys...)
	r.source.Seed(s, scramble(s))
}

// Shuffle puts items in a uniformly random order.
func Shuffle[T any](rng *rand.Rand, items []T) {
	for i := len(items) - 1; i > 0; i-- {
		j := rng.IntN(i + 1)
		items[i], items[j] = items[j], items[i]
	}
}
