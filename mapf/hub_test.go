package mapf_test

import (
	"testing"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/testing/testmap"
	"github.com/rlrhpp/rlrhpp/mapf"
)

// cheapestStep returns the step that a potential likes best, and its toll.
func cheapestStep(
	g *mapf.Guide, p *mapf.Potential, c mapf.Cell, facing mapf.Direction,
) (to mapf.Cell, turned mapf.Direction, toll int) {
	tolls, pose := g.Tolls()[c].Moves, g.Pose(c, facing)
	if ahead := g.Ahead(pose); ahead != mapf.NoPose && p.Detour(pose, ahead, tolls[facing]) == 0 {
		return g.Grid().Step(c, facing), facing, int(tolls[facing])
	}
	if p.Detour(pose, g.Pose(c, facing.Clockwise()), tolls[mapf.Wait]) == 0 {
		return c, facing.Clockwise(), int(tolls[mapf.Wait])
	}
	return c, facing.Counterclockwise(), int(tolls[mapf.Wait])
}

func TestTheWayByAHubIsHardlyDearerThanTheCheapest(t *testing.T) {
	rng := seed.New(1).Rand
	grid := testmap.Random(rng, 130, 130, false)
	guide, cells := testmap.RandomGuide(rng, grid).WithTurning(), grid.Cells()
	drive := func(at, goal mapf.Cell, toward func(at mapf.Cell) *mapf.Potential) (cost int) {
		for facing, steps := mapf.StartFacing, 0; at != goal; steps++ {
			if steps > grid.Size() {
				t.Fatalf("the robot never reaches %s", grid.Name(goal))
			}
			var toll int
			at, facing, toll = cheapestStep(guide, toward(at), at, facing)
			cost += toll
		}
		return cost
	}
	cheapest, byHub, shared := 0, 0, 0
	for range 20 {
		start, goal := cells[rng.IntN(len(cells))], cells[rng.IntN(len(cells))]
		approach := func(at mapf.Cell) *mapf.Potential {
			return guide.Approach(goal, at, grid.DistanceTo(goal).From(at))
		}
		cheapest += drive(start, goal, func(mapf.Cell) *mapf.Potential { return guide.TowardTurning(goal) })
		byHub += drive(start, goal, approach)
		if approach(start) != guide.TowardTurning(goal) {
			shared++
		}
	}
	if byHub < cheapest || byHub > cheapest*102/100 || shared < 10 {
		t.Errorf("the ways cost %d against %d, and %d did without a table of their own", byHub, cheapest, shared)
	}
}
