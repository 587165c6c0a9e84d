package cbs

import "github.com/rlrhpp/rlrhpp/mapf"

// maxDiagram bounds the states of a decision diagram. A robot with so much
// freedom is hardly ever forced onto a cell.
const maxDiagram = 1 << 17

// diagram builds the multi-valued decision diagram (MDD) of a cheapest plan:
// f.states, where those on some path of the same cost are final. It reports
// whether the diagram was small enough.
func (f *finder) diagram(p *plan) bool {
	f.begin(query{route: &f.problem.Routes[p.robot], rules: p.rules})
	depth := int32(len(p.path) - 1)
	f.states = append(f.states, state{cell: p.path[0], final: depth == 0})
	f.levels = append(f.levels[:0], 0, 1)
	for time := range depth {
		for _, s := range f.states[f.levels[time]:] {
			f.successors(s, p.cost, func(next state) {
				known := f.index.at(f.key(next.cell, next.done, next.time))
				if *known < 0 {
					*known = int32(len(f.states))
					next.final = next.time == depth
					f.states = append(f.states, next)
				}
			})
		}
		f.levels = append(f.levels, len(f.states))
		if len(f.states) > maxDiagram {
			return false
		}
	}
	for i := f.levels[depth] - 1; i >= 0; i-- {
		s := &f.states[i]
		f.successors(*s, p.cost, func(next state) {
			s.final = s.final || f.states[*f.index.at(f.key(next.cell, next.done, next.time))].final
		})
	}
	return true
}

// successors yields the states after s from which the route may still end at a cost.
func (f *finder) successors(s state, cost int, yield func(state)) {
	time := s.time + 1
	for _, to := range f.steps(s.cell, new([5]mapf.Cell)) {
		done := f.route.Advance(to, int(s.done))
		parksAfterWait := f.route.Stay && int(time) == cost && to == s.cell
		if int(time)+f.route.Remaining(to, done) <= cost && !parksAfterWait && f.banned.allows(s.cell, to, time) {
			yield(state{cell: to, time: time, done: int32(done)})
		}
	}
}

// inDiagram reports whether a cheapest path of the last diagram is on a cell at a time.
func (f *finder) inDiagram(cell mapf.Cell, time int) bool {
	for _, s := range f.states[f.levels[time]:f.levels[time+1]] {
		if s.final && s.cell == cell {
			return true
		}
	}
	return false
}

// forced returns, for each time of a plan, whether every cheapest path is then
// on the same cell. It is nil if the plan is not known to be a cheapest one.
func (f *finder) forced(p *plan) []bool {
	if p.cost > p.lower {
		return nil
	}
	if p.rules.forced == nil {
		forced := make([]bool, len(p.path))
		if f.diagram(p) {
			for time := range forced {
				forced[time] = true
			}
			for _, s := range f.states {
				forced[s.time] = forced[s.time] && (!s.final || s.cell == p.path[s.time])
			}
		}
		p.rules.forced = forced
	}
	return p.rules.forced
}
