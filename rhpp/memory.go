package rhpp

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// Memory is what a Planner carries from one planning step to the next. Each
// slice has one entry for each robot.
type Memory struct {
	Rank    []int32     `msgpack:"rank"`    // its place in the last order, after promotion
	Failed  []bool      `msgpack:"failed"`  // whether it found no path
	Stalled []int32     `msgpack:"stalled"` // for how many periods running it has not moved
	Ahead   []mapf.Path `msgpack:"ahead"`   // what is left of its planned path
}

func (m *Memory) reset(robots int) {
	m.Rank, m.Failed = resize(m.Rank, robots), resize(m.Failed, robots)
	m.Stalled, m.Ahead = resize(m.Stalled, robots), resize(m.Ahead, robots)
	for i := range robots {
		m.Rank[i], m.Failed[i], m.Stalled[i], m.Ahead[i] = int32(robots/2), false, 0, m.Ahead[i][:0]
	}
}

// record notes the chosen plan and the steps that are executed of it.
func (m *Memory) record(chosen *candidate, executed []mapf.Path, period int) {
	copy(m.Failed, chosen.failed)
	for rank, i := range chosen.order {
		m.Rank[i] = int32(rank)
		planned, moved := chosen.paths[i], executed[i][:min(period+1, len(executed[i]))]
		m.Ahead[i] = append(m.Ahead[i][:0], planned[min(period, len(planned)-1):]...)
		if m.Stalled[i]++; slices.ContainsFunc(moved, func(c mapf.Cell) bool { return c != moved[0] }) {
			m.Stalled[i] = 0
		}
	}
}

// ahead returns the rest of robot i's last plan, or nothing if a repair has taken the robot off it.
func (m *Memory) ahead(i int, p *mapf.Problem) mapf.Path {
	if path := m.Ahead[i]; len(path) > 0 && path[0] == p.Routes[i].Start {
		return path
	}
	return nil
}

func (m *Memory) clone() Memory {
	clone := Memory{Rank: slices.Clone(m.Rank), Failed: slices.Clone(m.Failed), Stalled: slices.Clone(m.Stalled)}
	for _, path := range m.Ahead {
		clone.Ahead = append(clone.Ahead, slices.Clone(path))
	}
	return clone
}

func (m *Memory) check(g *mapf.Grid, robots int) error {
	if len(m.Rank) != robots || len(m.Failed) != robots || len(m.Stalled) != robots || len(m.Ahead) != robots {
		return bad.Input("the planner's memory is not that of %d robots", robots)
	}
	for i, path := range m.Ahead {
		for t, c := range path {
			if !g.Free(c) || t > 0 && !g.CanMove(path[t-1], c) {
				return bad.Input("the planner's memory has an illegal path for robot %d", i)
			}
		}
	}
	return nil
}
