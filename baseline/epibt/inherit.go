package epibt

// mostAsked is the most times that a robot chooses in one step's inheritance: the paper's L.
const mostAsked = 10

// inherit lets each robot choose, from the first in rank down, unless another has already moved it aside.
func (f *fleet) inherit() {
	for _, i := range f.order {
		f.robots[i].asked = 0
	}
	for _, i := range f.order {
		if r := &f.robots[i]; r.asked == 0 {
			f.evict(i)
			if !f.choose(i, r.rank) {
				f.readmit(i)
			}
		}
	}
}

// choose gives an evicted robot, which acts with some rank, the best operation that is free or
// whose one holder can choose another. If there is none, it changes no operation.
func (f *fleet) choose(i, rank int32) bool {
	r := &f.robots[i]
	r.asked++
	for k := range r.operations {
		op := &r.operations[k]
		other := f.table.crossed(r.at, op)
		if other == several || other != nobody && !f.robots[other].yieldsTo(rank) {
			continue
		}
		if other != nobody {
			f.evict(other)
		}
		f.table.reserve(i, op)
		if other == nobody || f.choose(other, rank) {
			r.op, r.rank, r.busy = op, rank, false
			return true
		}
		f.table.release(op)
		f.readmit(other)
	}
	return false
}

func (r *robot) yieldsTo(rank int32) bool { return !r.busy && r.rank >= rank && r.asked < mostAsked }
