package nn

import "github.com/rlrhpp/rlrhpp/policy/internal/kernel"

// A table holds a tensor the other way round, with a row of channels for each
// lane, so that rows can be picked and permuted.
type table struct {
	data          []float32
	width, stride int
	memory        buffer
	starts        kernel.Starts
}

// resize makes room for the rows of some blocks, and leaves them undefined.
func (t *table) resize(blocks, width int) {
	t.width, t.stride = width, width
	if width%(4*lanes) == 0 {
		t.stride += lanes // or a column would crowd into a few sets of the cache
	}
	t.data = kernel.Floats(t.memory.sized(blocks * t.stride))
}

// reset makes the rows of some blocks, all zero.
func (t *table) reset(blocks, width int) {
	t.resize(blocks, width)
	clear(t.data)
}

func (t *table) row(i int) []float32 { return t.data[i*t.stride:][:t.width] }

// from returns the rows from i on.
func (t *table) from(i int) kernel.Matrix { return kernel.View(t.data[i*t.stride:], t.stride, 1) }

// pick selects a row for each lane.
func (t *table) pick(row func(lane int) int) *kernel.Starts {
	for lane := range t.starts {
		t.starts[lane] = uint32(row(lane) * t.stride)
	}
	return &t.starts
}

// fill makes the table hold x, a tensor with width channels.
func (t *table) fill(x []Vec, width int) {
	t.resize(len(x)/width, width)
	starts := t.pick(func(lane int) int { return lane })
	for b := range len(x) / width {
		kernel.Scatter(t.data[b*lanes*t.stride:], block(x, b, width), starts, kernel.Replace)
	}
}

// drain is the reverse of fill.
func (t *table) drain(x []Vec) {
	starts := t.pick(func(lane int) int { return lane })
	for b := range len(x) / t.width {
		kernel.Gather(block(x, b, t.width), t.data[b*lanes*t.stride:], starts)
	}
}

// permute makes row k a copy of row order[k] of source.
func (t *table) permute(source *table, order []int32) {
	t.resize(blocksFor(len(order)), source.width)
	for k, robot := range order {
		copy(t.row(k), source.row(int(robot)))
	}
}

// addPermuted adds row k of source to row order[k], which is permute's gradient.
func (t *table) addPermuted(source *table, order []int32) {
	for k, robot := range order {
		kernel.AddFloats(t.row(int(robot)), source.row(k))
	}
}

// addOuter adds a[i][lane] × b[j][lane], summed over the lanes, to element
// (i, j) of dst. It uses the table as scratch.
func (t *table) addOuter(dst kernel.Matrix, a, b []Vec) {
	t.fill(b, len(b))
	left := kernel.View(kernel.Floats(a), lanes, 1)
	kernel.MulRows(dst, left, t.from(0), len(a), len(b), lanes, kernel.Accumulate)
}
