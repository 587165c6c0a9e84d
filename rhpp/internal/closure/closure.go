// Package closure chooses, among items with gains and losses, the set of the greatest gain that
// holds everything that its members need. That is a maximum closure, and so a minimum cut (Picard, 1976).
//
// Each gain is sent along the needs to pay for losses. Where some is left over, the item and all
// that it can still reach are worth taking.
package closure

import (
	"math"
	"slices"
)

// Problem is a set of items, numbered from 0. It reuses its memory. The zero value is ready for Reset.
type Problem struct {
	balance []float64 // for each item, what is left of its gain, or unpaid of its loss
	arcs    []arc     // in pairs: a need, then its reverse
	first   []int32   // for each item, its latest arc
	taken   []bool

	visit   []int // for each item, the last search that reached it
	search  int
	reached []int32 // by the present search
}

type arc struct {
	to, next int32
	room     float64 // for more gain
}

const noArc = -1

// Reset begins a problem whose items have no gains and no needs.
func (p *Problem) Reset(items int) {
	p.balance = filled(p.balance, items, 0)
	p.first = filled(p.first, items, noArc)
	p.taken = filled(p.taken, items, false)
	p.visit = filled(p.visit, items, 0)
	p.arcs = p.arcs[:0]
	p.search = 0
}

func filled[T any](s []T, n int, value T) []T {
	s = slices.Grow(s[:0], n)[:n]
	for i := range s {
		s[i] = value
	}
	return s
}

// SetGain says what taking an item gains. A loss is negative.
func (p *Problem) SetGain(item int32, gain float64) { p.balance[item] = gain }

// Need says that an item can be taken only together with another.
func (p *Problem) Need(item, other int32) {
	p.addArc(item, other, math.Inf(1))
	p.addArc(other, item, 0)
}

func (p *Problem) addArc(from, to int32, room float64) {
	p.arcs = append(p.arcs, arc{to: to, next: p.first[from], room: room})
	p.first[from] = int32(len(p.arcs) - 1)
}

// Solve reports for each item whether it is in the smallest set of the greatest gain. The slice is valid until Reset.
func (p *Problem) Solve() []bool {
	for item := range int32(len(p.balance)) {
		for p.balance[item] > 0 && !p.taken[item] {
			p.search++
			p.reached = p.reached[:0]
			paid := p.pay(item, p.balance[item])
			p.balance[item] -= paid
			if paid > 0 {
				continue
			}
			for _, member := range p.reached {
				p.taken[member] = true
			}
		}
	}
	return p.taken
}

// pay sends up to some gain from an item to one unpaid loss, and returns how much.
func (p *Problem) pay(item int32, gain float64) float64 {
	p.visit[item] = p.search
	p.reached = append(p.reached, item)
	if loss := -p.balance[item]; loss > 0 {
		paid := min(gain, loss)
		p.balance[item] += paid
		return paid
	}
	for a := p.first[item]; a != noArc; a = p.arcs[a].next {
		forth, back := &p.arcs[a], &p.arcs[a^1]
		if forth.room <= 0 || p.visit[forth.to] == p.search || p.taken[forth.to] {
			continue
		}
		if paid := p.pay(forth.to, min(gain, forth.room)); paid > 0 {
			forth.room -= paid
			back.room += paid
			return paid
		}
	}
	return 0
}
