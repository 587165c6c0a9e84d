package nn

import (
	"math"

	"github.com/rlrhpp/rlrhpp/policy/internal/kernel"
	"github.com/rlrhpp/rlrhpp/rhpp"
)

// timeline is what both embeddings share: a token for each robot and time
// index, which includes the Transformer's sinusoid of that index.
type timeline struct {
	steps, width int
	sinusoids    []float32 // steps × width
}

func newTimeline(steps, width int) timeline {
	l := timeline{steps: steps, width: width, sinusoids: make([]float32, 0, steps*width)}
	for t := range steps {
		for c := 0; c < width; c += 2 {
			sin, cos := math.Sincos(float64(t) * math.Pow(10000, -float64(c)/float64(width)))
			l.sinusoids = append(l.sinusoids, float32(sin), float32(cos))
		}
	}
	return l
}

func (l *timeline) size(in *Input, _ int) int { return l.steps * in.blocks() * l.width }

func (l *timeline) addSinusoids(p *pass) {
	for i := range l.steps * p.blocks() {
		t := i / p.blocks()
		y := block(p.y, i, l.width)
		kernel.AddSplat(y, y, l.sinusoids[t*l.width:])
	}
}

type cellEmbedding struct {
	timeline
	starts kernel.Starts
}

// CellEmbedding returns a learned vector for each of the first steps cells of
// each path (Eq. 3), plus the sinusoid of its time index. Width is even.
func (n *Network) CellEmbedding(cells, steps, width int) *Node {
	n.param(cells*width, uniform(1))
	return n.add("cell embedding", &cellEmbedding{timeline: newTimeline(steps, width)}, width)
}

// cells selects the vectors of block i.
func (l *cellEmbedding) cells(p *pass, i int) *kernel.Starts {
	t, b := i/p.blocks(), i%p.blocks()
	for lane := range l.starts {
		l.starts[lane] = uint32(p.Paths[p.robot(b, lane)*p.PathLength+t]) * uint32(l.width)
	}
	return &l.starts
}

func (l *cellEmbedding) forward(p *pass) {
	for i := range l.steps * p.blocks() {
		kernel.Gather(block(p.y, i, l.width), p.w, l.cells(p, i))
	}
	l.addSinusoids(p)
}

func (l *cellEmbedding) backward(p *pass) {
	for i := range l.steps * p.blocks() {
		kernel.Scatter(p.dw, block(p.dy, i, l.width), l.cells(p, i), kernel.Accumulate)
	}
}

// features reads some columns of an observation's values into a tensor.
type features struct {
	buffer
	starts kernel.Starts
}

// read fills x, a tensor of the fleet, with the columns that begin at first.
func (f *features) read(p *pass, x []Vec, first int) {
	for b := range p.blocks() {
		for lane := range f.starts {
			f.starts[lane] = uint32(p.robot(b, lane) * p.FeatureWidth())
		}
		kernel.Gather(block(x, b, len(x)/p.blocks()), p.Values[first:], &f.starts)
	}
}

type featureEmbedding struct {
	timeline
	robot, step   dense
	robots, paths features
}

// FeatureEmbedding returns robot·Wr + bias + step·Ws + the sinusoid of the time
// index, from the first so many features of each kind. Width is even.
func (n *Network) FeatureEmbedding(robotFeatures, stepFeatures, steps, width int) *Node {
	const gain = 3 // features are small and often zero, and must show beside the sinusoid
	return n.add("feature embedding", &featureEmbedding{
		timeline: newTimeline(steps, width),
		robot:    n.affine(robotFeatures, width, gain),
		step:     n.linear(stepFeatures, width, gain),
	}, width)
}

func (l *featureEmbedding) forward(p *pass) {
	fleet := p.blocks()
	robots, paths := l.robots.sized(fleet*l.robot.in), l.paths.sized(l.steps*fleet*l.step.in)
	shared := p.temp[0].sized(fleet * l.width)
	l.robots.read(p, robots, 0)
	l.robot.forward(p, shared, robots, nil)
	for t := range l.steps {
		step := block(paths, t, fleet*l.step.in)
		l.paths.read(p, step, p.RobotWidth()+t*rhpp.StepFeatures)
		l.step.forward(p, block(p.y, t, len(shared)), step, shared)
	}
	l.addSinusoids(p)
}

func (l *featureEmbedding) backward(p *pass) {
	fleet := p.blocks()
	dShared := p.temp[0].zeroed(fleet * l.width)
	for t := range l.steps {
		kernel.Add(dShared, dShared, block(p.dy, t, len(dShared)))
	}
	l.robot.backward(p, nil, kernel.Replace, dShared, l.robots.sized(fleet*l.robot.in))
	l.step.backward(p, nil, kernel.Replace, p.dy, l.paths.sized(l.steps*fleet*l.step.in))
}
