package cbs

// index is a hash table from states to numbers. Unlike a map, it is emptied in
// constant time, which matters because most searches are tiny and a few are huge.
type index struct {
	slots []slot // a power of two of them, at most half in use
	used  int
	epoch uint32 // slots of an earlier epoch are empty
}

type slot struct {
	key   uint64
	value int32
	epoch uint32
}

func (x *index) reset() {
	x.used = 0
	x.epoch++
	if x.epoch <= 1 { // the first use, or the count has wrapped round
		x.slots = make([]slot, 1024)
		x.epoch = 1
	}
}

// at returns where the value of a key is kept, until the next call. A new key has the value -1.
func (x *index) at(key uint64) *int32 {
	if 2*x.used >= len(x.slots) {
		old := x.slots
		x.slots = make([]slot, 2*len(old))
		for _, s := range old {
			if s.epoch == x.epoch {
				*x.probe(s.key) = s
			}
		}
	}
	s := x.probe(key)
	if s.epoch != x.epoch {
		*s = slot{key: key, value: -1, epoch: x.epoch}
		x.used++
	}
	return &s.value
}

// hash is Fibonacci hashing: the high bits of the key times 2⁶⁴ over the golden ratio.
func hash(key uint64) uint64 { return key * 0x9e3779b97f4a7c15 >> 36 }

// probe returns the slot that holds a key, or else the empty one where it belongs.
func (x *index) probe(key uint64) *slot {
	for i := hash(key); ; i++ {
		if s := &x.slots[i&uint64(len(x.slots)-1)]; s.epoch != x.epoch || s.key == key {
			return s
		}
	}
}
