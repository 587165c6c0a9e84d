package rhpp

import (
	"slices"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
	"github.com/rlrhpp/rlrhpp/rhpp/internal/untangle"
)

// Memory is what a Planner carries from one planning step to the next. Each
// slice has one entry for each robot.
type Memory struct {
	Rank    []int32     `msgpack:"rank"`    // its place in the last order, after promotion
	Failed  []bool      `msgpack:"failed"`  // whether it found no path
	Stalled []int32     `msgpack:"stalled"` // for how many periods running it has not moved
	Ahead   []mapf.Path `msgpack:"ahead"`   // what is left of its planned path

	Untangling untangle.State `msgpack:"untangling,omitempty"` // empty unless Options.Untangle is in effect
}

// reset makes m the memory of a fleet that has not been planned yet.
func (m *Memory) reset(robots int) {
	m.Rank = resize(m.Rank, robots)
	m.Failed = resize(m.Failed, robots)
	m.Stalled = resize(m.Stalled, robots)
	m.Ahead = resize(m.Ahead, robots)
	m.Untangling.Reset()
	for i := range robots {
		m.Rank[i] = int32(robots / 2)
		m.Failed[i] = false
		m.Stalled[i] = 0
		m.Ahead[i] = m.Ahead[i][:0]
	}
}

// record notes the chosen plan and the steps that are executed of it.
func (m *Memory) record(chosen *candidate, executed []mapf.Path, period int) {
	copy(m.Failed, chosen.failed)
	for rank, i := range chosen.order {
		m.Rank[i] = int32(rank)
		planned := chosen.paths[i]
		m.Ahead[i] = append(m.Ahead[i][:0], planned[min(period, len(planned)-1):]...)
		if movesWithin(executed[i], period) {
			m.Stalled[i] = 0
		} else {
			m.Stalled[i]++
		}
	}
}

// movesWithin reports whether a path leaves its first cell in so many steps.
func movesWithin(path mapf.Path, steps int) bool {
	path = path[:min(steps+1, len(path))]
	return slices.ContainsFunc(path, func(c mapf.Cell) bool { return c != path[0] })
}

// ahead returns the rest of robot i's last plan, or nothing if a repair or a delay has taken the robot off it.
func (m *Memory) ahead(i int, p *mapf.Problem) mapf.Path {
	path, route := m.Ahead[i], &p.Routes[i]
	if len(path) > 0 && path[0] == route.Start && p.Guide.CanFollow(route, path) {
		return path
	}
	return nil
}

// reserved is ahead, but nothing for a robot that found no path: its plan may run into others.
func (m *Memory) reserved(i int, p *mapf.Problem) mapf.Path {
	if m.Failed[i] {
		return nil
	}
	return m.ahead(i, p)
}

func (m *Memory) clone() Memory {
	clone := Memory{Rank: slices.Clone(m.Rank), Failed: slices.Clone(m.Failed), Stalled: slices.Clone(m.Stalled)}
	clone.Untangling = m.Untangling.Clone()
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
	if err := m.Untangling.Check(g, robots); err != nil {
		return bad.Input("the planner's memory is damaged: %w", err)
	}
	return nil
}
