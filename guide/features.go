package guide

import (
	"math"
	"slices"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// The numbers that a model reads of a move, of a cell and of the whole floor. They
// mean the same on any map. Trained models depend on their order and their scale.
const (
	moveFeatures  = 18
	cellFeatures  = 12
	floorFeatures = 4
)

// Survey is flows as a Model reads them. One survey serves any number of models and goroutines.
type Survey struct {
	flows *Flows
	hand  mapf.Costs // what the hand rule makes of the flows
	// A row of features for each free cell, for each of its moves, and for the floor.
	cells, moves, floor []float32

	crowding float32
	jam      float32 // how far the busiest cells are overloaded, from 0 to 1
}

// Survey returns the features of the flows.
func (f *Flows) Survey() *Survey {
	g := f.Grid
	s := &Survey{flows: f, hand: f.Costs(), crowding: 2 * Crowding(g, f.Robots), jam: squash(f.peak(), 1)}
	var inDeadEnds float32
	free := g.Cells()
	for _, c := range free {
		s.appendCell(c)
		for _, to := range g.Next(c) {
			s.appendMove(c, to)
		}
		inDeadEnds += flag(g.DeadEnds().Depth(c) > 0)
	}
	s.floor = []float32{1, s.crowding, s.jam, inDeadEnds / float32(max(1, len(free)))}
	return s
}

func (s *Survey) appendCell(c mapf.Cell) {
	f, g := s.flows, s.flows.Grid
	depth := g.DeadEnds().Depth(c)
	var twoWay, besideCorridor float32
	for _, to := range g.Next(c) {
		twoWay += min(f.along(c, to), f.along(to, c))
		besideCorridor = max(besideCorridor, flag(corridor(g, to) && !corridor(g, c)))
	}
	s.cells = append(s.cells,
		1,
		logarithm(s.hand.Moves[c][mapf.Wait]),
		squash(f.Through(c), busy),
		squash(f.around(c), busy),
		twoWay/(f.Through(c)+trickle),
		flag(corridor(g, c)),
		besideCorridor,
		flag(depth > 0),
		squash(float32(depth), 6),
		flag(depth == 0 && nearDeadEnd(g, c)),
		s.crowding,
		s.jam,
	)
}

func (s *Survey) appendMove(from, to mapf.Cell) {
	f, g := s.flows, s.flows.Grid
	d := g.Direction(from, to)
	own, oncoming := f.along(from, to), f.along(to, from)
	// From -1 with the stream to 1 against it.
	against := (oncoming - own) / (oncoming + own + trickle)
	open := flag(!inDeadEnd(g, from, to))
	narrow := flag(corridor(g, from) || corridor(g, to)) * open
	s.moves = append(s.moves,
		open,
		1-open,
		logarithm(s.hand.Moves[from][d]),
		squash(oncoming, busy)*open,
		squash(own, busy)*open,
		against,
		squash(f.Through(to), busy)*open,
		logarithm(1+f.Through(to)*f.Through(to))*open,
		squash(f.crossing(to, d), busy)*open,
		squash(f.around(to), busy)*open,
		f.againstAhead(to, d),
		narrow,
		narrow*against,
		narrow*squash(f.Through(to), busy),
		flag(nearDeadEnd(g, to))*open,
		s.crowding*against,
		s.jam*against,
		s.jam*narrow,
	)
}

const (
	// busy is a flow that is neither light nor heavy.
	busy = 0.25
	// trickle is a flow too light to have a direction.
	trickle = 0.02
)

// around returns the mean flow through the neighbours of a cell.
func (f *Flows) around(c mapf.Cell) (mean float32) {
	next := f.Grid.Next(c)
	for _, to := range next {
		mean += f.Through(to) / float32(len(next))
	}
	return mean
}

// againstAhead says how far the next few moves straight on from a cell go against the stream, from -1 to 1.
func (f *Flows) againstAhead(c mapf.Cell, d mapf.Direction) float32 {
	var own, oncoming float32
	for range 4 {
		if !f.Grid.Exits(c).Has(d) {
			break
		}
		next := f.Grid.Step(c, d)
		own += f.along(c, next)
		oncoming += f.along(next, c)
		c = next
	}
	return (oncoming - own) / (oncoming + own + 4*trickle)
}

// peak returns the flow that one free cell in a hundred exceeds. No cell can really carry more than 1.
func (f *Flows) peak() float32 {
	through := []float32{0}
	for _, c := range f.Grid.Cells() {
		through = append(through, f.Through(c))
	}
	slices.Sort(through)
	return through[len(through)*99/100]
}

// nearDeadEnd reports whether a cell is in a dead end, or in front of one.
func nearDeadEnd(g *mapf.Grid, c mapf.Cell) bool {
	for _, next := range g.Next(c) {
		if g.DeadEnds().Depth(next) > 0 {
			return true
		}
	}
	return g.DeadEnds().Depth(c) > 0
}

func corridor(g *mapf.Grid, c mapf.Cell) bool { return g.Degree(c) <= 2 }

func flag(set bool) float32 {
	if set {
		return 1
	}
	return 0
}

// squash maps an amount from 0 up into [0, 1), with half going to one half.
func squash(amount, half float32) float32 { return amount / (amount + half) }

func logarithm(x float32) float32 { return float32(math.Log(float64(x))) }
