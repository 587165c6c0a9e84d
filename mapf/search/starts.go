package search

import "github.com/rlrhpp/rlrhpp/mapf"

// Starts holds the robots that are not yet planned on their starts, for as long as no plan can get them away.
// Otherwise a robot of higher priority would run over one that still has to turn, or leave it no slack.
// The zero value is ready for Update.
type Starts struct {
	stays   []mapf.Path // for each robot; empty if it can give way at once
	staying []int32     // the robots whose stays are not empty
	facings []mapf.Bearing
}

// Update finds the stays of a problem's robots.
func (s *Starts) Update(p *mapf.Problem) {
	for _, i := range s.staying {
		s.stays[i] = s.stays[i][:0]
	}
	s.staying = s.staying[:0]
	if !p.Guide.Turns() && p.Slack == 0 {
		return
	}
	for len(s.stays) < len(p.Routes) {
		s.stays = append(s.stays, nil)
	}
	if len(s.facings) != p.Grid.Size() {
		s.facings = make([]mapf.Bearing, p.Grid.Size())
	}
	for i := range p.Routes {
		s.facings[p.Routes[i].Start] = p.Routes[i].Facing.Bearing()
	}
	for i := range p.Routes {
		s.add(p, int32(i))
	}
	for i := range p.Routes {
		s.facings[p.Routes[i].Start] = 0
	}
}

func (s *Starts) add(p *mapf.Problem, i int32) {
	start, turns := p.Routes[i].Start, 0
	if p.Guide.Turns() {
		turns = s.turnsToLeave(p.Grid, start)
	}
	if turns == 0 && p.Slack == 0 {
		return
	}
	for range 1 + turns {
		s.stays[i] = append(s.stays[i], start)
	}
	s.staying = append(s.staying, i)
}

// turnsToLeave returns the fewest steps for which the robot on a cell stays there.
func (s *Starts) turnsToLeave(g *mapf.Grid, c mapf.Cell) int {
	fewest := 2
	for _, to := range g.Next(c) {
		d := g.Direction(c, to)
		turns := s.facings[c].TurnsTo(d)
		if headOn := s.facings[to].Has(d.Opposite()); headOn && turns == 0 {
			// The other robot has to turn away first, and in a corridor it has to turn round.
			turns = 1
			if g.Degree(to) <= 2 && g.Exits(to).Has(d) {
				turns = 2
			}
		}
		fewest = min(fewest, turns)
	}
	return fewest
}

// Stay returns the path that robot i holds until its turn, for Turn.Held.
func (s *Starts) Stay(i int32) mapf.Path {
	if len(s.staying) == 0 {
		return nil
	}
	return s.stays[i]
}

// Reserve puts the stays of all robots into a table.
func (s *Starts) Reserve(t *Table) {
	for _, i := range s.staying {
		t.Reserve(s.stays[i])
	}
}
