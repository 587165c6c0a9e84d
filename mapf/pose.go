package mapf

import (
	"math/bits"
	"slices"
)

// Pose is a free cell and a facing: 4 × the cell's place among the free ones + the facing.
// Blocked cells have none, which on a warehouse's map halves the size of a table.
type Pose = int32

// NoPose stands for the absence of a pose.
const NoPose Pose = -1

// poses is the graph on which robots move that have to turn.
type poses struct {
	first      []Pose // of each cell: that which faces up
	edges      []poseEdges
	potentials tableCache[Potential]

	near tableCache[Potential] // see hub.go
}

// poseEdges are the forward moves from and to a pose, and what the ways to it cost.
type poseEdges struct {
	ahead, behind Pose
	arrival, turn uint16 // the tolls of the move from behind, and of a turn on the cell
}

func newPoses(g *Guide) *poses {
	cells := g.grid.Cells()
	p := &poses{
		first: slices.Repeat([]Pose{NoPose}, g.grid.Size()),
		edges: slices.Repeat([]poseEdges{{ahead: NoPose, behind: NoPose}}, 4*len(cells)),
	}
	for place, c := range cells {
		p.first[c] = Pose(4 * place)
	}
	for _, c := range cells {
		for d := Up; d <= Left; d++ {
			pose := p.first[c] + Pose(d)
			p.edges[pose].turn = g.tolls[c].Moves[Wait]
			if g.grid.exits[c].Has(d) {
				ahead := p.first[g.grid.Step(c, d)] + Pose(d)
				p.edges[pose].ahead = ahead
				p.edges[ahead].behind = pose
				p.edges[ahead].arrival = g.tolls[c].Moves[d]
			}
		}
	}
	p.potentials.initSized(g.grid.Size(), bytesPerCell*len(p.edges), turningBudget)
	p.near.initSized(g.grid.Size(), bytesPerCell*len(p.edges), nearBudget)
	return p
}

// Pose returns that of a free cell and a facing. Like Ahead and TowardTurning, it needs a guide that Turns.
func (g *Guide) Pose(c Cell, facing Direction) Pose { return g.poses.first[c] + Pose(facing) }

// Ahead returns the pose to which a move forward leads, or NoPose if the map forbids the move.
func (g *Guide) Ahead(p Pose) Pose { return g.poses.edges[p].ahead }

// TowardTurning is Toward for a robot that has to turn, and may arrive with any facing.
// The potential's Detour takes poses in place of cells.
func (g *Guide) TowardTurning(goal Cell) *Potential {
	if p := g.poses.potentials.get(goal); p != nil {
		return p
	}
	d := dijkstras.Get().(*dijkstra)
	defer dijkstras.Put(d)
	return g.poses.potentials.keep(goal, packPotential(d.searchPoses(g, goal)))
}

// searchPoses is search for the costs from each pose.
func (d *dijkstra) searchPoses(g *Guide, goal Cell) []int {
	return d.searchCheapestPoses(g, goal, farthest)
}

// searchCheapestPoses is searchPoses that ends after about so many poses. It finds no way from the others.
func (d *dijkstra) searchCheapestPoses(g *Guide, goal Cell, most int) []int {
	edges := g.poses.edges
	widthBits := bits.Len(uint(min(g.cheapest, g.cheapestWait))) - 1
	buckets := 1 << bits.Len(uint(max(g.dearest, g.dearestWait)>>widthBits+1))
	d.reset(len(edges), buckets)
	costs, queued := d.costs, 0
	reach := func(pose Pose, cost int) {
		if cost < costs[pose] {
			costs[pose] = cost
			bucket := &d.ring[cost>>widthBits&(buckets-1)]
			*bucket = append(*bucket, pose)
			queued++
		}
	}

	for facing := Up; facing <= Left; facing++ {
		reach(g.Pose(goal, facing), 0)
	}
	for at := 0; queued > 0 && most > 0; at = (at + 1) & (buckets - 1) {
		for _, pose := range d.ring[at] {
			if d.settled[pose] {
				continue
			}
			d.settled[pose] = true
			most--
			edge := &edges[pose]
			if edge.behind != NoPose {
				reach(edge.behind, costs[pose]+int(edge.arrival))
			}
			// The two facings at right angles differ from this one in the lowest bit.
			turned := costs[pose] + int(edge.turn)
			reach(pose^1, turned)
			reach(pose^3, turned)
		}
		queued -= len(d.ring[at])
		d.ring[at] = d.ring[at][:0]
	}
	d.dropQueued()
	return costs
}

// dropQueued empties the queue, and forgets the costs in it, which are not final.
func (d *dijkstra) dropQueued() {
	for at, bucket := range d.ring {
		for _, pose := range bucket {
			if !d.settled[pose] {
				d.costs[pose] = farthest
			}
		}
		d.ring[at] = bucket[:0]
	}
}
