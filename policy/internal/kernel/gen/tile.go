package main

// A shape is the rows and columns of a product that stay in registers.
type shape struct{ rows, cols int }

const tileSignature = "c, a, b []float32, m, k, cRow, cCol, aRow, aCol, bRow, bCol, keep int"

// tile multiplies m rows of a, a multiple of the shape's, by the shape's
// columns of b. The elements of b and c have the given lanes. Those of a have
// as many if lanewise, and otherwise one.
func (f *function) tile(s shape, lanes int, lanewise bool) {
	a, c, m := f.arg("a"), f.arg("c"), f.arg("m")
	aRow, aCol, bRow, bCol := f.stride("aRow"), f.stride("aCol"), f.stride("bRow"), f.stride("bCol")
	aRow3 := f.gpr() // three times aRow
	f.m.address(aRow3, indexed(aRow, aRow, 2))

	sums := make([]vec, s.rows*s.cols)
	for i := range sums {
		sums[i] = f.vector(lanes)
	}
	// eachSum visits the sums with their places in c, and returns where the next tile begins.
	eachSum := func(visit func(vec, mem)) (end gpr) {
		gprs := f.gprs
		row, cRow, cCol := f.gpr(), f.stride("cRow"), f.stride("cCol")
		f.m.address(row, at(c))
		for i := range s.rows {
			for j := range s.cols {
				visit(sums[i*s.cols+j], nth(row, cCol, 0, j))
			}
			f.m.address(row, indexed(row, cRow, 1))
		}
		f.gprs = gprs
		return row
	}

	f.repeat(m, s.rows, func() {
		for _, sum := range sums {
			f.apply(xor, sum, sum, sum)
		}
		gprs := f.gprs
		f.unlessZero(f.arg("keep"), func() { eachSum(func(sum vec, m mem) { f.load(sum, m) }) })
		f.gprs = gprs

		b, k := f.arg("b"), f.arg("k")
		quads := []gpr{f.gpr()} // each addresses four rows of a
		f.m.address(quads[0], at(a))
		if s.rows > 4 {
			quads = append(quads, f.gpr())
			f.m.address(quads[1], indexed(a, aRow, 4))
		}
		f.repeat(k, 1, func() {
			right := make([]vec, s.cols)
			for j := range right {
				right[j] = f.load(f.vector(lanes), nth(b, bCol, 0, j))
			}
			for i := range s.rows {
				f.addProducts(sums[i*s.cols:][:s.cols], nth(quads[i/4], aRow, aRow3, i%4), right, lanewise)
			}
			for _, quad := range quads {
				f.m.address(quad, indexed(quad, aCol, 1))
			}
			f.m.address(b, indexed(b, bRow, 1))
		})
		f.gprs = gprs

		nextTile := eachSum(func(sum vec, m mem) { f.store(m, sum) })
		f.m.address(c, at(nextTile))
		f.m.address(a, indexed(a, aRow, s.rows))
	})
}

// addProducts adds to each sum the element of a at left, times its element of b.
func (f *function) addProducts(sums []vec, left mem, right []vec, lanewise bool) {
	if m, ok := f.m.(splatter); ok && !lanewise && len(sums) == 1 {
		m.addSplatProduct(sums[0][0], right[0][0], left)
		return
	}
	defer func(regs int) { f.regs = regs }(f.regs)
	var element vec
	if lanewise {
		element = f.load(f.vec(), left)
	} else {
		element = f.vector(sums[0][0].lanes)
		f.m.splat(element[0], left)
	}
	for j, sum := range sums {
		f.mulAdd(sum, element, right[j], sum)
	}
}

// nth returns base + i × stride for i below four. Triple holds three strides.
func nth(base, stride, triple gpr, i int) mem {
	return []mem{at(base), indexed(base, stride, 1), indexed(base, stride, 2), indexed(base, triple, 1)}[i]
}
