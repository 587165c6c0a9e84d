package task

import "github.com/rlrhpp/rlrhpp/mapf"

// Uniform draws each goal from its cells, never the same one twice running. A
// single cell is therefore each robot's only goal.
type Uniform []mapf.Cell

// Next implements Assigner.
func (cells Uniform) Next(r *Request) (mapf.Cell, bool) {
	if len(cells) == 0 || r.Issued > 0 && len(cells) == 1 {
		return mapf.NoCell, false
	}
	for {
		goal := pick(r.Rand, cells)
		if r.Issued == 0 || goal != r.Last {
			return goal, true
		}
	}
}

// Symbotic moves cases from inbound docks into aisles, and from aisles to
// outbound docks (RL-RH-PP, section 5.1.1). No list may be empty.
type Symbotic struct {
	Grid                      *mapf.Grid
	Aisles, Inbound, Outbound []mapf.Cell
}

// Next implements Assigner.
func (s *Symbotic) Next(r *Request) (mapf.Cell, bool) {
	switch {
	case r.Issued == 0: // a robot begins with a visit to an aisle, and leaves it with a case or without
		r.Loaded = r.Rand.IntN(2) == 0
		return pick(r.Rand, s.Aisles), true
	case s.Grid.Role(r.Last) == mapf.Inbound: // store the case that has come in
		r.Loaded = false
		return pick(r.Rand, s.Aisles), true
	case r.Loaded: // ship the case from the aisle
		r.Loaded = false
		return pick(r.Rand, s.Outbound), true
	}
	// An empty robot fetches a case, from a dock or from an aisle.
	r.Loaded = true
	if r.Rand.IntN(2) == 0 {
		return pick(r.Rand, s.Inbound), true
	}
	return pick(r.Rand, s.Aisles), true
}

// queueWeight is the detour, in steps, that is worth one robot fewer in a station's queue.
const queueWeight = 8

// Sorting sends a robot to a random side of a chute and to a near, quiet station
// in turn (RHCR, section 5.2). No list may be empty.
type Sorting struct {
	Grid             *mapf.Grid
	Chutes, Stations []mapf.Cell
}

// Next implements Assigner.
func (s *Sorting) Next(r *Request) (mapf.Cell, bool) {
	if r.Issued%2 == 0 {
		return pick(r.Rand, s.Chutes), true
	}
	best, least := mapf.NoCell, 0
	for _, station := range s.Stations {
		cost := s.Grid.Distance(r.Last, station) + queueWeight*int(r.Heading[station])
		if best == mapf.NoCell || cost < least {
			best, least = station, cost
		}
	}
	return best, true
}
