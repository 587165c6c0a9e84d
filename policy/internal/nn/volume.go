package nn

import "github.com/rlrhpp/rlrhpp/policy/internal/kernel"

// A Volume is a node with a vector for each voxel: a cell of the map at a time index.
//
// Unlike other tensors it holds these vectors one after another, by time, row
// and column. A border of zeros, one voxel thick, pads it on all six sides.
type Volume struct {
	node *Node
	voxels
}

// voxels finds the vectors of a volume.
type voxels struct{ steps, width int }

// strides returns the distances in voxels from one time index to the next, and from one row to the next.
func (voxels) strides(in *Input) (time, row int) { return (in.Rows + 2) * (in.Cols + 2), in.Cols + 2 }

func (v voxels) count(in *Input) int {
	frame, _ := v.strides(in)
	return (v.steps + 2) * frame
}

// vecs returns the size of the volume.
func (v voxels) vecs(in *Input) int { return blocksFor(v.count(in) * v.width) }

func (v voxels) at(in *Input, t, row, col int) int {
	timeStride, rowStride := v.strides(in)
	return (t+1)*timeStride + (row+1)*rowStride + col + 1
}

// placeOnPath returns the row and column of a robot's path at a time index.
func (in *Input) placeOnPath(robot, t int) (row, col int) {
	cell := int(in.Paths[robot*in.PathLength+t])
	return cell / in.Cols, cell % in.Cols
}

// ofBlock selects the voxels of the tokens in block i.
func (v voxels) ofBlock(in *Input, i int, starts *kernel.Starts) *kernel.Starts {
	t, b := i/in.blocks(), i%in.blocks()
	for lane := range starts {
		row, col := in.placeOnPath(in.robot(b, lane), t)
		starts[lane] = uint32(v.at(in, t, row, col) * v.width)
	}
	return starts
}

// clearLanes zeroes all lanes of x but the first so many.
func clearLanes(x []Vec, keep int) {
	if keep >= lanes {
		return
	}
	for c := range x {
		clear(x[c][keep:])
	}
}

type deposit struct {
	voxels
	starts kernel.Starts
}

// Deposit adds each token of x, which has so many time indices, to the voxel
// that its path passes. It adds to the volume onto, or to zeros if that is nil.
func (n *Network) Deposit(x *Node, steps int, onto *Volume) *Volume {
	n.readsMap = true
	inputs := []*Node{x}
	if onto != nil {
		inputs = append(inputs, onto.node)
	}
	l := &deposit{voxels: voxels{steps: steps, width: x.width}}
	return &Volume{n.add("deposit", l, x.width, inputs...), l.voxels}
}

func (l *deposit) size(in *Input, _ int) int { return l.vecs(in) }

// robotsIn returns how many robots are in block i and the later blocks of its time index.
func (l *deposit) robotsIn(p *pass, i int) int { return p.Robots - i%p.blocks()*lanes }

func (l *deposit) forward(p *pass) {
	if len(p.x) > 1 {
		copy(p.y, p.x[1])
	} else {
		clear(p.y)
	}
	tokens := p.temp[0].sized(l.width)
	for i := range l.steps * p.blocks() {
		copy(tokens, block(p.x[0], i, l.width))
		clearLanes(tokens, l.robotsIn(p, i))
		kernel.Scatter(kernel.Floats(p.y), tokens, l.ofBlock(p.Input, i, &l.starts), kernel.Accumulate)
	}
}

func (l *deposit) backward(p *pass) {
	if len(p.x) > 1 {
		copy(p.dx[1], p.dy)
	}
	for i := range l.steps * p.blocks() {
		dTokens := block(p.dx[0], i, l.width)
		kernel.Gather(dTokens, kernel.Floats(p.dy), l.ofBlock(p.Input, i, &l.starts))
		clearLanes(dTokens, l.robotsIn(p, i))
	}
}

type alongPaths struct {
	voxels
	starts kernel.Starts
}

// AlongPaths returns a token for each robot and time index: the vector of the voxel that its path passes.
func (n *Network) AlongPaths(x *Volume) *Node {
	return n.add("along paths", &alongPaths{voxels: x.voxels}, x.width, x.node)
}

func (l *alongPaths) size(in *Input, _ int) int { return l.steps * in.blocks() * l.width }

func (l *alongPaths) forward(p *pass) {
	for i := range l.steps * p.blocks() {
		kernel.Gather(block(p.y, i, l.width), kernel.Floats(p.x[0]), l.ofBlock(p.Input, i, &l.starts))
	}
}

func (l *alongPaths) backward(p *pass) {
	clear(p.dx[0])
	dVolume := kernel.Floats(p.dx[0])
	for i := range l.steps * p.blocks() {
		kernel.Scatter(dVolume, block(p.dy, i, l.width), l.ofBlock(p.Input, i, &l.starts), kernel.Accumulate)
	}
}
