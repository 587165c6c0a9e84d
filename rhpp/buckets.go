package rhpp

import "iter"

// buckets groups robots by a small number, such as a cell, without allocating.
type buckets struct {
	newest  []int32 // for each key, 1 + the index of its latest entry
	entries []bucketEntry
}

type bucketEntry struct {
	key, robot int32
	older      int32 // 1 + the index of the entry before it under the same key
}

// bucketReach bounds the robots read from one bucket, which keeps features linear in the fleet.
const bucketReach = 16

// reset empties the buckets, and makes room for keys below a bound.
func (b *buckets) reset(keys int) {
	for _, e := range b.entries {
		b.newest[e.key] = 0
	}
	b.entries = b.entries[:0]
	if len(b.newest) < keys {
		b.newest = make([]int32, keys)
	}
}

// add files a robot under a key, unless that is negative.
func (b *buckets) add(key int32, robot int) {
	if key >= 0 {
		b.entries = append(b.entries, bucketEntry{key: key, robot: int32(robot), older: b.newest[key]})
		b.newest[key] = int32(len(b.entries))
	}
}

// others yields the robots under a key, the latest first, except one.
func (b *buckets) others(key int32, except int) iter.Seq[int] {
	return func(yield func(int) bool) {
		if key < 0 {
			return
		}
		at := b.newest[key]
		for read := 0; at > 0 && read < bucketReach; read++ {
			entry := &b.entries[at-1]
			if int(entry.robot) != except && !yield(int(entry.robot)) {
				return
			}
			at = entry.older
		}
	}
}
