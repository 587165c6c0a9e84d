package nn

import (
	"math/rand/v2"

	"github.com/rlrhpp/rlrhpp/policy/internal/kernel"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// Vec holds one channel of a block.
type Vec = kernel.Vec

const lanes = kernel.Lanes

// blocksFor returns the number of blocks that so many lanes take.
func blocksFor(n int) int { return (n + lanes - 1) / lanes }

// Input is what a pass reads besides the weights. The caller has checked it.
type Input struct {
	*rhpp.Observation
	Orders []rhpp.Order // read by Glimpse and Pointer, written by Sampler
	Rand   *rand.Rand   // for Sampler
}

// blocks returns the number of blocks that hold the fleet.
func (in *Input) blocks() int { return blocksFor(in.Robots) }

// robot returns the robot in a lane of a block. Spare lanes repeat the last.
func (in *Input) robot(block, lane int) int { return min(block*lanes+lane, in.Robots-1) }

// A layer is the arithmetic of one op.
type layer interface {
	// size returns the Vecs in the output, given those in the first input.
	size(in *Input, x int) int
	// forward fills p.y.
	forward(p *pass)
	// backward follows forward. It fills p.dx, and adds to p.dw.
	backward(p *pass)
}

// A pass has a layer's operands, and the loss's gradient with respect to each.
type pass struct {
	*Input
	*scratch
	w, dw []float32
	x, dx [][]Vec
	y, dy []Vec
}

// scratch is memory that all layers share, as none needs it beyond one call.
type scratch struct {
	temp  [3]buffer
	sums  buffer // lanes that are yet to be added up
	spare table  // for addOuter
	head  head
}

// A buffer is memory that grows to the largest size asked of it.
type buffer struct{ vecs []Vec }

// sized returns n Vecs. They keep their content as long as n does not grow.
func (b *buffer) sized(n int) []Vec {
	if n > len(b.vecs) {
		b.vecs = kernel.Make(n)
	}
	return b.vecs[:n:n]
}

func (b *buffer) zeroed(n int) []Vec {
	v := b.sized(n)
	clear(v)
	return v
}

// splat returns a Vec for each of x, with that number in every lane.
func (b *buffer) splat(x []float32) []Vec {
	v := b.zeroed(len(x))
	kernel.AddSplat(v, v, x)
	return v
}

// block returns block i of a tensor with width channels.
func block(x []Vec, i, width int) []Vec { return x[i*width : (i+1)*width : (i+1)*width] }

// column returns v as a matrix with one column of Vecs.
func column(v []Vec) kernel.Matrix { return kernel.VecMatrix(v, 1, 0) }

// byChannel returns a tensor as a matrix with a row for each channel, and a column for each block.
func byChannel(x []Vec, width int) kernel.Matrix { return kernel.VecMatrix(x, 1, width) }
