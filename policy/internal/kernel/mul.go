package kernel

// Matrix is a view of memory. An element is one float or a Vec, as the kernel says.
type Matrix struct {
	data []float32
	// With narrow strides the compiler keeps a Matrix in registers, which
	// matters to products that take only tens of nanoseconds.
	row, col uint32
}

// View returns the matrix whose element (i, j) begins at data[i×row + j×col].
func View(data []float32, row, col int) Matrix {
	return Matrix{data: data, row: uint32(row), col: uint32(col)}
}

// VecMatrix returns the matrix whose element (i, j) is v[i×row + j×col].
func VecMatrix(v []Vec, row, col int) Matrix { return View(Floats(v), row*Lanes, col*Lanes) }

// T returns the transposed view.
func (x Matrix) T() Matrix { return Matrix{data: x.data, row: x.col, col: x.row} }

// From returns the view that begins at element (i, j).
func (x Matrix) From(i, j int) Matrix {
	return Matrix{data: x.data[x.index(i, j):], row: x.row, col: x.col}
}

func (x Matrix) index(i, j int) int { return i*int(x.row) + j*int(x.col) }

// Mode says what becomes of the old content of a result.
type Mode int

// A result replaces the old content, or is added to it.
const (
	Replace Mode = iota
	Accumulate
)

// Mul computes c = a·b, where a is m × k floats and b is k × n Vecs.
func Mul(c, a, b Matrix, m, n, k int, mode Mode) {
	multiply(active.mul16, Lanes, 1, c, a, b, m, n, k, mode)
}

// MulLanes computes c = a·b in each lane, where a is m × k Vecs and b is k × n Vecs.
func MulLanes(c, a, b Matrix, m, n, k int, mode Mode) {
	multiply(active.mulLanes, Lanes, Lanes, c, a, b, m, n, k, mode)
}

// MulRows computes c = a·b, where a is m × k floats and b is k × n floats. The
// rows of b and c are contiguous. It is fastest when n is a multiple of 8.
func MulRows(c, a, b Matrix, m, n, k int, mode Mode) {
	// Take as many columns as possible 16 at a time, then 8, then 4, and the rest singly.
	for width := Lanes; n > 0; width /= 2 {
		if n < width {
			continue
		}
		var tiles []tile
		switch width {
		case 16:
			tiles = active.mul16
		case 8:
			tiles = active.mul8
		case 4:
			tiles = active.mul4
		default:
			tiles = mul1
			width = 1
		}
		c.col, b.col = uint32(width), uint32(width)
		multiply(tiles, width, 1, c, a, b, m, n/width, k, mode)
		done := roundDown(n, width)
		c.data, b.data = c.data[done:], b.data[done:]
		n -= done
	}
}

// A tile multiplies m rows of a, a multiple of its own rows, by its own number
// of columns of b. A list of tiles has the widest first, and ends each width
// with a single row. Run adds to the old content of c unless keep is 0.
type tile struct {
	rows, cols int // powers of two
	run        func(c, a, b []float32, m, k, cRow, cCol, aRow, aCol, bRow, bCol, keep int)
}

// multiply covers c with tiles. Elements of a have aWidth floats, the others width.
// Every sum runs over k in order, so the result does not depend on the tiles.
func multiply(tiles []tile, width, aWidth int, c, a, b Matrix, m, n, k int, mode Mode) {
	c.check(m, n, width)
	a.check(m, k, aWidth)
	b.check(k, n, width)
	for j := 0; j < n; {
		for tiles[0].cols > n-j {
			tiles = tiles[1:]
		}
		for i, t := 0, 0; i < m; t++ {
			if rows := roundDown(m-i, tiles[t].rows); rows > 0 {
				tiles[t].run(c.data[c.index(i, j):], a.data[a.index(i, 0):], b.data[b.index(0, j):], rows, k,
					int(c.row), int(c.col), int(a.row), int(a.col), int(b.row), int(b.col), int(mode))
				i += rows
			}
		}
		j += tiles[0].cols
	}
}

func (x Matrix) check(rows, cols, width int) {
	if rows < 1 || cols < 1 || x.index(rows-1, cols-1)+width > len(x.data) {
		panic("kernel: a matrix is empty or exceeds its memory")
	}
}
