package nn

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/policy/internal/kernel"
)

// lines is the number of lines in a 3×3×3 window. A line is the three voxels of
// one time index and row, whose vectors lie end to end in a volume.
const lines = 9

// convolution takes 16 voxels at a time. It gathers their windows into one block, to which it applies a dense map.
type convolution struct {
	voxels
	filter dense // from a window, by time, row, column and channel
	reach  int

	wanted []int  // the voxels that are computed
	listed []bool // for each voxel, whether it is among those
	starts kernel.Starts
}

// Convolution returns the ReLU of a 3×3×3 convolution of x, which is padded with zeros.
//
// It computes only the voxels within reach of a path along each axis, and leaves
// the others zero. That changes no token if at most reach more convolutions follow.
func (n *Network) Convolution(x *Volume, reach int) *Volume {
	filter := n.affine(lines*3*x.width, x.width, reluGain)
	l := &convolution{voxels: x.voxels, filter: filter, reach: reach}
	return &Volume{n.add("convolution", l, x.width, x.node), x.voxels}
}

func (l *convolution) size(_ *Input, x int) int { return x }

// findWanted lists each voxel that is within reach of a path, once.
func (l *convolution) findWanted(in *Input) {
	l.wanted = l.wanted[:0]
	l.listed = append(l.listed[:0], make([]bool, l.count(in))...)
	for t := range l.steps {
		for robot := range in.Robots {
			row, col := in.placeOnPath(robot, t)
			l.wantAround(in, t, row, col)
		}
	}
}

func (l *convolution) wantAround(in *Input, time, row, col int) {
	for t := max(time-l.reach, 0); t <= min(time+l.reach, l.steps-1); t++ {
		for r := max(row-l.reach, 0); r <= min(row+l.reach, in.Rows-1); r++ {
			for c := max(col-l.reach, 0); c <= min(col+l.reach, in.Cols-1); c++ {
				voxel := l.at(in, t, r, c)
				if !l.listed[voxel] {
					l.listed[voxel] = true
					l.wanted = append(l.wanted, voxel)
				}
			}
		}
	}
}

// shifted selects the voxels at an offset from those of a group. Spare lanes repeat the last.
func (l *convolution) shifted(group []int, offset int) *kernel.Starts {
	for lane := range l.starts {
		l.starts[lane] = uint32((group[min(lane, len(group)-1)] + offset) * l.width)
	}
	return &l.starts
}

// line selects where line i begins in the window of each voxel of a group.
func (l *convolution) line(in *Input, group []int, i int) *kernel.Starts {
	timeStride, rowStride := l.strides(in)
	return l.shifted(group, (i/3-1)*timeStride+(i%3-1)*rowStride-1)
}

// windows returns a block with the window round each voxel of a group.
func (l *convolution) windows(p *pass, group []int) []Vec {
	windows := p.temp[0].sized(l.filter.in)
	for i := range lines {
		kernel.Gather(block(windows, i, 3*l.width), kernel.Floats(p.x[0]), l.line(p.Input, group, i))
	}
	return windows
}

func (l *convolution) forward(p *pass) {
	l.findWanted(p.Input)
	clear(p.y)
	y := p.temp[1].sized(l.width)
	for group := range slices.Chunk(l.wanted, lanes) {
		l.filter.forward(p, y, l.windows(p, group), nil)
		kernel.KeepPositive(y, y)
		kernel.Scatter(kernel.Floats(p.y), y, l.shifted(group, 0), kernel.Replace)
	}
}

func (l *convolution) backward(p *pass) {
	clear(p.dx[0])
	both, dWindows := p.temp[1].sized(2*l.width), p.temp[2].sized(l.filter.in)
	y, dy := block(both, 0, l.width), block(both, 1, l.width)
	for group := range slices.Chunk(l.wanted, lanes) {
		centres := l.shifted(group, 0)
		kernel.Gather(y, kernel.Floats(p.y), centres)
		kernel.Gather(dy, kernel.Floats(p.dy), centres)
		kernel.KeepPositive(dy, y)
		clearLanes(dy, len(group))
		l.filter.backward(p, dWindows, kernel.Replace, dy, l.windows(p, group))
		for i := range lines {
			dLine := block(dWindows, i, 3*l.width)
			kernel.Scatter(kernel.Floats(p.dx[0]), dLine, l.line(p.Input, group, i), kernel.Accumulate)
		}
	}
}
