package main

import "math"

// kernels lists all but the matrix products. Each has a twin of the same name
// in package kernel's portable set, which says what it computes.
var kernels = []struct {
	name, signature string
	body            func(*function)
}{
	{"add", "dst, a, b []Vec", (*function).add},
	{"addSplat", "dst, a []Vec, b []float32", (*function).addSplat},
	{"sumLanes", "dst []float32, x []Vec", (*function).sumLanes},
	{"keepPositive", "x, sign []Vec", (*function).keepPositive},
	{"tanh", "x []Vec, inner, outer float32", (*function).tanh},
	{"tanhGrad", "d, y []Vec, peak, curve float32", (*function).tanhGrad},
	{"softmax", "p, x []Vec, stats *Stats, scale float32", func(f *function) { f.softmax(false) }},
	{"softmaxAll", "p, x []Vec, stats *Stats, scale float32", func(f *function) { f.softmax(true) }},
	{"softmaxGrad", "d, p []Vec, scale, shift *Vec", (*function).softmaxGrad},
	{"norm", "y, unit, x []Vec, gain, bias []float32, scale *Vec, share, epsilon float32", (*function).norm},
	{"normGrad", "dx, dGain, dy, unit []Vec, gain []float32, scale *Vec, share float32", (*function).normGrad},
	{"gather", "x []Vec, rows []float32, starts *Starts", func(f *function) { f.transpose(false) }},
	{"scatter", "x []Vec, rows []float32, starts *Starts, keep int", func(f *function) { f.transpose(true) }},
	{"spin", "rounds int", (*function).spin},
}

func (f *function) add() {
	f.each("dst a b", func(e []mem) {
		a := f.load(f.vec(), e[1])
		f.store(e[0], f.apply(add, a, a, f.load(f.vec(), e[2])))
	})
}

func (f *function) addSplat() {
	f.each("dst a b.", func(e []mem) {
		a := f.load(f.vec(), e[1])
		f.store(e[0], f.apply(add, a, a, f.splat(e[2])))
	})
}

func (f *function) sumLanes() {
	f.each("x dst.", func(e []mem) {
		x := f.load(f.vec(), e[0])
		f.fold(add, x)
		f.apply(add, x[:1], x, f.splat(e[1]))
		f.m.storeFirst(e[1], x[0])
	})
}

func (f *function) keepPositive() {
	zero := f.zero()
	f.each("x sign", func(e []mem) {
		x, sign := f.load(f.vec(), e[0]), f.load(f.vec(), e[1])
		f.apply(atLeast, sign, zero, sign)
		f.store(e[0], f.apply(without, x, x, sign))
	})
}

// exp2 returns 2 to the power x, for x below 127, and overwrites x. The
// relative error is about 2e-7, and the result is exactly 0 below -126.5.
func (f *function) exp2(x vec) vec {
	// Floats near 1.5 × 2^23 are whole numbers, so adding magic rounds x to an integer
	// n, and leaves n + 127 in the lowest bits. Moved to the exponent, those make 2^n.
	const magic = 3<<22 + 127
	whole, power := f.vec(), f.vec()
	f.apply(maximum, x, f.constant(-127), x)
	f.apply(add, whole, x, f.constant(magic))
	f.apply(sub, power, whole, f.scratch)
	f.apply(sub, x, x, power)
	// The polynomial meets 2^x at 0 and at the Chebyshev nodes of [-1/2, 1/2].
	f.fill(power, 0.0013381302545)
	for _, c := range []float32{0.0096663685154, 0.0555038101378, 0.2402234903802, math.Ln2, 1} {
		f.mulAdd(power, power, x, f.constant(c))
	}
	for _, r := range whole {
		f.m.toExponent(r, r)
	}
	return f.apply(mul, power, power, whole)
}

func (f *function) tanh() {
	inner, outer := f.float("inner"), f.float("outer")
	f.apply(mul, inner, inner, f.constant(2*math.Log2E))
	f.each("x", func(e []mem) {
		x := f.load(f.vec(), e[0])
		f.apply(mul, x, x, inner)
		power := f.exp2(f.apply(minimum, x, f.constant(60), x))
		f.apply(sub, x, power, f.constant(1))
		f.apply(add, power, power, f.scratch)
		f.apply(div, x, x, power)
		f.store(e[0], f.apply(mul, x, x, outer))
	})
}

func (f *function) tanhGrad() {
	peak, curve := f.float("peak"), f.float("curve")
	f.each("d y", func(e []mem) {
		d, y := f.load(f.vec(), e[0]), f.load(f.vec(), e[1])
		f.mulAdd(y, f.apply(mul, y, y, y), curve, peak)
		f.store(e[0], f.apply(mul, d, d, y))
	})
}

func (f *function) softmax(acrossLanes bool) {
	scale := f.float("scale")
	top := f.fill(f.vec(), -math.MaxFloat32)
	sum := f.zero()
	f.apply(mul, scale, scale, f.constant(math.Log2E))
	f.each("x", func(e []mem) { f.apply(maximum, top, top, f.load(f.vec(), e[0])) })
	if acrossLanes {
		f.foldAll(maximum, top)
	}
	f.each("x p", func(e []mem) {
		x := f.load(f.vec(), e[0])
		f.apply(sub, x, x, top)
		p := f.exp2(f.apply(mul, x, x, scale))
		f.apply(add, sum, sum, p)
		f.store(e[1], p)
	})
	if acrossLanes {
		f.foldAll(add, sum)
	}
	stats := at(f.arg("stats"))
	f.store(stats, top)
	f.store(stats.plus(vecBytes), sum)
	f.apply(div, sum, f.constant(1), sum)
	f.each("p", func(e []mem) {
		p := f.load(f.vec(), e[0])
		f.store(e[0], f.apply(mul, p, p, sum))
	})
}

func (f *function) softmaxGrad() {
	mean := f.zero()
	f.each("d p", func(e []mem) { f.mulAdd(mean, f.load(f.vec(), e[0]), f.load(f.vec(), e[1]), mean) })
	scale, shift := f.load(f.vec(), at(f.arg("scale"))), f.load(f.vec(), at(f.arg("shift")))
	f.each("d p", func(e []mem) {
		d := f.load(f.vec(), e[0])
		f.mulAdd(d, f.apply(sub, d, d, mean), scale, shift)
		f.store(e[0], f.apply(mul, d, d, f.load(f.vec(), e[1])))
	})
}

func (f *function) norm() {
	share := f.float("share")
	mean, scale := f.zero(), f.zero()
	f.each("x", func(e []mem) { f.apply(add, mean, mean, f.load(f.vec(), e[0])) })
	f.apply(mul, mean, mean, share)
	f.each("x", func(e []mem) {
		x := f.load(f.vec(), e[0])
		f.apply(sub, x, x, mean)
		f.mulAdd(scale, x, x, scale)
	})
	f.mulAdd(scale, scale, share, f.float("epsilon"))
	for _, r := range scale {
		f.m.sqrt(r, r)
	}
	f.store(at(f.arg("scale")), f.apply(div, scale, f.constant(1), scale))
	f.each("x unit y gain. bias.", func(e []mem) {
		x := f.load(f.vec(), e[0])
		f.apply(sub, x, x, mean)
		f.store(e[1], f.apply(mul, x, x, scale))
		f.apply(mul, x, x, f.splat(e[3]))
		f.store(e[2], f.apply(add, x, x, f.splat(e[4])))
	})
}

func (f *function) normGrad() {
	share := f.float("share")
	mean, along := f.zero(), f.zero()
	f.each("dy unit dGain gain.", func(e []mem) {
		dy, unit, dGain := f.load(f.vec(), e[0]), f.load(f.vec(), e[1]), f.load(f.vec(), e[2])
		f.store(e[2], f.mulAdd(dGain, dy, unit, dGain))
		f.apply(mul, dy, dy, f.splat(e[3]))
		f.apply(add, mean, mean, dy)
		f.mulAdd(along, dy, unit, along)
	})
	f.apply(mul, mean, mean, share)
	f.apply(mul, along, along, share)
	scale := f.load(f.vec(), at(f.arg("scale")))
	f.each("dy unit dx gain.", func(e []mem) {
		dy, unit := f.load(f.vec(), e[0]), f.load(f.vec(), e[1])
		f.apply(mul, dy, dy, f.splat(e[3]))
		f.apply(sub, dy, dy, f.mulAdd(unit, unit, along, mean))
		f.store(e[2], f.apply(mul, dy, dy, scale))
	})
}

// transpose moves squares of four lanes by four Vecs from rows to x, or back.
func (f *function) transpose(toRows bool) {
	table, starts := f.arg("rows"), f.arg("starts")
	rows := []gpr{f.gpr(), f.gpr(), f.gpr(), f.gpr()}
	x, count := f.gpr(), f.gpr()
	var keep gpr
	if toRows {
		keep = f.arg("keep")
	}
	for lane := 0; lane < 16; lane += 4 {
		inRows, inX := make([]mem, 4), make([]mem, 4)
		for i, row := range rows {
			f.m.loadUint32(row, at(starts).plus(4*(lane+i)))
			f.m.address(row, indexed(table, row, 4))
			inRows[i], inX[i] = at(row), at(x).plus(i*vecBytes+4*lane)
		}
		from, to := inRows, inX
		if toRows {
			from, to = to, from
		}
		f.reload(x, "x")
		f.repeat(f.reload(count, "x_len"), 4, func() {
			square := make([]vec, 4)
			for i := range square {
				square[i] = f.load(f.vector(4), from[i])
			}
			square = f.interleave(f.interleave(square))
			for i, v := range square {
				// Lanes may share a row, so each is added and stored before the next is read.
				if toRows {
					f.unlessZero(keep, func() { f.apply(add, v, v, f.load(vec{{f.scratch[0].id, 4}}, to[i])) })
				}
				f.store(to[i], v)
			}
			for _, row := range rows {
				f.advance(row, 16)
			}
			f.advance(x, 4*vecBytes)
		})
	}
}

// interleave shuffles the halves of a square like a deck of cards. Twice is a transposition.
func (f *function) interleave(square []vec) []vec {
	mixed := make([]vec, 4)
	for i := range mixed {
		mixed[i] = f.apply(zipLow+op(i%2), f.vector(4), square[i/2], square[i/2+2])
	}
	return mixed
}

// spinChains is enough independent sums to hide the latency of two FMA units.
const spinChains = 14

func (f *function) spin() {
	sums := f.fill(f.vector(spinChains*f.lanes), 1)
	small := f.constant(1e-6)
	f.repeat(f.arg("rounds"), 1, func() { f.mulAdd(sums, small, small, sums) })
}
